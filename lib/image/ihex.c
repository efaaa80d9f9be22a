// Intel HEX.
#include "lib/image/lines.h"

enum { DATA, END, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START, TYPE_COUNT };
enum { HEADER_SIZE = 4, RECORD_BYTES = 16 };

static bool recognise_ihex(const ImageFile *file) {
    for (Lines lines = {.file = file}; lines_next(&lines);)
        if (lines_accept(&lines, ':') && lines_count_digits(&lines) >= 8)
            return true;
    return false;
}

static uint32_t word_at(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static bool apply_record(Lines *lines, const uint8_t *record, uint32_t *base) {
    static const uint8_t sizes[TYPE_COUNT] = {0, 0, 2, 4, 2, 4};
    const uint8_t *data = record + HEADER_SIZE;
    uint32_t address = word_at(record + 1);
    uint8_t count = record[0];
    uint8_t type = record[3];
    if (type >= TYPE_COUNT)
        return lines_error(lines, "Intel HEX has no record type %02X", type);
    if (type != DATA && count != sizes[type])
        return lines_error(lines, "a type %02X record holds %u bytes, not %u", type, sizes[type],
                           count);
    unsigned shift = type < LINEAR_BASE ? 4 : 16;
    switch (type) {
    case DATA:
        for (size_t i = 0; i < count; i++)
            if (!lines_store(lines, (uint64_t)*base + address + i, data[i]))
                return false;
        return true;
    case END:
        return !address || lines->image->has_start || lines_set_start(lines, address);
    case SEGMENT_START:
    case LINEAR_START:
        return lines_set_start(lines, (word_at(data) << shift) + word_at(data + 2));
    default:
        *base = word_at(data) << shift;
        return true;
    }
}

static bool read_ihex(const ImageFile *file, Image *image, Diag *diag) {
    Lines lines = {.file = file, .image = image, .diag = diag};
    uint32_t base = 0;
    bool ended = false;
    while (lines_next(&lines)) {
        if (!lines_accept(&lines, ':'))
            continue;
        Record record;
        if (!lines_read_record(&lines, HEADER_SIZE, &record))
            return false;
        if (record.sum != 0)
            return lines_error(&lines, "bad checksum");
        if (!apply_record(&lines, record.bytes, &base))
            return false;
        ended = record.bytes[3] == END;
    }
    return ended ||
           lines_error(&lines, "the file is cut short: it has no end record (:00000001FF)");
}

static void put_record(Buffer *out, uint8_t type, uint32_t address, const uint8_t *data,
                       size_t size) {
    const uint8_t header[HEADER_SIZE] = {(uint8_t)size, (uint8_t)(address >> 8), (uint8_t)address,
                                         type};
    buffer_byte(out, ':');
    uint8_t sum = put_hex_pairs(out, header, HEADER_SIZE);
    sum = (uint8_t) - (sum + put_hex_pairs(out, data, size));
    put_hex_pairs(out, &sum, 1);
    buffer_byte(out, '\n');
}

static bool write_ihex(const Image *image, const ImageWriteOptions *options, Buffer *out,
                       Diag *diag) {
    (void)options, (void)diag;
    IMAGE_EACH_RUN (image, run) {
        for (uint32_t at = run.first; at <= run.last; at += RECORD_BYTES) {
            uint32_t left = run.last + 1 - at;
            put_record(out, DATA, at, image->bytes + at, left < RECORD_BYTES ? left : RECORD_BYTES);
        }
    }
    const uint8_t start[] = {0, 0, (uint8_t)(image->start >> 8), (uint8_t)image->start};
    if (image->has_start)
        put_record(out, LINEAR_START, 0, start, sizeof start);
    put_record(out, END, 0, NULL, 0);
    return true;
}

const ImageFormat format_ihex = {"ihex",         ".hex .ihx .ihex", true,
                                 recognise_ihex, read_ihex,         write_ihex};
