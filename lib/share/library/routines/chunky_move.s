; Sets where the next line starts.
; In:     X, Y = the dot
; Lost:   A
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc chunky_move
        txa
        and #CHUNKY_SIZE - 1
        sta tanlib_pen
        tya
        and #CHUNKY_SIZE - 1
        sta tanlib_pen + 1
        rts
.endproc
