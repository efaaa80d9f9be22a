// Saving and restoring a whole machine, in the format that docs/saved-state.md describes.
#pragma once

#include "emu/machine/machine.h"

// Whether the bytes start as a saved state does.
bool state_recognise(const uint8_t *data, size_t size);
// Everything but the tape, the breakpoints and the output queue, which belong to the host.
void state_save(const Machine *machine, Buffer *file);
// A new machine, or NULL after an error under the file's name.
Machine *state_load(const char *file, const uint8_t *data, size_t size, Diag *diag);
