// Fills in the bytes of every block, once the layout is final.
#include "link/ld/link.h"

#include <string.h>

// Space that .org sets aside with nothing else is variables, and is not part of the image.
bool block_is_loaded(const Link *link, const Block *block) {
    return !link->segments.items[block->segment].is_reserved &&
           (block->has_bytes || !block->is_fixed);
}

static void explain_page_zero(Link *link, Value value) {
    const Block *block = block_at(link, value.module, value.label);
    link_note(link, block_source(link, block, value.module->spots[value.label].offset),
              "this is in %s, not in page zero; .zeropage would put it there",
              link->segments.items[block->segment].name);
}

static bool is_short_address(Field field) {
    return field == FIELD_SHORT_ADDRESS || field == FIELD_INDEXED_ADDRESS ||
           field == FIELD_POINTER_ADDRESS;
}

// The instruction would wrap round to 0000 where the data goes on at 0100.
static bool wraps(Link *link, Field field, Value value) {
    bool at_risk = field == FIELD_INDEXED_ADDRESS ||
                   (field == FIELD_POINTER_ADDRESS && value.number == PAGE_SIZE - 1);
    return at_risk && !link->config && !indexing_is_safe(link, value);
}

static void fill_field(Link *link, Module *module, const Fixup *fixup) {
    Source source = {module, fixup->position};
    Value value = link_evaluate(link, module, fixup->value);
    if (value.fault) {
        value_is_sound(link, value, source);
        return;
    }
    int64_t number = value.number;
    if (fixup->field == FIELD_BRANCH)
        number = (int64_t)((uint64_t)number - address_at(link, module, fixup->piece + 1));
    if (!field_fits(fixup->field, number)) {
        link_field_error(link, source, fixup->field, number);
        if (is_short_address(fixup->field) && value.is_address && number >= PAGE_SIZE &&
            !link->diag->dropping_notes)
            explain_page_zero(link, value);
    } else if (wraps(link, fixup->field, value)) {
        link_warning(link, "page-wrap", source,
                     "the data at %04X runs on past 00FF, where this instruction wraps round",
                     (unsigned)number);
    }
    uint8_t *piece =
        block_at(link, module, fixup->piece)->bytes + module->spots[fixup->piece].offset;
    field_store(fixup->field, number, piece + fixup->offset);
}

static void emit_choice(Link *link, Module *module, PieceId id, uint8_t *into) {
    uint32_t index = module->object->pieces.items[id].value;
    const Choice *choice = &module->object->choices.items[index];
    const Form *form = chosen_form(module, index);
    memcpy(into, form->bytes, form->size);
    fill_field(link, module,
               &(Fixup){id, form->field_offset, form->field, choice->operand, choice->position});
}

static void emit_module(Link *link, Module *module) {
    const Object *object = module->object;
    size_t used = 0;
    for (PieceId id = 0; id < object->pieces.count;
         used += stored_size(&object->pieces.items[id++])) {
        const Piece *piece = &object->pieces.items[id];
        uint32_t size = piece_size(module, id);
        if (!size || !piece_has_bytes(piece))
            continue;
        uint8_t *into = block_at(link, module, id)->bytes + module->spots[id].offset;
        if (stored_size(piece))
            memcpy(into, object->bytes.data + used, size);
        else if (piece->kind == PIECE_CHOICE)
            emit_choice(link, module, id, into);
        else
            memset(into, piece->fill, size);
    }
    for (size_t i = 0; i < object->fixups.count; i++)
        if (!is_dropped(module, object->fixups.items[i].piece))
            fill_field(link, module, &object->fixups.items[i]);
}

void emit_blocks(Link *link) {
    for (size_t i = 0; i < link->blocks.count; i++) {
        Block *block = &link->blocks.items[i];
        if (block->has_bytes || block_is_loaded(link, block)) {
            block->bytes = arena_alloc(&link->arena, block->size);
            memset(block->bytes, link->segments.items[block->segment].fill, block->size);
        }
    }
    for (size_t i = 0; i < link->modules.count; i++)
        emit_module(link, link->modules.items[i]);
}

static void check_assertion(Link *link, Module *module, const Assertion *assertion) {
    Source source = {module, assertion->position};
    Value value = link_evaluate(link, module, assertion->condition);
    bool is_moot = value.is_dropped || (value.fault && is_dropped(module, assertion->piece));
    if (is_moot || !value_is_sound(link, value, source) || value.number)
        return;
    const char *message = object_string(module->object, assertion->message);
    if (!*message)
        message = "assertion failed";
    if (assertion->is_error)
        link_error(link, source, "%s", message);
    else
        link_warning(link, "assertion", source, "%s", message);
}

void check_assertions(Link *link) {
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        for (size_t j = 0; j < module->object->assertions.count; j++)
            check_assertion(link, module, &module->object->assertions.items[j]);
    }
}

// Variables are loaded only if the source gives them a value.
static void put_given_bytes(const Link *link, const Block *block, Image *image) {
    const Module *module = block->module;
    for (PieceId id = block->first; id < block->end; id++)
        if (block_at(link, module, id) == block && piece_size(module, id) &&
            piece_has_bytes(&module->object->pieces.items[id]))
            image_put(image, (uint16_t)address_at(link, module, id),
                      block->bytes + module->spots[id].offset, piece_size(module, id));
}

void fill_image(const Link *link, Image *image) {
    for (size_t i = 0; i < link->blocks.count; i++) {
        const Block *block = &link->blocks.items[i];
        if (block->size && block_is_loaded(link, block))
            image_put(image, (uint16_t)block->address, block->bytes, block->size);
        else if (block->has_bytes)
            put_given_bytes(link, block, image);
    }
}
