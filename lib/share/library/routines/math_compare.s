; Compares, as CMP does.
; In:     A/X; math_operand
; Out:    Z set if they are equal; C clear if A/X is the less
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_compare
        cpx math_operand + 1
        bne done
        cmp math_operand
done:   rts
.endproc
