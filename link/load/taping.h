// What tanload says about tapes.
#pragma once

#include "lib/tape/tape.h"
#include "link/load/options.h"

// The name on the tape: --name, or else the base name of the output, or else of the input.
TapeName tape_name_for(const LoadRequest *request, const Image *image);
// Appends what to type at the machine to load the tape that was written.
void describe_loading(const Image *image, const LoadRequest *request,
                      const ImageWriteOptions *writing, Buffer *out);
// Appends a table of the files on a recording. False if there is none, or one has a fault.
bool list_tape(const char *path, Buffer *out, Diag *diag);
