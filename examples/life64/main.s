; Life 64: Conway's Life on the 64 x 64 chunky screen, for TANEX. Opposite edges join.
;
;   G   a glider gun        R   random soup        A   an acorn
;   N   the next generation, then wait             space   stop or go on

        .include "life64.inc"

        .zeropage

paused: .res 1                  ; 0 or $FF

        .code

.proc start
        lda #0
        sta paused
        jsr key_flush
        jsr plant_gun
        do
            jsr display_world
            jsr next_key
            if eq
                jsr world_step
            else
                jsr obey
            endif
        enddo
.endproc

; Takes a key, and waits for one if the game is paused.
; Out:  A = the key; A = 0 and Z set if there is none
; Lost: X Y
.proc next_key
        do
            jsr key_poll
            break ne
            ldx paused
        until eq
        rts
.endproc

; In:   A = a key
; Lost: A X Y
.proc obey
        cmp #'G'
        jeq plant_gun
        cmp #'R'
        jeq plant_soup
        cmp #'A'
        jeq plant_acorn
        cmp #'N'
        if eq
            lda #$FF
            sta paused
            jmp world_step
        endif
        cmp #' '
        if eq
            lda paused
            eor #$FF
            sta paused
        endif
        rts
.endproc
