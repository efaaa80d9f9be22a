; Sets a register of a sound chip.
; In:     A = the value; X = the register (cards.inc), plus SOUND_SECOND_CHIP for that one
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc sound_write
        cpx #SOUND_SECOND_CHIP
        bcs second
        stx AY0_SELECT
        sta AY0_DATA
        rts

second: pha
        txa
        sbc #SOUND_SECOND_CHIP
        sta AY1_SELECT
        pla
        sta AY1_DATA
        rts
.endproc
