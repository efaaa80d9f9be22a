; Lights a dot.
; In:     X, Y = the dot
; Lost:   A
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc chunky_plot
        jsr tanlib_find_dot
        ora (tanlib_pointer,x)
        php
        sei                     ; ESC must wait, or the monitor would print in dots
        bit SGRAPH
        sta (tanlib_pointer,x)
        sta STEXT
        plp
        ldx tanlib_work
        rts
.endproc
