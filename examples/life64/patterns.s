; Worlds to start from. Each routine replaces the whole world, and loses A, X and Y.

        .include "life64.inc"

END_OF_PATTERN = $FF

; Turns a row of a picture into the x and y of each live cell.
.macro cells left, top, picture
    .repeat .strlen(picture), column
        .if .strat(picture, column) = '#'
            .byte left + column, top
        .endif
    .endrepeat
.endmacro

        .zeropage

next:   .res 1                  ; offset in `patterns`

        .code

.proc plant_soup
        ldx #0
        do
            jsr random_byte
            sta world,x
            jsr random_byte
            sta world + $100,x
            inx
        until eq
        rts
.endproc

.proc plant_gun
        lda #gun - patterns
        jmp plant_pattern
.endproc

.proc plant_acorn
        lda #acorn - patterns
        jmp plant_pattern
.endproc

; In:   A = the pattern's offset in `patterns`
.proc plant_pattern
        sta next
        jsr world_clear
        do
            ldy next
            ldx patterns,y
            cpx #END_OF_PATTERN
            break eq
            lda patterns + 1,y
            tay
            jsr world_plant
            inc next
            inc next
        enddo
        rts
.endproc

        .rodata

patterns:

; Bill Gosper's gun, and an eater that stops its gliders before they come round again.
gun:    cells 2,  3, "........................#..........."
        cells 2,  4, "......................#.#..........."
        cells 2,  5, "............##......##............##"
        cells 2,  6, "...........#...#....##............##"
        cells 2,  7, "##........#.....#...##.............."
        cells 2,  8, "##........#...#.##....#.#..........."
        cells 2,  9, "..........#.....#.......#..........."
        cells 2, 10, "...........#...#...................."
        cells 2, 11, "............##......................"
        cells 58, 45, "##.."
        cells 58, 46, "#.#."
        cells 58, 47, "..#."
        cells 58, 48, "..##"
        .byte END_OF_PATTERN

; Charles Corderman's acorn: seven cells that grow for a long time.
acorn:  cells 28, 30, ".#....."
        cells 28, 31, "...#..."
        cells 28, 32, "##..###"
        .byte END_OF_PATTERN
