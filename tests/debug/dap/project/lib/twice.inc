; Out: total = 2 * count.  Lost: A.
.proc twice
        lda     count
        asl     a
        sta     total
        rts
.endproc
