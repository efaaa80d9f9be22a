; Reads up to four hex digits, as read_line does.
; Out:    A/X = the number; C set if the line was empty or not hex
; Lost:   Y
; Bytes:  0
; Cycles: 0 + 0 a key

        .include "../private/private.inc"

MOST_DIGITS = 4

.proc read_hex
        ldax #digits
        ldy #MOST_DIGITS
        jsr read_line
        ldax #digits
        jmp parse_hex
.endproc

        .bss
digits: .res MOST_DIGITS + 1
