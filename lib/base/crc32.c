#include "lib/base/crc32.h"

// The remainders of each 4-bit value, worked out by the compiler.
#define STEP(crc) (((crc) >> 1) ^ (((crc)&1U) * 0xEDB88320U))
#define NIBBLE(value) STEP(STEP(STEP(STEP(value))))
#define FOUR(first) NIBBLE(first), NIBBLE(first + 1), NIBBLE(first + 2), NIBBLE(first + 3)

uint32_t crc32_update(uint32_t crc, const void *data, size_t size) {
    static const uint32_t remainders[16] = {FOUR(0U), FOUR(4U), FOUR(8U), FOUR(12U)};
    const uint8_t *bytes = data;
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        crc = (crc >> 4) ^ remainders[crc & 15];
        crc = (crc >> 4) ^ remainders[crc & 15];
    }
    return ~crc;
}
