; Looks at a dot.
; In:     X, Y = the dot
; Out:    A = 0 and Z set if it is dark
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc chunky_test
        jsr tanlib_find_dot
        and (tanlib_pointer,x)
        ldx tanlib_work
        cmp #0
        rts
.endproc
