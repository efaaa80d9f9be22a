; Reads a line up to RETURN, showing it at the monitor's cursor. DEL rubs out; other control keys,
; and keys past the limit, are ignored.
; In:     A/X = a buffer of Y + 1 bytes; Y = the most characters to take
; Out:    the buffer holds the string; Y = its length
; Lost:   A X
; Bytes:  0
; Cycles: 0 + 0 a key

        .include "../private/private.inc"

.proc read_line
        limit  = tanlib_work
        length = tanlib_work + 1

        stax tanlib_pointer
        sty limit
        ldy #0
next:   sty length
        jsr POLLKB
        ldy length
        lda ICHAR
        cmp #KEY_CR
        beq done
        cmp #KEY_DEL
        beq rub_out
        cmp #' '
        bcc next
        cpy limit
        bcs next
        sta (tanlib_pointer),y
        iny
echo:   jsr OPCHR
        jmp next

rub_out:
        cpy #0
        beq next
        dey
        bcs echo                ; always

done:   lda #0
        sta (tanlib_pointer),y
        jmp OUTPCR
.endproc
