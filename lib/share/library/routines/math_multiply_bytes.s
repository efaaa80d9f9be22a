; Multiplies bytes.
; In:     A; X
; Out:    A/X = the product
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc math_multiply_bytes
        low   = tanlib_work     ; the product's bits come in as the multiplier's go out
        other = tanlib_work + 1

        lsr a
        sta low
        stx other
        lda #0
        ldx #8
next:   bcc shift
        clc
        adc other
shift:  ror a
        ror low
        dex
        bne next
        tax
        lda low
        rts
.endproc
