; For the test blocks, which run on the full machine.

SPARE = $7000                   ; RAM that the library does not reach

.macro given_ax value
        .given a = <(value)
        .given x = >(value)
.endmacro

.macro expect_ax value
        .expect a = <(value)
        .expect x = >(value)
.endmacro

.macro expect_register chip, register, value
        .given byte[AY0_SELECT + (AY1_SELECT - AY0_SELECT) * chip] = register
        .expect byte[AY0_DATA + (AY1_DATA - AY0_DATA) * chip] = value
.endmacro
