#include "lib/image/lines.h"

#include "lib/base/text.h"

#include <ctype.h>
#include <string.h>

bool lines_next(Lines *lines) {
    const char *start = (const char *)lines->file->data;
    const char *next = lines->line ? strchr(lines->at, '\n') + 1 : start;
    if (next == start + lines->file->size)
        return false;
    lines->line = lines->at = next;
    lines->number++;
    lines_skip_blanks(lines);
    return true;
}

bool lines_skip_blanks(Lines *lines) {
    const char *from = lines->at;
    for (size_t length; (length = text_blank(lines->at));)
        lines->at += length;
    return lines->at != from;
}

bool lines_at_end(Lines *lines) {
    lines_skip_blanks(lines);
    return *lines->at == '\n';
}

bool lines_accept(Lines *lines, char character) {
    bool found = toupper((unsigned char)*lines->at) == character;
    lines->at += found;
    return found;
}

size_t lines_count_digits(const Lines *lines) {
    size_t count = 0;
    while (text_hex_digit(lines->at[count]) >= 0)
        count++;
    return count;
}

uint32_t lines_take_hex(Lines *lines, size_t digits) {
    uint32_t value = 0;
    while (digits--)
        value = value << 4 | (uint32_t)text_hex_digit(*lines->at++);
    return value;
}

Place lines_place(const Lines *lines) {
    return (Place){lines->file->name, lines->number, (uint32_t)(lines->at - lines->line) + 1,
                   lines->line};
}

bool lines_error(Lines *lines, const char *format, ...) {
    Buffer text = {0};
    va_list args;
    va_start(args, format);
    buffer_vprintf(&text, format, args);
    va_end(args);
    Place place = lines_place(lines);
    diag_error(lines->diag, &place, "%s", buffer_text(&text));
    buffer_free(&text);
    return false;
}

bool lines_expected(Lines *lines, const char *what) {
    if (*lines->at == '\n')
        return lines_error(lines, "the line is cut short: expected %s", what);
    uint32_t code;
    text_character(lines->at, &code);
    return lines_error(lines, "expected %s, found %s", what, text_character_name(code).text);
}

bool lines_store(Lines *lines, uint64_t address, uint8_t byte) {
    Image *image = lines->image;
    if (address >= IMAGE_SPACE)
        return lines_error(lines, "address %llX is past FFFF", (unsigned long long)address);
    if (image_has(image, (uint16_t)address) && image->bytes[address] != byte)
        return lines_error(lines, "%04X is given twice, as %02X and then as %02X",
                           (unsigned)address, image->bytes[address], byte);
    image_set(image, (uint16_t)address, byte);
    return true;
}

bool lines_set_start(Lines *lines, uint64_t address) {
    Image *image = lines->image;
    if (address >= IMAGE_SPACE)
        return lines_error(lines, "start address %llX is past FFFF", (unsigned long long)address);
    if (image->has_start && image->start != address)
        return lines_error(lines, "the start is given twice, as %04X and then as %04X",
                           image->start, (unsigned)address);
    image->has_start = true;
    image->start = (uint16_t)address;
    return true;
}

static bool read_pair(Lines *lines, Record *record) {
    for (size_t i = 0; i < 2; i++) {
        if (text_hex_digit(lines->at[i]) < 0) {
            lines->at += i;
            return lines_expected(lines, "a hex digit");
        }
    }
    record->bytes[record->size] = (uint8_t)lines_take_hex(lines, 2);
    record->sum += record->bytes[record->size++];
    return true;
}

bool lines_read_record(Lines *lines, size_t extra, Record *record) {
    record->size = record->sum = 0;
    do {
        if (!read_pair(lines, record))
            return false;
    } while (record->size < 1 + record->bytes[0] + extra);
    const char *checksum = lines->at - 2;
    if (lines_count_digits(lines))
        return lines_error(lines, "the record is longer than its count of %02X", record->bytes[0]);
    if (!lines_at_end(lines))
        return lines_expected(lines, "the end of the record");
    lines->at = checksum;
    return true;
}

uint8_t put_hex_pairs(Buffer *out, const uint8_t *bytes, size_t size) {
    static const char digits[] = "0123456789ABCDEF";
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        buffer_byte(out, (uint8_t)digits[bytes[i] >> 4]);
        buffer_byte(out, (uint8_t)digits[bytes[i] & 15]);
        sum += bytes[i];
    }
    return sum;
}
