; Prints a string at the monitor's cursor. KEY_CR in it starts a new line.
; In:     A/X = the string
; Lost:   A Y
; Bytes:  0
; Cycles: 0 + 0 a character

        .include "../private/private.inc"

.proc print_string
        stax tanlib_pointer
        ldy #0
next:   lda (tanlib_pointer),y
        beq done
        jsr OPCHR
        iny
        bne next
        inc tanlib_pointer + 1
        bne next                ; always
done:   rts
.endproc
