#include "emu/machine/picture.h"

enum { CELL_WIDTH = 8, CELL_HEIGHT = 16, BLOCK_HEIGHT = 4 };

// The eight dots that a cell gives to line y of the picture, bit 7 leftmost.
static uint8_t cell_dots(const Machine *machine, const uint8_t *font, unsigned column, unsigned y) {
    unsigned cell = y / CELL_HEIGHT * SCREEN_COLUMNS + column, line = y % CELL_HEIGHT;
    uint8_t code = machine_cell(machine, cell);
    if (!machine_cell_is_chunky(machine, cell))
        return font[(code & 0x7F) * CELL_HEIGHT + line];
    unsigned blocks = code >> (line / BLOCK_HEIGHT * 2);
    return (blocks & 1 ? 0xF0 : 0) | (blocks & 2 ? 0x0F : 0);
}

static uint8_t hires_dots(const Machine *machine, unsigned column, unsigned y) {
    return machine->shows_hires ? machine->memory.bytes[HIRES_BASE + y * SCREEN_COLUMNS + column]
                                : 0;
}

uint8_t picture_hires_blocks(const Machine *machine, unsigned cell) {
    unsigned top = cell / SCREEN_COLUMNS * CELL_HEIGHT, blocks = 0;
    for (unsigned line = 0; line < CELL_HEIGHT; line++) {
        uint8_t dots = hires_dots(machine, cell % SCREEN_COLUMNS, top + line);
        blocks |= ((dots & 0xF0 ? 1U : 0) | (dots & 0x0F ? 2U : 0)) << (line / BLOCK_HEIGHT * 2);
    }
    return (uint8_t)blocks;
}

void picture_draw(Picture *picture, const Machine *machine, const uint8_t *font) {
    for (unsigned y = 0; y < PICTURE_HEIGHT; y++) {
        for (unsigned column = 0; column < SCREEN_COLUMNS; column++) {
            unsigned dots = cell_dots(machine, font, column, y) | hires_dots(machine, column, y);
            for (unsigned x = 0; x < CELL_WIDTH; x++)
                picture->dots[y][column * CELL_WIDTH + x] = dots >> (CELL_WIDTH - 1 - x) & 1;
        }
    }
}
