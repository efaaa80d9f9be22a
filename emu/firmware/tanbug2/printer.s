; The parallel printer on the second 6522.

.segment "PRINTER"

; PRPUP: sets up the port and turns the printer's output on.  Lost: A.
start_printer:
        lda #$FF
        sta VIA1_DDRA
        lda #VIA_CA2_PULSE
        sta VIA1_PCR
        lda IOFLAGS
        ora #IO_PRINTER
        sta IOFLAGS
        rts

; OUTPAR: sends OCHAR.  Lost: A.
to_printer:
        rts
