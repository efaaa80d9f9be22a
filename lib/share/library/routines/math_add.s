; Adds.
; In:     A/X; math_operand
; Out:    A/X = the sum; C set if it is over 65,535
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_add
        clc
        adc math_operand
        pha
        txa
        adc math_operand + 1
        tax
        pla
        rts
.endproc
