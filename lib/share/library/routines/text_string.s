; Writes a string at the text position, as text_char does.
; In:     A/X = the string
; Lost:   A X Y
; Bytes:  0
; Cycles: 0 + 0 a character

        .include "../private/private.inc"

.proc text_string
        stax tanlib_pointer
        ldy #0
next:   lda (tanlib_pointer),y
        beq done
        jsr text_char
        iny
        bne next
        inc tanlib_pointer + 1
        bne next                ; always
done:   rts
.endproc
