// Cuts each section into units at its labels, and finds how one leads on to the next.
#include "link/ld/gc/units.h"

#include "link/ld/code.h"

#include <string.h>

static Unit *unit_at(const Collector *gc, const Module *module, PieceId label) {
    return &gc->units.items[module->units[label]];
}

static bool starts_unit(const Symbol *symbol) {
    return symbol->kind == SYMBOL_LABEL && symbol->flags & SYMBOL_STARTS_UNIT;
}

// First pass: `units` counts within each block.
static void count_units(Collector *gc, Module *module) {
    const Object *object = module->object;
    Arena *arena = &gc->link->arena;
    module->units = arena_alloc(arena, (object->pieces.count + 1) * sizeof *module->units);
    module->dropped = arena_alloc(arena, (object->pieces.count + 1) * sizeof *module->dropped);
    for (size_t i = 0; i < object->symbols.count; i++)
        if (starts_unit(&object->symbols.items[i]))
            module->units[object->symbols.items[i].value] = 1;
    for (PieceId id = 0; id <= object->pieces.count; id++) {
        uint32_t *count = &gc->first_unit[module->spots[id].block + 1];
        module->units[id] = *count += module->units[id];
    }
}

static void make_units(Collector *gc) {
    const Link *link = gc->link;
    gc->first_unit = memory_zeroed(link->blocks.count + 1, sizeof *gc->first_unit);
    for (size_t i = 0; i < link->modules.count; i++)
        count_units(gc, link->modules.items[i]);
    for (uint32_t block = 0; block <= link->blocks.count; block++) {
        uint32_t count = block < link->blocks.count ? gc->first_unit[block + 1] + 1 : 1;
        for (uint32_t i = 0; i < count; i++) {
            Unit unit = {.block = block,
                         .references = NO_INDEX,
                         .next_unkept = (uint32_t)gc->units.count,
                         .runs_into = NO_INDEX};
            vec_push(&gc->units, unit);
        }
        if (block < link->blocks.count)
            gc->first_unit[block + 1] = (uint32_t)gc->units.count;
    }
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        for (PieceId id = (PieceId)module->object->pieces.count + 1; id--;) {
            module->units[id] += gc->first_unit[module->spots[id].block];
            unit_at(gc, module, id)->offset = module->spots[id].offset;
        }
    }
}

static void add_reference(Collector *gc, Unit *unit, Node node, Use use) {
    vec_push(&gc->references, (Reference){node, use, unit->references});
    unit->references = (uint32_t)gc->references.count - 1;
}

// Only the source tells a string from a table of numbers.
static bool is_text(const Object *object, const Piece *piece) {
    const char *statement = statement_at(object, piece->position);
    return statement[strcspn(statement, "\";\n")] == '"';
}

// `at` is where the piece's bytes are in Object.bytes.
static void add_content(Unit *unit, const Object *object, const Piece *piece, size_t at) {
    Content content = CONTENT_DATA;
    if (piece_is_code(piece)) {
        uint8_t opcode = code_first_byte(object, piece, at);
        content = code_is_jump(piece, opcode) ? CONTENT_JUMP : CONTENT_CODE;
        unit->has_code = true;
        unit->ends_running = code_runs_on(piece, opcode);
    }
    bool is_data = piece->kind == PIECE_DATA && piece->value;
    unit->has_text = is_data && (unit->has_text || is_text(object, piece));
    unit->ends_in_zero = is_data && !object->bytes.data[at + piece->value - 1];
    unit->first = unit->first ? unit->first : (uint8_t)content;
    unit->last = (uint8_t)content;
}

static void describe_pieces(Collector *gc, Module *module) {
    const Object *object = module->object;
    Use *uses = find_uses(gc->link, module);
    size_t used = 0;
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        Unit *unit = unit_at(gc, module, id);
        if (piece->kind != PIECE_SECTION && piece->kind != PIECE_RUNS_AT)
            add_content(unit, object, piece, used);
        if (piece->kind == PIECE_CHOICE)
            add_reference(gc, unit, (Node){module, object->choices.items[piece->value].operand},
                          uses[id]);
        used += stored_size(piece);
    }
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Fixup *fixup = &object->fixups.items[i];
        Unit *unit = unit_at(gc, module, fixup->piece);
        add_reference(gc, unit, (Node){module, fixup->value}, uses[fixup->piece]);
        unit->ends_in_zero &= piece_is_code(&object->pieces.items[fixup->piece]);
    }
    free(uses);
}

