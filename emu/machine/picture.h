// What the monitor shows: text, chunky graphics and the high-resolution board.
#pragma once

#include "emu/machine/machine.h"

enum { PICTURE_WIDTH = 256, PICTURE_HEIGHT = 256, FONT_BYTES = 2048 };

typedef struct {
    uint8_t dots[PICTURE_HEIGHT][PICTURE_WIDTH]; // 1 is lit
} Picture;

// The high-resolution dots behind a cell, as a chunky cell's bits: a block is lit if any dot is.
uint8_t picture_hires_blocks(const Machine *machine, unsigned cell);
// The font has 16 bytes for each of 128 codes, top row first, bit 7 leftmost.
void picture_draw(Picture *picture, const Machine *machine, const uint8_t *font);
