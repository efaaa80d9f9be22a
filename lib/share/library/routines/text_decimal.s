; Writes a number in decimal at the text position.
; In:     A/X = the number
; Lost:   A X Y
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc text_decimal
        jsr format_decimal
        jmp text_string
.endproc
