// The checker: 47 bytes of 6502 that print one check value for each block of a program.
//
// The value is the block read as a polynomial over GF(256). Each byte is multiplied by its own
// power of a primitive element, so a wrong byte always changes it, and so does swapping any two.
#pragma once

#include "lib/image/image.h"

enum {
    BLOCK_BYTES = 64,
    BLOCKS_PER_PASS = 14, // what the screen holds above BRK's line and the cursor's
    CHECKER_SETTINGS_AT = 43,
    CHECKER_SIZE = 47,
};

// The blocks of an image, each within one run. `from` is 0, then one past the block before.
bool next_block(const Image *image, uint32_t from, Span *block);
// The same for what one G of the checker covers.
bool next_pass(const Image *image, uint32_t from, Span *pass);
uint8_t check_value(const Image *image, Span block);

// The lowest free RAM that holds it; false if there is none.
bool checker_find_room(const Image *image, const MachineInfo *machine, uint16_t *address);
// Writes the checker at `address`, set for a pass. Its settings are its last four bytes.
void checker_build(Image *checker, uint16_t address, Span pass);
