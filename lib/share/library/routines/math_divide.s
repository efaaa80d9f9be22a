; Divides by a word. Dividing by 0 gives 65,535.
; In:     A/X; math_operand = the divisor
; Out:    A/X = the quotient; math_extra = the remainder
; Lost:   Y
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_divide
        number = tanlib_work    ; the quotient's bits come in as the dividend's go out

        stax number
        lda #0
        sta math_extra
        sta math_extra + 1
        ldy #16
next:   asl number
        rol number + 1
        rol math_extra
        rol math_extra + 1
        sec
        lda math_extra
        sbc math_operand
        tax
        lda math_extra + 1
        sbc math_operand + 1
        bcc smaller
        stx math_extra
        sta math_extra + 1
        inc number
smaller:
        dey
        bne next
        ldax number
        rts
.endproc
