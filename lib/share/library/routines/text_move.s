; Sets the text position.
; In:     X = the column, 0-31; Y = the row, 0-15
; Lost:   A
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc text_move
        tya
        asl a
        asl a
        asl a
        asl a
        asl a                   ; C = which half of the screen
        sta tanlib_position
        lda #>SCREEN / 2
        rol a
        sta tanlib_position + 1
        txa
        and #SCREEN_COLUMNS - 1
        ora tanlib_position
        sta tanlib_position
        rts
.endproc
