// What the typing sheet's writer and its reader agree on.
#pragma once

#include "lib/image/image.h"

// The program is read back from the rows of L output that follow the title "Block 1:".
#define SHEET_BLOCK "Block"

// Appends the line, without its end, that marks a sheet and lets a damaged one be noticed.
void sheet_put_signature(const Image *image, Buffer *out);
