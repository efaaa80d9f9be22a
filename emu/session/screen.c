#include "emu/session/screen.h"

#include "emu/machine/picture.h"
#include "lib/base/text.h"

enum { BRAILLE_BLANK = 0x2800, CONTROL_PICTURES = 0x2400, FULL_BLOCK = 0x2588 };

// A chunky cell's bits go across and then down; Braille's go down, with the bottom row added last.
static uint32_t braille_for(uint8_t blocks) {
    static const uint8_t dots[8] = {0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};
    uint32_t code = BRAILLE_BLANK;
    for (unsigned bit = 0; bit < 8; bit++)
        if (blocks >> bit & 1)
            code |= dots[bit];
    return code;
}

uint32_t screen_character(const Machine *machine, unsigned cell) {
    uint8_t code = machine_cell(machine, cell);
    if (machine_cell_is_chunky(machine, cell))
        return braille_for(code);
    code &= 0x7F;
    if (code == KEY_DEL)
        return FULL_BLOCK;
    return code < ' ' ? CONTROL_PICTURES + code : code;
}

uint32_t screen_character_with_hires(const Machine *machine, unsigned cell) {
    uint32_t character = screen_character(machine, cell);
    uint8_t blocks = picture_hires_blocks(machine, cell);
    if (machine_cell_is_chunky(machine, cell))
        return character | braille_for(blocks);
    return blocks && character == ' ' ? braille_for(blocks) : character;
}

void screen_row_text(const Machine *machine, unsigned row, Buffer *text) {
    unsigned first = row * SCREEN_COLUMNS, end = first + SCREEN_COLUMNS;
    while (end > first && screen_character(machine, end - 1) == ' ')
        end--;
    for (unsigned cell = first; cell < end; cell++)
        text_put_utf8(text, screen_character(machine, cell));
}

void screen_text(const Machine *machine, Buffer *text) {
    for (unsigned row = 0; row < SCREEN_ROWS; row++) {
        screen_row_text(machine, row, text);
        buffer_byte(text, '\n');
    }
}
