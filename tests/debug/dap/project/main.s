        .include "microtan.inc"
        .include "lib/macros.inc"

        .zeropage
count:  .res    1
total:  .res    2

        .code
start:  lda     #0
        sta     count
        ldx     #3
loop:   bump    count
        dex
        bne     loop
        jsr     POLLKB
        lda     ICHAR
        jsr     OPCHR
        brk

        .include "lib/twice.inc"

text:   .byte   "HELLO"
