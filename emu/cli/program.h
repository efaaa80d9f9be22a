// What the command line names as the program: sources to build, an image, or a saved state.
#pragma once

#include "emu/cli/options.h"
#include "link/ld/linker.h"

// A zeroed Program is none at all.
typedef struct {
    Image *image;
    Machine *saved;      // instead of an image
    MachineKind machine; // the one to run it on
    Linked linked; // if it was built here; with Options.want_debug_info, `linked.debug` is also
                   // read for an image
} Program;

// `least` is the machine that the other options need, and `monitor` may be NULL. Every file that is
// read goes into `files`. Close the Program whatever the result.
bool program_open(Program *program, const Options *options, MachineKind least,
                  const MonitorInfo *monitor, Watch *files, Diag *diag);
void program_close(Program *program);
