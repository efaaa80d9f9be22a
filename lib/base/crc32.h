// The CRC-32 of zlib and of ROM catalogues. Start with `crc` zero; pass a result back to go on.
#pragma once

#include <stddef.h>
#include <stdint.h>

uint32_t crc32_update(uint32_t crc, const void *data, size_t size);
