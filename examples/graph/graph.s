; A graph plotter for the bare board with chunky graphics. It draws axes and a dying wave; the keys
; 1 to 9 choose how many cycles. To plot something else, rewrite `function`.

        .include "microtan.inc"
        .include "tanlib.inc"

FIRST_CYCLES = 3
AXIS_Y       = CHUNKY_SIZE / 2
LAST_DOT     = CHUNKY_SIZE - 1
TICK_SPACING = 8
CAPTION      = SCREEN + SCREEN_COLUMNS - (caption_end - caption)
HALF_TURN    = $80              ; angles are in 256ths of a turn

        .zeropage

cycles: .res 1
dot_x:  .res 1

        .code

.proc start
        lda #FIRST_CYCLES
draw:   sta cycles
        jsr chunky_clear
        jsr draw_axes
        jsr write_caption
        jsr draw_curve
ask:    jsr POLLKB
        lda ICHAR
        eor #'0'                ; a digit's value; anything else gives 10 or more
        beq ask
        cmp #10
        bcs ask
        bcc draw                ; always
.endproc

; Lost: A X Y
.proc draw_axes
        ldx #LAST_DOT
next:   stx dot_x
        ldy #AXIS_Y
        jsr chunky_plot
        txa
        and #TICK_SPACING - 1
        pha
        bne upright
        iny
        jsr chunky_plot
upright:
        ldy dot_x
        ldx #0
        jsr chunky_plot
        pla
        bne no_tick
        inx
        jsr chunky_plot
no_tick:
        ldx dot_x
        dex
        bpl next
        rts
.endproc

; Text and dots share the screen, since each cell is one or the other.
; Lost: A X
.proc write_caption
        ldx #caption_end - caption - 1
next:   lda caption,x
        sta CAPTION,x
        dex
        bpl next
        lda cycles
        ora #'0'
        sta CAPTION + count - caption
        rts
.endproc

; Joins the function's values with lines.
; Lost: A X Y
.proc draw_curve
        lda #0
        sta dot_x
        jsr find_dot
        jsr chunky_move
next:   jsr find_dot
        jsr chunky_line
        inc dot_x
        lda dot_x
        cmp #CHUNKY_SIZE
        bcc next
        rts
.endproc

; Out:  X, Y = the function's dot in column dot_x
; Lost: A
.proc find_dot
        jsr function
        eor #$FF                ; the screen's y runs downwards
        sec
        adc #AXIS_Y
        tay
        ldx dot_x
        rts
.endproc

; (1 - x) sin(cycles * x), with x going from 0 to 1 across the screen, and a turn as the unit of
; angle. Each half of the sine is a parabola, which is within two dots of it.
; In:   dot_x = 0-63
; Out:  A = the height above the axis, -31 to 31
; Lost: X Y
.proc function
        lda dot_x
        asl a
        asl a
        pha                     ; x, in 256ths
        ldx cycles
        jsr math_multiply_bytes
        tay                     ; the angle
        asl a                   ; how far through its half turn
        tax
        eor #$FF
        jsr math_multiply_bytes ; X = the size of the sine, 0-63
        pla
        eor #$FF
        jsr math_multiply_bytes
        txa
        lsr a
        cpy #HALF_TURN
        bcc done
        eor #$FF
        adc #0
done:   rts
.endproc

        .rodata

caption:
        .byte "Y=(1-X)SIN "
count:  .byte "?X"
caption_end:
