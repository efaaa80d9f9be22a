// Between an image and the files on a cassette.
#pragma once

#include "lib/image/image.h"
#include "lib/tape/tape.h"

// What XBUG would make of a word as a file's name: capitals, digits, "-./", and at most six.
TapeName cassette_name_from(const char *word, size_t length);

// The files that `-f wav` records. A file is one stretch of memory, so small gaps are filled with
// zeros, and a wide one or the screen starts another file. Bytes that XBUG could not load are an
// error. `one_file` is for .t65.
bool cassette_files(const Image *image, const ImageWriteOptions *options, bool one_file,
                    TapeFiles *files, Diag *diag);

// Every file on a recording or in a .t65, faulty ones included. Finding none is an error.
bool cassette_list(const char *path, TapeFiles *files, Diag *diag);
