// Paths that stay right when the folder that holds both of their ends is moved.
#pragma once

#include "lib/base/memory.h"

// The way to `target` from the folder that holds `file`. Both open from the working folder; the
// folders must exist, or `target` is returned as it is.
const char *path_seen_from(Arena *arena, const char *file, const char *target);
// The reverse: `relative`, found in `file`, as it opens from the working folder.
const char *path_beside(Arena *arena, const char *file, const char *relative);
