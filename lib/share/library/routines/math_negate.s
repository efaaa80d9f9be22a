; Changes the sign, in two's complement.
; In:     A/X
; Out:    A/X = 0 - A/X
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_negate
        eor #$FF
        clc
        adc #1
        pha
        txa
        eor #$FF
        adc #0
        tax
        pla
        rts
.endproc
