// --gc: cuts each section into units at its labels, and drops the units that nothing can reach.
// A unit is reached by a reference to it, by code that runs on into it, or by a reference that
// reaches across it (table+8, or end-table).
#include "link/ld/code.h"
#include "link/ld/config/config.h"
#include "link/ld/link.h"

// How a reference uses its address; see code_reach.
typedef struct {
    Node node;
    unsigned reach;
    uint32_t next; // in the same unit, or NO_INDEX
} Reference;

// A block's units are numbered in a row.
typedef struct {
    uint32_t block, offset;
    uint32_t references;   // the first, or NO_INDEX
    uint32_t next_unkept;  // itself until it is kept; then somewhere later, to skip ahead
    uint32_t runs_into;    // or NO_INDEX
    int32_t ties_starting; // less those that end here
    bool is_tied_to_next, has_code, ends_running;
} Unit;

typedef struct {
    Link *link;
    VEC(Unit) units;
    VEC(Reference) references;
    uint32_t *first_unit; // by block, and one more
    bool *is_visited;     // by expression
    VEC(uint32_t) newly_kept;
    VEC(Node) unvisited;
} Collector;

static Unit *unit_at(const Collector *gc, const Module *module, PieceId label) {
    return &gc->units.items[module->units[label]];
}

// First pass: `units` counts within each block.
static void count_units(Collector *gc, Module *module) {
    const Object *object = module->object;
    Arena *arena = &gc->link->arena;
    module->units = arena_alloc(arena, (object->pieces.count + 1) * sizeof *module->units);
    module->dropped = arena_alloc(arena, (object->pieces.count + 1) * sizeof *module->dropped);
    for (size_t i = 0; i < object->symbols.count; i++) {
        const Symbol *symbol = &object->symbols.items[i];
        if (symbol->kind == SYMBOL_LABEL && symbol->flags & SYMBOL_STARTS_UNIT)
            module->units[symbol->value] = 1;
    }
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

static void add_reference(Collector *gc, Unit *unit, Node node, unsigned reach) {
    vec_push(&gc->references, (Reference){node, reach, unit->references});
    unit->references = (uint32_t)gc->references.count - 1;
}

static void describe_units(Collector *gc, Module *module) {
    const Object *object = module->object;
    uint8_t *reaches = memory_zeroed(object->pieces.count, 1);
    size_t used = 0;
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        Unit *unit = unit_at(gc, module, id);
        if (piece_is_code(piece)) {
            uint8_t opcode = code_first_byte(object, piece, used);
            unit->has_code = true;
            unit->ends_running = code_runs_on(piece, opcode);
            reaches[id] = (uint8_t)code_reach(piece, opcode);
        }
        if (piece->kind == PIECE_CHOICE)
            add_reference(gc, unit, (Node){module, object->choices.items[piece->value].operand},
                          reaches[id]);
        used += stored_size(piece);
    }
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Fixup *fixup = &object->fixups.items[i];
        add_reference(gc, unit_at(gc, module, fixup->piece), (Node){module, fixup->value},
                      reaches[fixup->piece]);
    }
    free(reaches);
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

// Code runs on through any data that follows it, as after `jsr print` and its text, and from one
// object's part of a segment into the next.
static void connect_units(Collector *gc, const Segment *segment) {
    Unit *running = NULL;
    for (size_t i = 0; i < segment->blocks.count; i++) {
        uint32_t block = segment->blocks.items[i];
        int32_t ties = 0;
        for (uint32_t id = gc->first_unit[block]; id < gc->first_unit[block + 1]; id++) {
            Unit *unit = &gc->units.items[id];
            ties += unit->ties_starting;
            unit->is_tied_to_next = ties > 0;
            if (gc->link->blocks.items[block].is_fixed)
                continue;
            if (running)
                running->runs_into = id;
            running = (unit->has_code ? unit->ends_running : running != NULL) ? unit : NULL;
        }
    }
}

static uint32_t next_unkept(Collector *gc, uint32_t id) {
    Unit *units = gc->units.items;
    while (units[id].next_unkept != id)
        id = units[id].next_unkept = units[units[id].next_unkept].next_unkept;
    return id;
}

