; Fills the screen with spaces, and moves the text position to the top left.
; Lost:   A X
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc text_clear
        lda #' '
        ldx #0
next:   sta SCREEN,x
        sta SCREEN + $100,x
        inx
        bne next
        stx tanlib_position
        lda #>SCREEN
        sta tanlib_position + 1
        rts
.endproc
