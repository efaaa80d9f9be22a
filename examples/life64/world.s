; The rules. Eight cells are counted at once: each bit of a count has a byte of its own, and the
; adding is done with AND, ORA and EOR, as gates would do it.

        .include "life64.inc"

        .zeropage

; Addresses of strips.
left:   .res 2
middle: .res 2
right:  .res 2
result: .res 2

strip:  .res 1
west:   .res 1                  ; each cell's neighbour on that side
east:   .res 1
odd:    .res 1                  ; for add_bits
bit0:   .res 1                  ; of the count of a 3 x 3 block
bit1:   .res 1
carry:  .res 1
bit2:   .res 1

        .bss

world:  .res WORLD_BYTES
before: .res WORLD_BYTES        ; the generation being replaced

; For each row of a strip, the count of each cell and those beside it. The rows at the far edges
; are repeated at each end.
ones:   .res SIZE + 2
twos:   .res SIZE + 2

        .code

; Adds three bits in each of the eight places.
; Out:  sum = the low bits; A = the high bits
.macro add_bits first, second, third, sum
        lda first
        eor second
        sta odd
        eor third
        sta sum
        lda first               ; if the first two agree they are the high bit, else the third is
        eor third
        and odd
        eor first
.endmacro

; Lost: A X
.proc world_clear
        lda #0
        tax
        do
            sta world,x
            sta world + $100,x
            inx
        until eq
        rts
.endproc

; Brings a cell to life.
; In:   X, Y = the cell, 0-63
; Lost: A X
.proc world_plant
        txa
        pha
        lsr a
        lsr a
        lsr a
        tax
        clc
        lda offsets_low,x
        adc #<world
        sta middle
        lda offsets_high,x
        adc #>world
        sta middle + 1
        pla
        and #7
        tax
        lda bits,x
        ora (middle),y
        sta (middle),y
        rts

bits:   .byte $01, $02, $04, $08, $10, $20, $40, $80
offsets_low:
        .repeat STRIPS, number
        .byte <(number * SIZE)
        .endrepeat
offsets_high:
        .repeat STRIPS, number
        .byte >(number * SIZE)
        .endrepeat
.endproc

; Replaces the world with its next generation.
; Lost: A X Y
.proc world_step
        ldx #0
        do
            lda world,x
            sta before,x
            lda world + $100,x
            sta before + $100,x
            inx
        until eq

        mov16 middle, #before + WORLD_BYTES - SIZE
        mov16 right, #before
        mov16 result, #world
        lda #STRIPS
        sta strip
        do
            mov16 left, middle
            mov16 middle, right
            add16 right, #SIZE
            dec strip
            if eq
                mov16 right, #before
            endif
            jsr count_across
            jsr judge_strip
            add16 result, #SIZE
            lda strip
        until eq
        rts
.endproc

; Fills `ones` and `twos` for the middle strip.
; Lost: A Y
.proc count_across
        ldy #SIZE - 1
        do
            lda (left),y
            asl a
            lda (middle),y
            rol a
            sta west
            lda (right),y
            lsr a
            lda (middle),y
            ror a
            sta east
            add_bits west, {(middle),y}, east, {ones + 1,y}
            sta twos + 1,y
            dey
        until mi

        sta twos + 1 + SIZE
        lda twos + SIZE
        sta twos
        lda ones + 1
        sta ones + 1 + SIZE
        lda ones + SIZE
        sta ones
        rts
.endproc

; A cell lives if its 3 x 3 block holds three, or holds four and it is alive already.
; Lost: A Y
.proc judge_strip
        ldy #SIZE - 1
        do
            add_bits {ones,y}, {ones + 1,y}, {ones + 2,y}, bit0
            sta carry
            add_bits {twos,y}, {twos + 1,y}, {twos + 2,y}, bit1
            sta bit2
            lda bit1
            and carry
            eor bit2
            sta bit2            ; counts of 8 and 9 pass for 0 and 1, which die too
            lda bit1
            eor carry
            eor bit2
            sta odd             ; set for 2, 3, 4 and 5
            lda bit0
            eor bit2
            and odd
            sta odd             ; set for 3 and 4
            lda (middle),y
            ora bit0
            and odd
            sta (result),y
            dey
        until mi
        rts
.endproc

.test "a blinker turns, across the edges"
        .call world_clear
        .given byte[world] = %00000011
        .given byte[world + WORLD_BYTES - SIZE] = %10000000
        .call world_step
        .expect byte[world] = 1, 1, 0
        .expect byte[world + SIZE - 1] = 1
        .expect byte[world + WORLD_BYTES - SIZE] = 0
        .expect cycles < CLOCK_HZ / 6
.endtest

.test "world_plant reaches the last cell"
        .call world_clear
        .given x = SIZE - 1
        .given y = SIZE - 1
        .call world_plant
        .expect byte[world + WORLD_BYTES - 1] = %10000000
.endtest
