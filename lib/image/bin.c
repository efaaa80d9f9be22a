// Raw binary. It has nothing to be recognised by, so image_load reads it as FILE@ADDR.
#include "lib/image/format.h"

#include <string.h>

static bool write_bin(const Image *image, const ImageWriteOptions *options, Buffer *out,
                      Diag *diag) {
    Span extent = {0, 0};
    bool any = image_extent(image, &extent);
    uint32_t base = options->has_base ? options->base : extent.first;
    if (any && base > extent.first)
        return diag_error(diag, NULL, "the program starts at %04X, below the base %04X",
                          extent.first, base);
    uint32_t size = any ? extent.last + 1 - base : 0;
    if (options->pad_to && size > options->pad_to)
        return diag_error(diag, NULL, "%04X-%04X is %u bytes, %u too many for a %u-byte EPROM",
                          base, extent.last, size, size - options->pad_to, options->pad_to);
    size_t start = out->size;
    buffer_fill(out, options->fill, options->pad_to ? options->pad_to : size);
    IMAGE_EACH_RUN (image, run)
        memcpy(out->data + start + (run.first - base), image->bytes + run.first,
               run.last - run.first + 1U);
    return true;
}

const ImageFormat format_bin = {.name = "bin", .extensions = ".bin .rom", .write = write_bin};
