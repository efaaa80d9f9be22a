// --gc: drops the units that nothing can reach. A unit is reached by a reference to it, by code
// that runs on into it, by a reference that reaches across it (table+8, or end-table), or by an
// index or pointer that may go on into it. In doubt it is kept.
#include "link/ld/config/config.h"
#include "link/ld/gc/units.h"

static const Use as_place = {0, 1}, as_pointer = {ANY_DISTANCE, 1};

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

// The label of `stack: .res 64 / top:` belongs to what follows, but is there for what came before.
static bool may_mark_end(const Unit *unit, Value label) {
    return (!unit->first || unit->has_second_label) &&
           unit->offset == label.module->spots[label.label].offset;
}

// `table-1,x` and `.word target-1` do not use the byte before their label; `sta label-1` does.
static uint32_t first_reached(const Collector *gc, Value address, int64_t distance, Use use) {
    uint32_t own = address.module->units[address.label];
    const Unit *unit = &gc->units.items[own];
    if (use.spread && distance <= 0 && may_mark_end(unit, address) && unit->offset &&
        unit[-1].last == CONTENT_DATA)
        return unit[-1].table_first;
    if (distance >= (use.spread ? -1 : 0))
        return own;
    uint32_t first = unit_beside(gc, address, distance);
    return use.spread && first < unit->table_first ? unit->table_first : first;
}

// A guess at an index or pointer goes no further than the table, unless it reads code as data.
static uint32_t last_reached(const Collector *gc, Value address, int64_t distance, Use use) {
    uint32_t own = address.module->units[address.label];
    uint32_t sure = unit_beside(gc, address, distance + use.width - 1);
    uint32_t last = unit_beside(gc, address, distance + use.width - 1 + use.spread);
    const Unit *unit = &gc->units.items[sure > own ? sure : own];
    const Object *object = address.module->object;
    bool reads_code = use.spread == ANY_INDEX && !distance &&
                      address.label < object->pieces.count &&
                      piece_is_code(&object->pieces.items[address.label]);
    if (use.spread >= ANY_INDEX && !reads_code && last > unit->table_last)
        return unit->table_last;
    return last > own ? last : own;
}

static void keep_address(Collector *gc, Value address, Use use) {
    int64_t distance = distance_from_label(gc, address);
    keep_units(gc, first_reached(gc, address, distance, use),
               last_reached(gc, address, distance, use));
}

// The label and what lies between it and the address, if that is further on.
static void keep_label(Collector *gc, Value address) {
    uint32_t own = address.module->units[address.label];
    uint32_t last = unit_beside(gc, address, distance_from_label(gc, address));
    keep_units(gc, own, last > own ? last : own);
}

// True if the node is the distance between two labels in one block. `*-table` is a length, but
// `second-first` may as well be an index that leads to the second.
static bool keep_span(Collector *gc, Node node, const Node *operands, const Value *ends) {
    const Expr *exprs = node.module->object->exprs.items;
    if (exprs[node.id].op != EXPR_SUBTRACT || !ends[0].is_address || !ends[1].is_address ||
        block_at(gc->link, ends[0].module, ends[0].label) !=
            block_at(gc->link, ends[1].module, ends[1].label))
        return false;
    bool later = ends[0].label < ends[1].label;
    Value low = ends[!later], high = ends[later];
    uint32_t first = low.module->units[low.label], last = unit_beside(gc, high, -1);
    keep_units(gc, first, last > first ? last : first);
    if (exprs[operands[later].id].op != EXPR_PLACE &&
        gc->units.items[high.module->units[high.label]].first)
        keep_address(gc, high, as_pointer);
    return true;
}

// An address that goes into anything but another address, such as `<table`, makes a pointer.
static void visit(Collector *gc, Node node) {
    bool *is_visited = &gc->is_visited[node.module->first_expr + node.id];
    if (*is_visited)
        return;
    *is_visited = true;
    Value value = link_evaluate(gc->link, node.module, node.id), values[2] = {0};
    if (value.is_address)
        keep_label(gc, value);
    Node operands[2], inner[2];
    unsigned count = node_operands(node, operands);
    for (unsigned i = 0; i < count; i++)
        values[i] = link_evaluate(gc->link, operands[i].module, operands[i].id);
    bool is_span = keep_span(gc, node, operands, values);
    for (unsigned i = 0; i < count; i++) {
        if (values[i].is_address && !value.is_address && !is_span)
            keep_address(gc, values[i], as_pointer);
        if (!is_span || node_operands(operands[i], inner))
            vec_push(&gc->unvisited, operands[i]);
    }
}

static void keep_node(Collector *gc, Node node, Use use) {
    if (node.id == NO_EXPR)
        return;
    Value value = link_evaluate(gc->link, node.module, node.id);
    if (value.is_address)
        keep_address(gc, value, use);
    vec_push(&gc->unvisited, node);
    while (gc->unvisited.count)
        visit(gc, gc->unvisited.items[--gc->unvisited.count]);
}

