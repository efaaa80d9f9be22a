; What the modules of Life 64 share.

        .include "microtan.inc"
        .include "tanlib.inc"
        .include "flow.inc"

; The world has a bit for each cell. It is eight upright strips, each a byte wide with bit 0 on the
; left, and a strip's bytes run from top to bottom.
SIZE        = CHUNKY_SIZE
STRIPS      = SIZE / 8
WORLD_BYTES = STRIPS * SIZE

; world.s
.global world, world_clear, world_plant, world_step

; display.s
.global display_world

; patterns.s
.global plant_soup, plant_gun, plant_acorn
