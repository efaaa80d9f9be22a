#include "link/load/checker.h"

#include "lib/microtan/monitors.h"

// x^8 + x^4 + x^3 + x^2 + 1
enum { POLYNOMIAL = 0x1D };

// The monitor's command arguments, which it does not touch while a program runs.
enum { WORKSPACE = 0x1C, POINTER = WORKSPACE + 1, PAGES_LEFT = WORKSPACE + 3 };

static bool next_piece(const Image *image, uint32_t from, unsigned size, Span *piece) {
    if (!image_next_run(image, from, piece))
        return false;
    if (piece->last - piece->first + 1U > size)
        piece->last = (uint16_t)(piece->first + size - 1);
    return true;
}

bool next_block(const Image *image, uint32_t from, Span *block) {
    return next_piece(image, from, BLOCK_BYTES, block);
}

bool next_pass(const Image *image, uint32_t from, Span *pass) {
    return next_piece(image, from, BLOCK_BYTES * BLOCKS_PER_PASS, pass);
}

uint8_t check_value(const Image *image, Span block) {
    uint8_t value = BLOCK_BYTES;
    for (uint32_t at = block.first; at <= block.last; at++)
        value = (uint8_t)(value << 1 ^ (value & 0x80 ? POLYNOMIAL : 0) ^ image->bytes[at]);
    return value;
}

bool checker_find_room(const Image *image, const MachineInfo *machine, uint16_t *address) {
    unsigned room = 0;
    for (uint32_t at = 0; at < machine->ram_size; at++) {
        bool is_free = machine_area(machine, (uint16_t)at) == AREA_FREE &&
                       !image_has(image, (uint16_t)at) &&
                       (at < STACK_MARGIN_FIRST || at >= SCREEN_BASE);
        room = is_free ? room + 1 : 0;
        if (room == CHECKER_SIZE) {
            *address = (uint16_t)(at + 1 - CHECKER_SIZE);
            return true;
        }
    }
    return false;
}

#define WORD(value) (uint8_t)((value)&0xFF), (uint8_t)((value) >> 8)

// Y starts so that it wraps to zero just as the last byte is passed, which makes the end of the
// pass the end of a page. HEXPNT keeps Y.
void checker_build(Image *checker, uint16_t address, Span pass) {
    unsigned length = pass.last - pass.first + 1U;
    uint8_t first_y = (uint8_t)-length;
    uint16_t pointer = (uint16_t)(pass.first - first_y);
    // clang-format off
    const uint8_t code[CHECKER_SIZE] = {
        0xA2, 4,                                       //         ldx #4
        0xBC, WORD(address + CHECKER_SETTINGS_AT - 1), // copy:   ldy settings - 1,x
        0x94, WORKSPACE - 1,                           //         sty WORKSPACE - 1,x
        0xCA,                                          //         dex
        0xD0, 0xF8,                                    //         bne copy
        0x20, WORD(MONITOR_OUTPCR),                    // block:  jsr OUTPCR
        0xA2, BLOCK_BYTES,                             //         ldx #BLOCK_BYTES
        0x8A,                                          //         txa
        0x0A,                                          // byte:   asl a
        0x90, 0x02,                                    //         bcc add
        0x49, POLYNOMIAL,                              //         eor #POLYNOMIAL
        0x51, POINTER,                                 // add:    eor (POINTER),y
        0xC8,                                          //         iny
        0xD0, 0x06,                                    //         bne more
        0xE6, POINTER + 1,                             //         inc POINTER + 1
        0xC6, PAGES_LEFT,                              //         dec PAGES_LEFT
        0xF0, 0x03,                                    //         beq print
        0xCA,                                          // more:   dex
        0xD0, 0xED,                                    //         bne byte
        0x20, WORD(MONITOR_HEXPNT),                    // print:  jsr HEXPNT
        0xA5, PAGES_LEFT,                              //         lda PAGES_LEFT
        0xD0, 0xE0,                                    //         bne block
        0x00,                                          //         brk
        first_y, WORD(pointer), (uint8_t)((length + 0xFF) >> 8), // settings
    };
    // clang-format on
    image_put(checker, address, code, sizeof code);
}
