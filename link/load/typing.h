// The outputs that are typed at the monitor: sheet, html and keys.
#pragma once

#include "link/load/options.h"

// What there is to go on when bytes are entered with M.
typedef struct {
    const MachineInfo *machine;
    Image *known; // with --since; else NULL. Release it with free().
    bool known_is_unsure;
} Ground;

// Checks that M can enter the image, and works out what --since leaves in RAM.
bool survey_ground(Ground *ground, const Image *image, const LoadRequest *request, Diag *diag);
bool write_typed(const Image *image, const LoadRequest *request, Buffer *out, Diag *diag);
