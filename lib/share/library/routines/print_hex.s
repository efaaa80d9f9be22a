; Prints a number as four hex digits at the monitor's cursor.
; In:     A/X = the number
; Lost:   A X
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc print_hex
        pha
        txa
        jsr HEXPNT
        pla
        jmp HEXPNT
.endproc
