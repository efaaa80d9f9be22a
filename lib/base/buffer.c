#include "lib/base/buffer.h"

#include "lib/base/vec.h"

#include <stdio.h>
#include <string.h>

uint8_t *buffer_reserve(Buffer *buffer, size_t extra) {
    if (!buffer->data || buffer->size + extra >= buffer->capacity)
        buffer->data = vec_grown(buffer->data, &buffer->capacity, buffer->size + extra + 1, 1);
    return buffer->data + buffer->size;
}

void buffer_append(Buffer *buffer, const void *data, size_t size) {
    if (size)
        memcpy(buffer_reserve(buffer, size), data, size);
    buffer->size += size;
}

void buffer_fill(Buffer *buffer, uint8_t byte, size_t count) {
    memset(buffer_reserve(buffer, count), byte, count);
    buffer->size += count;
}

void buffer_puts(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    char *end = (char *)buffer_reserve(buffer, 64);
    size_t room = buffer->capacity - buffer->size;
    int length = vsnprintf(end, room, format, args);
    if (length > 0 && (size_t)length >= room)
        vsnprintf((char *)buffer_reserve(buffer, length), (size_t)length + 1, format, again);
    va_end(again);
    if (length > 0)
        buffer->size += length;
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list args;
    va_start(args, format);
    buffer_vprintf(buffer, format, args);
    va_end(args);
}

void buffer_u16(Buffer *buffer, uint16_t value) {
    buffer_byte(buffer, (uint8_t)value);
    buffer_byte(buffer, (uint8_t)(value >> 8));
}

void buffer_u32(Buffer *buffer, uint32_t value) {
    buffer_u16(buffer, (uint16_t)value);
    buffer_u16(buffer, (uint16_t)(value >> 16));
}

void buffer_varint(Buffer *buffer, uint64_t value) {
    for (; value >= 0x80; value >>= 7)
        buffer_byte(buffer, (uint8_t)(value | 0x80));
    buffer_byte(buffer, (uint8_t)value);
}

void buffer_trim_spaces(Buffer *buffer) {
    while (buffer->size && buffer->data[buffer->size - 1] == ' ')
        buffer->size--;
}

void buffer_end_row(Buffer *buffer) {
    buffer_trim_spaces(buffer);
    buffer_byte(buffer, '\n');
}

const char *buffer_text(Buffer *buffer) {
    *buffer_reserve(buffer, 0) = 0;
    return (const char *)buffer->data;
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

const uint8_t *reader_bytes(Reader *reader, size_t count) {
    if (!reader->data || count > reader->size - reader->offset) {
        reader->failed = true;
        return NULL;
    }
    reader->offset += count;
    return reader->data + reader->offset - count;
}

uint8_t reader_u8(Reader *reader) {
    const uint8_t *byte = reader_bytes(reader, 1);
    return byte ? *byte : 0;
}

uint16_t reader_u16(Reader *reader) {
    const uint8_t *bytes = reader_bytes(reader, 2);
    return (uint16_t)(bytes ? bytes[0] | bytes[1] << 8 : 0);
}

uint32_t reader_u32(Reader *reader) {
    uint32_t low = reader_u16(reader);
    return low | (uint32_t)reader_u16(reader) << 16;
}

uint64_t reader_varint(Reader *reader) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        uint8_t byte = reader_u8(reader);
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
    reader->failed = true;
    return 0;
}
