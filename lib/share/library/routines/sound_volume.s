; Sets a channel's volume.
; In:     A = 0-15, or AY_USE_ENVELOPE; Y = the channel, 0-5
; Lost:   X
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc sound_volume
        ldx registers,y
        jmp sound_write

registers:
        .byte AY_A_VOLUME, AY_B_VOLUME, AY_C_VOLUME
        .byte SECOND + AY_A_VOLUME, SECOND + AY_B_VOLUME, SECOND + AY_C_VOLUME
.endproc

SECOND = SOUND_SECOND_CHIP
