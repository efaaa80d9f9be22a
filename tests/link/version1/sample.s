        .import outside
STEP = -2
.macro bump place
        inc place
.endmacro

        .zeropage
count:  .res 2

        .code
.proc start
        lda #STEP
again:  bump count
        jne outside
.endproc
        .word start::again
        .byte >outside
        .assert count < $100, error, "not in page zero"
