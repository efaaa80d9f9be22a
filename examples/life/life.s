; Conway's Life for the bare Microtan 65, on the whole 32 x 16 screen. Opposite edges join.
;
;   L R D M   move the cursor left, right, down and up
;   A         plants a cell; DEL removes one
;   G         starts; ESC or reset returns to the monitor

        .include "microtan.inc"

GENERATIONS_A_SECOND = 4
GENERATION_CYCLES    = 37000    ; at most

LIVE        = '*'
EMPTY       = ' '
LAST_COLUMN = SCREEN_COLUMNS - 1
TOP_ROW     = SCREEN
BOTTOM_ROW  = SCREEN + SCREEN_COLUMNS * (SCREEN_ROWS - 1)
START_ROW   = SCREEN + SCREEN_COLUMNS * 8
START_COLUMN = 15

; The screen is the only copy of the world, and its characters are added up as they stand. These
; are the low bytes of the totals of 3 x 3 blocks, the middle cell included.
THREE_LIVE  = <(3 * LIVE + 6 * EMPTY)
FOUR_LIVE   = <(4 * LIVE + 5 * EMPTY)

        .zeropage

row:    .res 2                  ; address of the row with the cursor, or the one being changed
below:  .res 2                  ; address of the row under it
column: .res 1                  ; of the cursor
above:  .res SCREEN_COLUMNS     ; the row over `row`, as it was before it changed

        .bss

top:    .res SCREEN_COLUMNS     ; the top row as it was: it is also under the bottom row
sums:   .res SCREEN_COLUMNS + 2 ; of three rows, by column, with the far edge's at each end

        .code

; Plays until it is interrupted.
.proc start
        lda #EMPTY
        ldx #0
clear:  sta SCREEN,x
        sta SCREEN + $100,x
        inx
        bne clear

        jsr seed
play:   jsr generation
        jsr pause
        jmp play
.endproc

; Lets the player plant cells until G is pressed.
; Lost: A X Y
.proc seed
        lda #<START_ROW
        sta row
        lda #>START_ROW
        sta row + 1
        ldy #START_COLUMN

moved:  tya
        and #LAST_COLUMN
        sta column
        tay
        lda (row),y
        ldx #SCREEN_CURSOR
wait:   pha                     ; the cell itself, while the screen shows X
        txa
        sta (row),y
        jsr POLLKB
        ldy column
        pla
        sta (row),y

        ldx ICHAR
        cpx #KEY_DEL
        bne not_del
        lda #EMPTY
        ldx #SCREEN_CURSOR
        bne wait                ; always
not_del:
        cpx #'A'
        bne not_a
        lda #LIVE
        tax
        bne wait                ; always
not_a:  cpx #'L'
        bne not_l
        dey
not_l:  cpx #'R'
        bne not_r
        iny
not_r:  lda #1
        cpx #'D'
        beq down
        lda #SCREEN_ROWS - 1    ; going nearly all the way round is going up
        cpx #'M'
        beq down
        cpx #'G'
        bne moved
        rts

down:   tax
again:  clc
        lda row
        adc #SCREEN_COLUMNS
        sta row
        bcc same_half
        lda row + 1
        eor #>TOP_ROW ^ >BOTTOM_ROW
        sta row + 1
same_half:
        dex
        bne again
        beq moved               ; always
.endproc

; Replaces the screen with the next generation.
; Lost: A X Y
.proc generation
        ldx #LAST_COLUMN
save:   lda TOP_ROW,x
        sta top,x
        lda BOTTOM_ROW,x
        sta above,x
        dex
        bpl save

        lda #<TOP_ROW
        ldx #>TOP_ROW
next:   sta row
        stx row + 1
        clc
        adc #SCREEN_COLUMNS
        bcc same_half
        inx
same_half:
        cpx #>BOTTOM_ROW + 1
        beq last
        jsr change_row
        lda below
        ldx below + 1
        bne next                ; always

last:   lda #<top
        ldx #>top
        jmp change_row
.endproc

; Changes the row at `row` to its next generation, and leaves what it held in `above`.
; In:   A, X = low and high bytes of the address of the row under it, kept in `below`
; Lost: A X Y
.proc change_row
        sta below
        stx below + 1

        ldy #LAST_COLUMN
        clc                     ; and stays clear: three characters add up to less than 256
add:    lda (row),y
        tax
        adc above,y
        adc (below),y
        sta sums + 1,y
        stx above,y
        dey
        bpl add
        sta sums + 1 + SCREEN_COLUMNS
        lda sums + 1 + LAST_COLUMN
        sta sums

        ldy #LAST_COLUMN
judge:  clc
        lda sums,y
        adc sums + 1,y
        adc sums + 2,y
        cmp #FOUR_LIVE          ; a live cell with three neighbours, or an empty one with four
        beq unchanged
        cmp #THREE_LIVE         ; a live cell with two neighbours, or an empty one with three
        beq lives
        lda #EMPTY
        bne store               ; always
lives:  lda #LIVE
store:  sta (row),y
unchanged:
        dey
        bpl judge
        rts
.endproc

; Waits for the rest of a generation's share of a second.
; Lost: X Y
.proc pause
        INNER_LOOP_CYCLES = 5 * 256

        ldx #(CLOCK_HZ / GENERATIONS_A_SECOND - GENERATION_CYCLES) / INNER_LOOP_CYCLES
wait:   dey
        bne wait
        dex
        bne wait
        rts
.endproc