static void set_apart(Collector *gc, const Module *module, PieceId label) {
    Unit *unit = unit_at(gc, module, label);
    unit->is_apart |= unit->offset == module->spots[label].offset;
}

// What follows padding is there for its position.
static void describe_procedure(Collector *gc, const Module *module, const Scope *scope) {
    set_apart(gc, module, scope->first);
    set_apart(gc, module, scope->end);
    Unit *unit = unit_at(gc, module, scope->first);
    uint32_t end =
        unit[1].block == unit->block ? unit[1].offset : gc->link->blocks.items[unit->block].size;
    PieceKind before =
        scope->first ? module->object->pieces.items[scope->first - 1].kind : PIECE_SECTION;
    unit->is_procedure |= unit->offset == module->spots[scope->first].offset &&
                          end == module->spots[scope->end].offset && before != PIECE_SPACE &&
                          before != PIECE_PAD && before != PIECE_ALIGN;
}

static void describe_names(Collector *gc, const Module *module) {
    const Object *object = module->object;
    for (size_t i = 0; i < object->symbols.count; i++) {
        const Symbol *symbol = &object->symbols.items[i];
        if (!starts_unit(symbol))
            continue;
        Unit *unit = unit_at(gc, module, symbol->value);
        unit->has_second_label = unit->has_label;
        unit->has_label = true;
    }
    for (size_t i = 0; i < object->scopes.count; i++)
        if (object->scopes.items[i].kind == SCOPE_PROCEDURE)
            describe_procedure(gc, module, &object->scopes.items[i]);
}

// A label that only marks the end of something belongs to the next unit, which it does not need.
// But the target of a branch is needed.
static void add_tie(Collector *gc, const Module *module, Tie tie) {
    PieceId low = tie.first < tie.last ? tie.first : tie.last, high = tie.first + tie.last - low;
    Unit *first = unit_at(gc, module, low), *last = unit_at(gc, module, high);
    if (last > first && last->offset == module->spots[high].offset && !last->has_code)
        last--;
    if (first->block == last->block) {
        first->ties_starting++;
        last->ties_starting--;
    }
}

// Code runs on through any data that follows it, as after `jsr print` and its text. `running` is
// the unit that runs into the block, or NULL; returns the one that runs out of it.
static Unit *connect_block(Collector *gc, uint32_t block, Unit *running) {
    int32_t ties = 0;
    for (uint32_t id = gc->first_unit[block]; id < gc->first_unit[block + 1]; id++) {
        Unit *unit = &gc->units.items[id];
        ties += unit->ties_starting;
        unit->is_tied_to_next = ties > 0;
        if (running)
            running->runs_into = id;
        running = (unit->has_code ? unit->ends_running : running != NULL) ? unit : NULL;
    }
    return running;
}

static void connect_units(Collector *gc, const Segment *segment) {
    Unit *running = NULL;
    for (size_t i = 0; i < segment->blocks.count; i++) {
        uint32_t block = segment->blocks.items[i];
        if (gc->link->blocks.items[block].is_fixed)
            connect_block(gc, block, NULL);
        else
            running = connect_block(gc, block, running);
    }
}

// Data may go on into more data unless it is a finished string, and a row of jumps is a table too.
static bool may_continue(const Unit *unit, const Unit *next) {
    if (next->block != unit->block || next->is_apart || (unit->has_text && unit->ends_in_zero))
        return false;
    if (unit->first == CONTENT_JUMP && unit->last == CONTENT_JUMP)
        return next->first == CONTENT_JUMP;
    return unit->last <= CONTENT_DATA && next->first <= CONTENT_DATA;
}

static void find_tables(Collector *gc) {
    Unit *units = gc->units.items;
    for (uint32_t first = 0, id = 0; id + 1 < gc->units.count; id++) {
        units[id].table_first = first;
        if (!may_continue(&units[id], &units[id + 1]))
            while (first <= id)
                units[first++].table_last = id;
    }
}

void find_units(Collector *gc) {
    const Link *link = gc->link;
    make_units(gc);
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        describe_pieces(gc, module);
        describe_names(gc, module);
        for (size_t j = 0; j < module->object->ties.count; j++)
            add_tie(gc, module, module->object->ties.items[j]);
    }
    for (size_t i = 0; i < link->segments.count; i++)
        connect_units(gc, &link->segments.items[i]);
    find_tables(gc);
}