static void keep_symbol(Collector *gc, Definition definition) {
    if (!definition.module)
        return;
    const Symbol *symbol = &definition.module->object->symbols.items[definition.symbol];
    if (symbol->kind == SYMBOL_LABEL)
        keep_address(gc, symbol_value(gc->link, definition), as_pointer);
    else
        keep_node(gc, (Node){definition.module, symbol->value}, as_pointer);
}

static void follow(Collector *gc, uint32_t id) {
    const Unit *unit = &gc->units.items[id];
    if (unit->runs_into != NO_INDEX)
        keep_units(gc, unit->runs_into, unit->runs_into);
    keep_units(gc, id - (id && unit[-1].is_tied_to_next), id + unit->is_tied_to_next);
    for (uint32_t i = unit->references; i != NO_INDEX; i = gc->references.items[i].next)
        keep_node(gc, gc->references.items[i].node, gc->references.items[i].use);
}

// What .org placed is there for its position, except for procedures after its start.
static void keep_fixed_roots(Collector *gc, const Block *block, uint32_t first, uint32_t last) {
    for (uint32_t id = first; id <= last; id++) {
        const Unit *unit = &gc->units.items[id];
        if (!unit->is_procedure || !unit->offset || block_runs_on(block))
            keep_units(gc, id, id);
    }
    keep_node(gc, (Node){block->module, block->section->address}, as_place);
}

// What is in a segment of its own, such as VECTORS, is there for its position. So is what has no
// label.
static void keep_block_roots(Collector *gc, uint32_t index) {
    const Block *block = &gc->link->blocks.items[index];
    uint32_t first = gc->first_unit[index], last = gc->first_unit[index + 1] - 1;
    if (!is_standard_segment(&gc->link->segments.items[block->segment]))
        keep_units(gc, first, last);
    if (block->is_fixed)
        keep_fixed_roots(gc, block, first, last);
    else if (first == last ? block->size : gc->units.items[first + 1].offset)
        keep_units(gc, first, first);
}

static void keep_module_roots(Collector *gc, Module *module) {
    const Object *object = module->object;
    for (size_t i = 0; i < object->arguments.count; i++)
        keep_node(gc, (Node){module, object->arguments.items[i].value}, as_pointer);
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        if (piece->kind == PIECE_PAD)
            keep_node(gc, (Node){module, piece->value}, as_place);
        // The labels under ca65's .org are plain numbers, so their uses cannot be seen.
        if (piece->kind == PIECE_RUNS_AT && piece->value != NO_INDEX)
            keep_units(gc, module->units[id], module->units[id]);
    }
    bool is_config = gc->link->config && gc->link->config->module == module;
    for (ExprId id = 0; is_config && id < object->exprs.count; id++)
        keep_node(gc, (Node){module, id}, as_pointer);
}

// An entry that is a plain number says nothing of which code it means, so all code stays.
static void keep_entry(Collector *gc) {
    Link *link = gc->link;
    keep_symbol(gc, link->entry_symbol);
    if (link->entry.module)
        keep_label(gc, label_value(link, link->entry.module, link->entry.label));
    else if (!link->entry_symbol.module || !symbol_value(link, link->entry_symbol).moves)
        for (uint32_t id = 0; id < gc->units.count; id++)
            if (gc->units.items[id].has_code)
                keep_units(gc, id, id);
}

static void keep_roots(Collector *gc) {
    Link *link = gc->link;
    keep_entry(gc);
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

static void explain_fixed_code(Link *link) {
    Value entry = link->entry_symbol.module ? symbol_value(link, link->entry_symbol) : link->entry;
    const Block *block = entry.is_address ? block_at(link, entry.module, entry.label) : NULL;
    if (!block || !block->is_fixed || link->dropped_bytes)
        return;
    for (size_t i = 0; i < block->module->object->scopes.count; i++)
        if (block->module->object->scopes.items[i].kind == SCOPE_PROCEDURE)
            return;
    link_warning(link, "gc-org", (Source){block->module, block->section->position},
                 "after .org, --gc drops only a .proc; to have it cut at every label, leave this "
                 "out and link with -S %X",
                 block->address);
}

void collect_garbage(Link *link) {
    Collector gc = {.link = link, .is_visited = memory_zeroed(link->expr_count, sizeof(bool))};
    measure_blocks(link);
    find_units(&gc);
    keep_roots(&gc);
    while (gc.newly_kept.count)
        follow(&gc, gc.newly_kept.items[--gc.newly_kept.count]);
    bool *keeps_later = memory_zeroed(link->blocks.count, sizeof(bool));
    for (size_t i = 0; i < link->modules.count; i++)
        drop_pieces(&gc, link->modules.items[i], keeps_later);
    survey_blocks(link);
    forget_values(link);
    explain_fixed_code(link);
    free(keeps_later);
    free(gc.first_unit);
    free(gc.is_visited);
    vec_free(&gc.units);
    vec_free(&gc.references);
    vec_free(&gc.newly_kept);
    vec_free(&gc.unvisited);
}
