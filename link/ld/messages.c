// Errors and warnings about places in the source.
#include "link/ld/link.h"

// Finding a line takes time, which is not spent on messages that will not be shown.
static Place place_of(Source source, bool is_shown) {
    if (!source.module || !is_shown)
        return (Place){0};
    Place place = object_place(source.module->object, source.position);
    if (!place.file)
        place.file = source.module->name;
    return place;
}

static Place error_place(const Link *link, Source source) {
    return place_of(source, link->diag->errors < DIAG_MESSAGE_LIMIT);
}

static void add_trail(Link *link, Source source) {
    if (source.module)
        object_note_trail(source.module->object, source.position, link->diag);
}

#define FORMAT_INTO(text, format)                                                                  \
    Buffer text = {0};                                                                             \
    va_list args;                                                                                  \
    va_start(args, format);                                                                        \
    buffer_vprintf(&(text), format, args);                                                         \
    va_end(args)

bool link_error(Link *link, Source source, const char *format, ...) {
    FORMAT_INTO(text, format);
    Place place = error_place(link, source);
    diag_error(link->diag, &place, "%s", buffer_text(&text));
    add_trail(link, source);
    buffer_free(&text);
    return false;
}

void link_warning(Link *link, const char *name, Source source, const char *format, ...) {
    WarningLevel level = diag_warning_level(link->diag, name);
    unsigned count = level == WARNING_IS_ERROR ? link->diag->errors : link->diag->warnings;
    FORMAT_INTO(text, format);
    Place place = place_of(source, level != WARNING_OFF && count < DIAG_MESSAGE_LIMIT);
    diag_warning(link->diag, name, &place, "%s", buffer_text(&text));
    add_trail(link, source);
    buffer_free(&text);
}

void link_note(Link *link, Source source, const char *format, ...) {
    FORMAT_INTO(text, format);
    Place place = place_of(source, !link->diag->dropping_notes);
    diag_note(link->diag, &place, "%s", buffer_text(&text));
    buffer_free(&text);
}

void link_field_error(Link *link, Source source, Field field, int64_t value) {
    Place place = error_place(link, source);
    field_error(field, value, &place, link->diag);
    add_trail(link, source);
}

Source piece_source(const Module *module, PieceId piece) {
    return (Source){module, module->object->pieces.items[piece].position};
}

Source symbol_source(Definition definition) {
    if (!definition.module)
        return (Source){0};
    const Symbol *symbol = &definition.module->object->symbols.items[definition.symbol];
    return (Source){definition.module, symbol->position};
}

Source block_source(const Link *link, const Block *block, uint32_t offset) {
    const Module *module = block->module;
    for (PieceId piece = block->first; piece < block->end; piece++)
        if (block_at(link, module, piece) == block && piece_size(module, piece) &&
            module->spots[piece + 1].offset > offset)
            return piece_source(module, piece);
    return (Source){module, block->section->position};
}

const char *statement_at(const Object *object, Position position) {
    if (position.origin == NO_INDEX)
        return "";
    const Buffer *text = &object->files.items[object->origins.items[position.origin].file].text;
    return position.offset < text->size ? (const char *)text->data + position.offset : "";
}
