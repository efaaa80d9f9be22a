; Waiting for a key, and the interrupt that brings one from the ASCII keyboard.

; Saved snapshots resume in this loop, with A = 0 and one zero byte pushed.
KEY_WAIT = $FE03

.segment "POLLKB"

; POLLKB.  Out: ICHAR = the key.  Lost: A, X, Y.
wait_for_key:
        entry_point POLLKB
        lda #0
        sta ICHAR
        pha                     ; the keypad is not shifted
        cmp SIMCOM
        bne read_keypad
@wait:  entry_point KEY_WAIT
        cmp ICHAR
        beq @wait
        pla
        rts

.segment "KBINT"

; Handles IRQ and BRK. All but a stop end by going through the slow link.
interrupt:
        entry_point KBINT
        pha
        txa
        pha
        tsx
        lda STACK + 3,x         ; the interrupted status
        and #FLAG_B
        cmp #FLAG_B
        pla
        tax
        bcs to_break_in
        lda KBREAD
        bmi take_key
leave_interrupt:
        pla
        jmp INTSL1

.segment "KEYIN"

; Stores a key. ESC stops a running program.
; In: A = the key; the interrupted A on the stack.
take_key:
        entry_point KEYIN
        sta KBINCL
        and #SEVEN_BITS
        sta ICHAR
        eor #KEY_ESC
        ora RUNIND
        bne leave_interrupt
        sta PROCED
to_break_in:
        jmp break_in
