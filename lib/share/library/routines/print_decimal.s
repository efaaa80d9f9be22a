; Prints a number in decimal at the monitor's cursor.
; In:     A/X = the number
; Lost:   A X Y
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc print_decimal
        jsr format_decimal
        jmp print_string
.endproc
