; The bundled monitor: a program of this project's own that behaves as TANBUG does.
;
; Other programs rely on a dozen addresses in it, so the code is cut into segments, which the
; linker configuration fits between those addresses.

.include "microtan.inc"
.include "common.inc"

.include "reset.s"
.include "command.s"
.include "memory.s"
.include "run.s"
.include "keyboard.s"
.include "keypad.s"
.include "screen.s"
.include "hex.s"
