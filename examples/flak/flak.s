; Flak, a one-key game for the bare board with chunky graphics.
;
; Bombers cross the sky, a row lower each time. Any key fires the gun. A hit is free but makes the
; raid faster; a miss costs a shell. The game ends with the last shell, or when a bomber lands.

        .include "microtan.inc"
        .include "tanlib.inc"

SHELLS      = 9
FIRST_DELAY = 32                ; of a tick, as `wait` counts; the bombers move on every other one
LAST_DELAY  = 6
LEAST_GAP   = 6                 ; cells between bombers; more than a blast's reach
GAP_SPREAD  = %00011111

SKY         = SCREEN
GROUND      = SCREEN_BOTTOM - SCREEN_COLUMNS
SKY_HALF    = (GROUND - SKY) / 2
GUN         = GROUND + SCREEN_COLUMNS / 2
STATUS_SIZE = status_end - status
STATUS      = SCREEN_BOTTOM + (SCREEN_COLUMNS - STATUS_SIZE) / 2
VERDICT     = SCREEN + SCREEN_COLUMNS * 7 + 11

HITS_DIGITS  = STATUS + hits - status
SHELLS_DIGIT = STATUS + shells - status

SHELL_DOTS  = %00111100
GROUND_DOTS = %11000000
BOMBER_SIZE = 4                 ; cells
REACH       = BOMBER_SIZE - 1   ; of a blast, each way

        .zeropage

shell:  .res 2                  ; REACH cells before the shell; the high byte is 0 if there is none
delay:  .res 1
gap:    .res 1                  ; cells to come before the next bomber has entered the sky
sparks: .res 1                  ; the dots that may still glow in a blast

        .code

; Sets up a game: the ground, the gun and the score.
.proc start
        jsr graphics_on
        lda #0
        sta shell + 1
        tax
clear:  sta SCREEN,x
        sta SCREEN + $100,x
        inx
        bne clear

        ldx #SCREEN_COLUMNS - 1
column: lda #GROUND_DOTS
        sta GROUND,x
        cpx #gun_end - gun
        bcs no_gun
        lda gun,x
        sta GUN - 1,x
no_gun: dex
        bpl column
        jsr graphics_off

        ldx #STATUS_SIZE
letter: lda status - 1,x
        sta STATUS - 1,x
        dex
        bne letter

        lda #BOMBER_SIZE
        sta gap
        lda #FIRST_DELAY
        sta delay
        jsr key_flush
.endproc                        ; runs on

; Plays until the game is lost.
.proc play
next:   jsr advance_bombers
        jsr tick
        jsr tick
moved:  lda GROUND - 1
        bne over
        lda SHELLS_DIGIT
        cmp #'0'
        bne next

over:   ldx #verdict_end - verdict - 1
write:  lda verdict,x
        sta VERDICT,x
        dex
        bpl write
        jsr wait                ; so that a last shot does not start a new game
        jsr wait
        jsr POLLKB
        jmp start
.endproc

; Moves the whole sky on by a cell. The end of a row runs into the start of the next.
; Lost: A X Y
.proc advance_bombers
        dec gap
        bpl feed
        jsr random_byte
        and #GAP_SPREAD
        clc
        adc #LEAST_GAP + BOMBER_SIZE - 1
        sta gap

feed:   jsr graphics_on
        ldx #SKY_HALF
lower:  lda SKY + SKY_HALF - 2,x
        sta SKY + SKY_HALF - 1,x
        dex
        bne lower
        ldx #SKY_HALF - 1
upper:  lda SKY - 1,x
        sta SKY,x
        dex
        bne upper

        txa
        ldx gap
        cpx #BOMBER_SIZE
        bcs enter
        lda bomber,x
enter:  sta SKY
.endproc                        ; runs on

; Makes what is written to the screen text again.
.proc graphics_off
        sta STEXT
        cli
        rts
.endproc

; Makes what is written to the screen chunky. ESC must wait, or the monitor would print in dots.
.proc graphics_on
        sei
        bit SGRAPH
        rts
.endproc

; Fires or moves the shell, and shows it for a tick. It is never in the sky when that moves.
; Lost: A X Y
.proc tick
        jsr key_any
        beq move
        lda shell + 1
        bne move
        mov16 shell, #GUN - REACH

move:   lda shell + 1
        beq pause
        sub16 shell, #SCREEN_COLUMNS
        cmp #>SKY
        bcs flying
        dec SHELLS_DIGIT
spent:  lda #0
        sta shell + 1
        beq pause               ; always

flying: ldy #REACH
        lda (shell),y
        beq show
        jsr explode
        beq spent               ; always

show:   lda #SHELL_DOTS
        jsr draw
        jsr pause
        lda #0
        ldy #REACH
.endproc                        ; runs on

; In:   A = dots; Y = the cell, from `shell`
.proc draw
        jsr graphics_on
        sta (shell),y
        jmp graphics_off
.endproc

; Lost: X Y
.proc pause
        ldx delay
.endproc                        ; runs on

; In:   X = how long, in units of 1.7 ms; 0 is 256
; Lost: X Y
.proc wait
        ldy #0
next:   dey
        bne next
        dex
        bne next
        rts
.endproc

; Counts a hit in the digits on the screen, speeds up the raid, and burns the bomber away.
; Out:  Z set
; Lost: A X Y
.proc explode
        ldx #hits_end - hits - 1
digit:  inc HITS_DIGITS,x
        lda HITS_DIGITS,x
        cmp #'9' + 1
        bcc faster
        lda #'0'
        sta HITS_DIGITS,x
        dex
        bpl digit

faster: lda #LAST_DELAY
        cmp delay
        bcs burn
        dec delay

burn:   lda #$FF
        sta sparks
frame:  jsr pause
        asl sparks              ; the top dots go out first, so the wreck seems to fall
        ldy #2 * REACH
cell:   lda start,y             ; code is as good as noise
        eor gap
        and sparks
        jsr draw
        dey
        bpl cell
        lda sparks
        bne frame
        rts
.endproc

        .rodata

status: .byte "HITS "
hits:   .byte "000"
hits_end:
        .byte "  SHELLS "
shells: .byte '0' + SHELLS
status_end:

verdict:
        .byte "GAME OVER"
verdict_end:

bomber: .byte %00111101, %10111000, %01111101, %00110000
gun:    .byte %11111000, %11111111, %11110100
gun_end:
