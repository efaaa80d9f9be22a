// What the typing sheet's writer and its reader agree on.
#pragma once

#include "lib/image/image.h"

// The program is read back from the rows of L output that follow a line which starts so.
#define SHEET_FIRST_BLOCK "Block 1:"

// Appends the line, without its end, that marks a sheet and lets a damaged one be noticed.
void sheet_put_signature(const Image *image, Buffer *out);
