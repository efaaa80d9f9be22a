// Finds the files that ld65's options name, as it would.
#pragma once

#include "link/ld/linker.h"

typedef VEC(const char *) Folders;

// `name` itself if it is there or has a folder part, or else its path in the first folder that has
// it. If none has, `name` again, for the error.
const char *find_in_folders(Arena *arena, const char *name, const Folders *folders);
// -t: `none` is built in; any other is NAME.cfg among `folders` or in an installed cc65.
bool choose_target(Arena *arena, const char *target, Folders *folders, LinkOptions *options,
                   Diag *diag);
// Adds the folders in which cc65 keeps its configurations.
void add_cc65_folders(Arena *arena, Folders *folders);
