; The smallest useful program: it prints a line and returns to the monitor.

        .include "microtan.inc"

.proc start
        ldx #0
next:   lda message,x
        beq done
        jsr OPCHR               ; keeps X
        inx
        bne next
done:   inc RUNIND              ; tells the monitor that no program is running
        jmp MONTOR
.endproc

; The cursor starts just after the G command, so the message begins a new line.
message:
        .byte KEY_CR, "HELLO, WORLD", KEY_CR, 0
