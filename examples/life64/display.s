; Turns the world's strips into chunky cells, which are two dots wide and four high.

        .include "life64.inc"

CELL_HEIGHT   = SIZE / SCREEN_ROWS
STRIP_COLUMNS = SCREEN_COLUMNS / STRIPS

        .zeropage

source: .res 2
target: .res 2
rows:   .res CELL_HEIGHT        ; of the block being drawn

        .code

; Lost: A X Y
.proc display_world
        mov16 source, #world
        mov16 target, #SCREEN
        sei                     ; ESC must wait, or the monitor would print in dots
        bit SGRAPH
        ldx #STRIPS
        do
            do
                jsr draw_block
                add16 source, #CELL_HEIGHT
                add16 target, #SCREEN_COLUMNS
                cmp #>SCREEN_END
            until eq
            sub16 target, #SCREEN_END - SCREEN - STRIP_COLUMNS
            dex
        until eq
        sta STEXT
        cli
        rts
.endproc

; Draws four bytes of a strip as four cells side by side.
; In:   source; target
; Lost: A Y
.proc draw_block
        ldy #CELL_HEIGHT - 1
        do
            lda (source),y
            sta rows,y
            dey
        until mi
        do
            iny
            .repeat 2 * CELL_HEIGHT, dot
            lsr rows + dot / 2
            ror a
            .endrepeat
            sta (target),y
            cpy #STRIP_COLUMNS - 1
        until eq
        rts
.endproc

.test "a block's corners land in the right dots"
        .call world_clear
        .given byte[world] = %00000001, 0, 0, %10000000
        .call display_world
        .expect byte[SCREEN] = $01, 0, 0, $80, 0
.endtest
