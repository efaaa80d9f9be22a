// Whole-file input, and output that appears complete or not at all.
#pragma once

#include "lib/base/diag.h"

// Replaces the contents of `into` and leaves two NULs after them, which is what flex needs to scan
// in place. A file over `limit` bytes is an error, which is reported at `asked_at` (may be NULL).
bool file_read(const char *path, size_t limit, Buffer *into, const Place *asked_at, Diag *diag);

typedef struct {
    const char *path; // NULL: skip this one
    const void *data;
    size_t size;
} Output;

// Writes each beside its target, then renames them all, so a full disk or an interrupt leaves the
// old files as they were. A device or pipe is written directly.
bool file_write_all(const Output *outputs, size_t count, Diag *diag);
bool file_write(const char *path, const void *data, size_t size, Diag *diag);

// Whether both paths exist and are one regular file: an output must not replace an input.
bool file_same(const char *first, const char *second);

// The part of `path` after its last slash.
const char *path_base(const char *path);
// From the last dot of the base name, or the empty string at the end of `path`.
const char *path_extension(const char *path);
// The folder part with its final slash, or "".
char *path_folder(Arena *arena, const char *path);