static void keep_units(Collector *gc, uint32_t first, uint32_t last) {
    for (uint32_t id = next_unkept(gc, first); id <= last; id = next_unkept(gc, id)) {
        gc->units.items[id].next_unkept = id + 1;
        vec_push(&gc->newly_kept, id);
    }
}

// The unit that holds the byte `distance` from the label, or the nearest in the label's block.
static uint32_t unit_beside(const Collector *gc, Value label, int64_t distance) {
    Spot spot = label.module->spots[label.label];
    uint32_t low = gc->first_unit[spot.block], high = gc->first_unit[spot.block + 1];
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if ((int64_t)gc->units.items[middle].offset - spot.offset <= distance)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static int64_t distance_from_label(const Collector *gc, Value address) {
    int64_t label = address_at(gc->link, address.module, address.label);
    return (int32_t)((uint64_t)address.number - (uint64_t)label);
}

// `table-1,x` and `.word target-1` do not use the byte before their label; `sta label-1` does.
static void keep_address(Collector *gc, Value address, unsigned reach) {
    uint32_t own = address.module->units[address.label];
    int64_t distance = distance_from_label(gc, address);
    uint32_t first = distance < 0 && reach ? unit_beside(gc, address, distance) : own;
    uint32_t last = unit_beside(gc, address, distance + (reach ? reach - 1 : 0));
    keep_units(gc, first, last > own ? last : own);
}

// True if the node is the distance between two labels in one block.
static bool keep_span(Collector *gc, Node node, const Node *operands) {
    if (node.module->object->exprs.items[node.id].op != EXPR_SUBTRACT)
        return false;
    Value a = link_evaluate(gc->link, operands[0].module, operands[0].id);
    Value b = link_evaluate(gc->link, operands[1].module, operands[1].id);
    if (!a.is_address || !b.is_address ||
        block_at(gc->link, a.module, a.label) != block_at(gc->link, b.module, b.label))
        return false;
    Value low = a.label < b.label ? a : b, high = a.label < b.label ? b : a;
    uint32_t first = low.module->units[low.label], last = unit_beside(gc, high, -1);
    keep_units(gc, first, last > first ? last : first);
    return true;
}

static void visit(Collector *gc, Node node) {
    bool *is_visited = &gc->is_visited[node.module->first_expr + node.id];
    if (*is_visited)
        return;
    *is_visited = true;
    Value value = link_evaluate(gc->link, node.module, node.id);
    if (value.is_address)
        keep_address(gc, value, 0);
    Node operands[2], inner[2];
    unsigned count = node_operands(node, operands);
    bool is_span = keep_span(gc, node, operands);
    for (unsigned i = 0; i < count; i++)
        if (!is_span || node_operands(operands[i], inner))
            vec_push(&gc->unvisited, operands[i]);
}

static void keep_node(Collector *gc, Node node, unsigned reach) {
    if (node.id == NO_EXPR)
        return;
    Value value = link_evaluate(gc->link, node.module, node.id);
    if (value.is_address)
        keep_address(gc, value, reach);
    vec_push(&gc->unvisited, node);
    while (gc->unvisited.count)
        visit(gc, gc->unvisited.items[--gc->unvisited.count]);
}

static void keep_symbol(Collector *gc, Definition definition) {
    if (!definition.module)
        return;
    const Symbol *symbol = &definition.module->object->symbols.items[definition.symbol];
    if (symbol->kind == SYMBOL_LABEL)
        keep_address(gc, symbol_value(gc->link, definition), 0);
    else
        keep_node(gc, (Node){definition.module, symbol->value}, 0);
}

static void follow(Collector *gc, uint32_t id) {
    const Unit *unit = &gc->units.items[id];
    if (unit->runs_into != NO_INDEX)
        keep_units(gc, unit->runs_into, unit->runs_into);
    keep_units(gc, id - (id && unit[-1].is_tied_to_next), id + unit->is_tied_to_next);
    for (uint32_t i = unit->references; i != NO_INDEX; i = gc->references.items[i].next)
        keep_node(gc, gc->references.items[i].node, gc->references.items[i].reach);
}

// What .org placed, and what is in a segment of its own such as VECTORS, is there for its position.
// So is what has no label.
static void keep_block_roots(Collector *gc, uint32_t index) {
    const Block *block = &gc->link->blocks.items[index];
    uint32_t first = gc->first_unit[index], last = gc->first_unit[index + 1] - 1;
    if (block->is_fixed || !is_standard_segment(&gc->link->segments.items[block->segment]))
        keep_units(gc, first, last);
    else if (first == last ? block->size : gc->units.items[first + 1].offset)
        keep_units(gc, first, first);
    keep_node(gc, (Node){block->module, block->section->address}, 0);
}

static void keep_module_roots(Collector *gc, Module *module) {
    const Object *object = module->object;
    for (size_t i = 0; i < object->arguments.count; i++)
        keep_node(gc, (Node){module, object->arguments.items[i].value}, 0);
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        if (piece->kind == PIECE_PAD)
            keep_node(gc, (Node){module, piece->value}, 0);
        // The labels under ca65's .org are plain numbers, so their uses cannot be seen.
        if (piece->kind == PIECE_RUNS_AT && piece->value != NO_INDEX)
            keep_units(gc, module->units[id], module->units[id]);
    }
    bool is_config = gc->link->config && gc->link->config->module == module;
    for (ExprId id = 0; is_config && id < object->exprs.count; id++)
        keep_node(gc, (Node){module, id}, 0);
}

