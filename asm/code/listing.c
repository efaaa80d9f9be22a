// The assembler's own listing: each source line with its offset and bytes. What the linker has yet
// to fill in shows as rr; tanld -l lists the finished program.
#include "asm/assembler.h"

#include <string.h>

enum { BYTES_IN_ROW = 4, USUAL_BYTE_LIMIT = 12, NO_BYTE = -1 };

typedef struct {
    Assembler *as;
    Buffer *out;
    uint32_t *printed; // for each origin, the offset of its next line
    uint32_t origin;
    size_t byte, hole;
    VEC(int) bytes; // of the current line, with NO_BYTE for those unknown
} Lister;

void listing_note_line(Assembler *as, uint32_t offset) {
    const Block *block = &as->code.blocks.items[as->code.block];
    const Pretence *pretence = &as->code.pretence;
    if (as->object.origins.items[as->stream.origin].kind >= ORIGIN_MACRO)
        return;
    ListedLine line = {here(as, offset),
                       (PieceId)as->object.pieces.count,
                       as->code.offset +
                           (pretence->on ? (uint32_t)pretence->shift : block->address),
                       !pretence->on && !block->exact,
                       as->listing.hidden <= 0,
                       as->listing.byte_limit ? as->listing.byte_limit : USUAL_BYTE_LIMIT};
    vec_push(&as->listing.lines, line);
}

void do_list(Assembler *as) {
    bool on = true;
    if (read_switch(as, &on))
        as->listing.hidden += on ? -1 : 1;
}

void do_list_bytes(Assembler *as) {
    Value value;
    int64_t limit = UINT32_MAX;
    if (token_spells(as, token_peek(as), "unlimited"))
        token_next(as);
    else if (read_value(as, &value))
        demand_in_range(as, value, BYTES_IN_ROW, 255, ".listbytes", &limit);
    as->listing.byte_limit = (unsigned)limit;
}

static bool is_left_to_linker(Lister *lister) {
    const Code *code = &lister->as->code;
    for (; lister->hole < code->holes.count; lister->hole++) {
        const Hole *hole = &code->holes.items[lister->hole];
        if (lister->byte < hole->byte + field_size(hole->fixup.field))
            return lister->byte >= hole->byte && !hole->is_filled;
    }
    return false;
}

static void gather_bytes(Lister *lister, const Piece *piece) {
    const Object *object = &lister->as->object;
    if (piece->kind == PIECE_CODE || piece->kind == PIECE_DATA) {
        for (uint32_t i = 0; i < piece->value; i++, lister->byte++) {
            int byte = is_left_to_linker(lister) ? NO_BYTE : object->bytes.data[lister->byte];
            vec_push(&lister->bytes, byte);
        }
    } else if (piece->kind == PIECE_CHOICE) {
        for (unsigned i = 0; i < object->choices.items[piece->value].long_form.size; i++)
            vec_push(&lister->bytes, NO_BYTE);
    } else if (piece->kind == PIECE_SPACE && piece->has_fill) {
        for (uint32_t i = 0; i < piece->value && i < BYTES_IN_ROW; i++)
            vec_push(&lister->bytes, piece->fill);
    }
}

static void put_row(Lister *lister, const ListedLine *line, size_t first) {
    buffer_printf(lister->out, "%04X%c ", line->address + (unsigned)first,
                  line->floats ? 'r' : ' ');
    for (size_t i = first; i < first + BYTES_IN_ROW; i++) {
        if (i < lister->bytes.count && lister->bytes.items[i] != NO_BYTE)
            buffer_printf(lister->out, "%02X ", (unsigned)lister->bytes.items[i]);
        else
            buffer_puts(lister->out, i < lister->bytes.count ? "rr " : "   ");
    }
}

// Lists the lines of the current origin up to the one with `offset` in it, which is `line`.
static void put_text(Lister *lister, size_t offset, const ListedLine *line, bool shown) {
    const Object *object = &lister->as->object;
    const Buffer *text = &object->files.items[object->origins.items[lister->origin].file].text;
    uint32_t *printed = &lister->printed[lister->origin];
    while (*printed <= offset && *printed < text->size) {
        const char *start = (const char *)text->data + *printed;
        size_t length = strcspn(start, "\n");
        *printed += (uint32_t)length + 1;
        if (!shown)
            continue;
        if (line && *printed > offset)
            put_row(lister, line, 0);
        else
            buffer_fill(lister->out, ' ', sizeof "0000r" + 3 * BYTES_IN_ROW);
        buffer_byte(lister->out, ' ');
        buffer_append(lister->out, start, length);
        buffer_end_row(lister->out);
    }
}

// Origins are numbered as they are opened, so one above `origin` that is still current has ended.
static void leave_includes(Lister *lister, uint32_t origin, bool shown) {
    const Object *object = &lister->as->object;
    while (lister->origin != NO_INDEX && lister->origin > origin) {
        const Origin *left = &object->origins.items[lister->origin];
        if (left->kind == ORIGIN_INCLUDE)
            put_text(lister, SIZE_MAX, NULL, shown);
        lister->origin = left->from.origin;
    }
    lister->origin = origin;
}

static void put_line(Lister *lister, const ListedLine *line, PieceId end) {
    lister->bytes.count = 0;
    for (PieceId id = line->piece; id < end; id++)
        gather_bytes(lister, &lister->as->object.pieces.items[id]);
    if (lister->bytes.count > line->byte_limit)
        lister->bytes.count = line->byte_limit;
    leave_includes(lister, line->position.origin, line->shown);
    put_text(lister, line->position.offset, line, line->shown);
    for (size_t first = BYTES_IN_ROW; line->shown && first < lister->bytes.count;
         first += BYTES_IN_ROW) {
        put_row(lister, line, first);
        buffer_end_row(lister->out);
    }
}

void listing_write(Assembler *as, Buffer *out) {
    Lister lister = {as, out, .printed = memory_zeroed(as->object.origins.count, sizeof(uint32_t))};
    const ListedLine *lines = as->listing.lines.items;
    size_t count = as->listing.lines.count;
    for (size_t i = 0; i < count; i++)
        put_line(&lister, &lines[i],
                 i + 1 < count ? lines[i + 1].piece : (PieceId)as->object.pieces.count);
    leave_includes(&lister, 0, as->listing.hidden <= 0);
    put_text(&lister, SIZE_MAX, NULL, as->listing.hidden <= 0);
    free(lister.printed);
    vec_free(&lister.bytes);
}
