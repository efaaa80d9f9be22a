; The player's interface. It runs from an interrupt, so the program is free to do other things.

VOICES = 4
STEPS  = 64                     ; quavers in the tune
LOWEST_NOTE = 55

.global player_start, player_stop
.globalzp player_step           ; the quaver being played, 0 to STEPS - 1, or $FF before the first
.globalzp player_notes          ; each voice's MIDI note, or 0 until it has come in
