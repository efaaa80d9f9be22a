; A round in four voices, for the full machine. A timer interrupt plays it (player.s), while this
; module draws what each voice is singing. Any key stops it.

        .include "microtan.inc"
        .include "tanlib.inc"
        .include "flow.inc"
        .include "player.inc"

TITLE_HEIGHT = CHUNKY_SIZE / SCREEN_ROWS
BAND_HEIGHT  = (CHUNKY_SIZE - TITLE_HEIGHT) / VOICES ; a dot for each semitone
WIPE_AHEAD   = 3                ; columns cleared in front of the notes

        .zeropage

drawn:  .res 1                  ; the last step that was
voice:  .res 1

        .code

.proc start
        lda #1                  ; makes ESC an ordinary key, so that it too stops the timer
        sta RUNIND
        jsr draw_title
        jsr key_flush
        lda #$FF
        sta drawn
        jsr player_start
        do
            ldx player_step
            cpx drawn
            if ne
                stx drawn
                jsr draw_notes
                jsr wipe_ahead
            endif
            jsr key_any
        until ne
        jsr player_stop
        jsr text_clear
        jsr OUTPCR
        jmp MONTOR
.endproc

; Lost: A X Y
.proc draw_title
        jsr chunky_clear
        ldx #(SCREEN_COLUMNS - (title_end - title)) / 2
        ldy #0
        jsr text_move
        ldax #title
        jmp text_string

title:  .byte "FRERE JACQUES, IN FOUR PARTS"
title_end:
        .byte 0
.endproc

; Plots each voice's note in its own band, in column `drawn`.
; Lost: A X Y
.proc draw_notes
        lda #VOICES - 1
        sta voice
        do
            ldx voice
            lda player_notes,x
            if ne
                sec
                lda bases,x
                sbc player_notes,x
                tay
                ldx drawn
                jsr chunky_plot
            endif
            dec voice
        until mi
        rts

bases:  .repeat VOICES, band    ; where note 0 would be
        .byte TITLE_HEIGHT + (band + 1) * BAND_HEIGHT - 1 + LOWEST_NOTE
        .endrepeat
.endproc

; Clears a column of the last time round.
; Lost: A X Y
.proc wipe_ahead
        lda drawn
        clc
        adc #WIPE_AHEAD
        tax                     ; past the right edge, dots wrap to the left
        ldy #CHUNKY_SIZE - 1
        do
            jsr chunky_unplot
            dey
            cpy #TITLE_HEIGHT
        until lt
        rts
.endproc
