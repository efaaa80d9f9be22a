// Files built into the programs by tantools_embed (lib/cmake/Targets.cmake).
#pragma once

#include <stddef.h>
#include <stdint.h>

// A table ends with a NULL name. The data has a NUL after it.
typedef struct {
    const char *name;
    const uint8_t *data;
    size_t size;
} Embedded;

// NULL if there is none of that name.
const Embedded *embedded_find(const Embedded *table, const char *name);
