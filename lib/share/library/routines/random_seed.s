; Chooses where in their sequence the random bytes go on from. Seeds 0 and 1 are alike.
; In:     A/X = the seed
; Bytes:  0
; Cycles: 0

        .include "../private/private.inc"

.proc random_seed
        stax tanlib_random
        cpx #0
        bne done
        cmp #0
        bne done
        inc tanlib_random
done:   rts
.endproc
