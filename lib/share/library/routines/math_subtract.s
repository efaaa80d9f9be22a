; Subtracts.
; In:     A/X; math_operand
; Out:    A/X = A/X - math_operand; C clear if that is below 0
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_subtract
        sec
        sbc math_operand
        pha
        txa
        sbc math_operand + 1
        tax
        pla
        rts
.endproc
