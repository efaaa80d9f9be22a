.macro bump where
        inc     where
        jsr     twice
.endmacro