static void keep_roots(Collector *gc) {
    Link *link = gc->link;
    keep_symbol(gc, link->entry_symbol);
    if (link->entry.module)
        keep_address(gc, label_value(link, link->entry.module, link->entry.label), 0);
    for (size_t i = 0; i < link->globals.count; i++)
        if (link->globals.items[i].is_forced)
            keep_symbol(gc, link->globals.items[i].definition);
    for (uint32_t i = 0; i < link->blocks.count; i++)
        keep_block_roots(gc, i);
    for (size_t i = 0; i < link->modules.count; i++)
        keep_module_roots(gc, link->modules.items[i]);
}

// Padding belongs to what comes after it, so it stays if anything later in its block does.
static void drop_pieces(Collector *gc, Module *module, bool *keeps_later) {
    const Object *object = module->object;
    for (PieceId id = (PieceId)object->pieces.count + 1; id--;) {
        uint32_t unit = module->units[id];
        PieceKind kind = id < object->pieces.count ? object->pieces.items[id].kind : PIECE_SECTION;
        bool *later = &keeps_later[module->spots[id].block];
        bool is_kept = gc->units.items[unit].next_unkept != unit;
        *later |= is_kept;
        module->dropped[id] = kind == PIECE_ALIGN || kind == PIECE_PAD ? !*later : !is_kept;
        if (module->dropped[id] && kind != PIECE_SECTION)
            gc->link->dropped_bytes += piece_size(module, id);
    }
}

static void prepare(Collector *gc) {
    Link *link = gc->link;
    measure_blocks(link);
    make_units(gc);
    gc->is_visited = memory_zeroed(link->expr_count, sizeof(bool));
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        describe_units(gc, module);
        for (size_t j = 0; j < module->object->ties.count; j++)
            add_tie(gc, module, module->object->ties.items[j]);
    }
    for (size_t i = 0; i < link->segments.count; i++)
        connect_units(gc, &link->segments.items[i]);
}

void collect_garbage(Link *link) {
    Collector gc = {.link = link};
    prepare(&gc);
    keep_roots(&gc);
    while (gc.newly_kept.count)
        follow(&gc, gc.newly_kept.items[--gc.newly_kept.count]);
    bool *keeps_later = memory_zeroed(link->blocks.count, sizeof(bool));
    for (size_t i = 0; i < link->modules.count; i++)
        drop_pieces(&gc, link->modules.items[i], keeps_later);
    survey_blocks(link);
    forget_values(link);
    free(keeps_later);
    free(gc.first_unit);
    free(gc.is_visited);
    vec_free(&gc.units);
    vec_free(&gc.references);
    vec_free(&gc.newly_kept);
    vec_free(&gc.unvisited);
}
