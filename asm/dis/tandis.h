// The disassembler: an image in, source that assembles to the same bytes out.
#pragma once

#include "lib/base/command.h"
#include "lib/image/image.h"

// A zeroed DisOptions is the default.
typedef struct {
    const char *image_name;  // for the heading; may be NULL
    const char *source_name; // likewise
    VEC(uint16_t) entries;   // code, besides what the start address and the vectors lead to
    VEC(Span) data;          // never code
    bool no_names;           // the program is not for a Microtan
    bool no_guesses;         // what nothing leads to is data, whatever it looks like
} DisOptions;

// Appends the source to `out`. Returns the machine to link it for.
const MachineInfo *disassemble(const Image *image, const DisOptions *options, Buffer *out);

int tandis_main(int argc, const char *const *argv, const Streams *streams);
