// What the comment at the head of a library routine promises.
#pragma once

enum { NAMED_A = 1, NAMED_X = 2, NAMED_Y = 4 };

typedef struct {
    unsigned results, lost; // NAMED_*
    unsigned bytes, variable_bytes;
    unsigned cycles, cycles_each; // the second is for each character, key or the like
} Contract;

Contract contract_read(const char *routine);
