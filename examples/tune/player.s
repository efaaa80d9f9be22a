; Plays Frere Jacques as a round on the sound chips, from timer 1 of the first 6522.

        .include "microtan.inc"
        .include "tanex.inc"
        .include "tanlib.inc"
        .include "flow.inc"
        .include "player.inc"

TICKS_A_SECOND = 50
TICKS_A_STEP   = 12
TIMER_LATCH    = CLOCK_HZ / TICKS_A_SECOND - 2 ; reloading takes the 6522 two cycles
ENTRY_GAP      = STEPS / VOICES
LOUDEST        = 15
FADE_TICKS     = 4              ; for each step down in volume; a power of 2

        .zeropage

player_step:  .res 1
player_notes: .res VOICES
ticks:        .res 1            ; to the next step
places:       .res VOICES       ; in the tune; negative until the voice comes in
volumes:      .res VOICES

        .code

; Lost: A X Y
.proc player_start
        sei
        jsr sound_reset
        ldx #VOICES - 1
        do
            lda entries,x
            sta places,x
            lda #0
            sta player_notes,x
            sta volumes,x
            dex
        until mi
        stx player_step
        sta ticks

        mov16 INTFS2, #interrupt
        lda #VIA_T1_FREE_RUN
        sta VIA0_ACR
        mov16 VIA0_T1CL, #TIMER_LATCH
        lda #VIA_IRQ_ENABLE | VIA_IRQ_T1
        sta VIA0_IER
        cli
        rts

entries:
        .repeat VOICES, voice
        .byte <(-voice * ENTRY_GAP)
        .endrepeat
.endproc

; Stops the timer and the sound, and gives the interrupt link back to the monitor.
; Lost: A X
.proc player_stop
        sei
        lda #VIA_IRQ_T1
        sta VIA0_IER
        mov16 INTFS2, #KBINT
        cli
        jmp sound_reset
.endproc

; The fast interrupt link comes here. Whatever is not the timer's goes on to the monitor.
.proc interrupt
        bit VIA0_IFR            ; V = VIA_IRQ_T1
        jvc KBINT
        pha
        txa
        pha
        tya
        pha
        cld
        lda VIA0_T1CL           ; clears the flag
        jsr fade
        dec ticks
        if mi
            lda #TICKS_A_STEP - 1
            sta ticks
            jsr next_step
        endif
        pla
        tay
        pla
        tax
        pla
        rti
.endproc

; Lets every note die away, like a plucked string.
; Lost: A X Y
.proc fade
        lda ticks
        and #FADE_TICKS - 1
        bne done
        ldy #VOICES - 1
        do
            ldx volumes,y
            if ne
                dex
                stx volumes,y
                txa
                jsr sound_volume
            endif
            dey
        until mi
done:   rts
.endproc

; Moves every voice on by a quaver.
; Lost: A X Y
.proc next_step
        ldy #VOICES - 1
        do
            ldx places,y
            if pl
                lda tune,x
                if ne
                    jsr strike
                endif
            endif
            ldx places,y
            inx
            cpx #STEPS
            if eq
                ldx #0
            endif
            stx places,y
            dey
        until mi

        ldx player_step
        inx
        txa
        and #STEPS - 1
        sta player_step
        rts
.endproc

; In:   A = the note; Y = the voice
; Lost: A X
.proc strike
        sta player_notes,y
        jsr sound_note
        lda #LOUDEST
        sta volumes,y
        jmp sound_volume
.endproc

        .rodata

; MIDI notes, a quaver each; __ holds the one before.
G3 = LOWEST_NOTE
C4 = 60
D4 = 62
E4 = 64
F4 = 65
G4 = 67
A4 = 69
__ = 0

tune:   .byte C4, __, D4, __, E4, __, C4, __,   C4, __, D4, __, E4, __, C4, __
        .byte E4, __, F4, __, G4, __, __, __,   E4, __, F4, __, G4, __, __, __
        .byte G4, A4, G4, F4, E4, __, C4, __,   G4, A4, G4, F4, E4, __, C4, __
        .byte C4, __, G3, __, C4, __, __, __,   C4, __, G3, __, C4, __, __, __
        .assert * - tune = STEPS, error, "the tune must have STEPS quavers"
