// What a file format gives lib/image. To add one, write a file that defines an ImageFormat, declare
// it here and give it a row in formats.c.
#pragma once

#include "lib/image/image.h"

typedef struct {
    const char *name; // for messages
    const uint8_t *data;
    size_t size;
} ImageFile;

// A text format is handed text that text_normalise has tidied: every line ends with LF, and a NUL
// follows the last. Any of the functions may be NULL.
typedef struct {
    const char *name;       // as -f takes it
    const char *extensions; // that suggest it for an output: ".srec .s19"
    bool is_text;
    bool (*recognise)(const ImageFile *file);
    bool (*read)(const ImageFile *file, Image *image, Diag *diag);
    bool (*write)(const Image *image, const ImageWriteOptions *options, Buffer *out, Diag *diag);
} ImageFormat;

extern const ImageFormat format_ihex, format_bin;
