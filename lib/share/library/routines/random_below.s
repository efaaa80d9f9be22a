; Gives a random number below a limit, as evenly as one random byte allows.
; In:     A = the limit, 1-255
; Out:    A = the number
; Lost:   X Y
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc random_below
        tax
        jsr random_byte
        jsr math_multiply_bytes
        txa
        rts
.endproc
