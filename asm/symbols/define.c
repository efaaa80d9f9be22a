// Labels, constants and variables.
#include "asm/assembler.h"

static EntryId refuse_second(Assembler *as, const Entry *entry, uint32_t offset) {
    const char *name = text_of(as, entry->name);
    if (entry->kind == ENTRY_IMPORT)
        error_at(as, here(as, offset), "'%s' is imported, so it cannot be defined here", name);
    else if (entry->position.origin == NO_INDEX)
        error_at(as, here(as, offset), "'%s' is already defined on the command line", name);
    else
        error_at(as, here(as, offset), "'%s' is already defined", name);
    if (entry->position.origin != NO_INDEX)
        note_at(as, entry->position, "it was %s here",
                entry->kind == ENTRY_IMPORT ? "imported" : "first defined");
    return 0;
}

// A source may define a name that a standard include has, or else adding a name to one would break
// programs. The next pass leaves the standard definition out. `value` is NULL unless a number.
static bool takes_over(Assembler *as, const Entry *entry, uint32_t offset, const Value *value) {
    bool standard_first = is_built_in(as, entry->position);
    Word *word = word_at(as, entry->name);
    if (standard_first == is_built_in(as, here(as, offset)) || word->flags & WORD_TAKEN_OVER ||
        entry->scope != OUTERMOST_SCOPE || entry->flags & ENTRY_CHEAP ||
        !(standard_first ? entry->kind == ENTRY_NUMBER : value != NULL))
        return false;
    bool same = value && entry->kind == ENTRY_NUMBER && entry->number == value->number;
    word->flags |= WORD_TAKEN_OVER | (same ? 0 : WORD_CHANGED);
    return as->again = true;
}

static EntryId claim(Assembler *as, ScopeId scope, NameId name, uint32_t offset,
                     const Value *value) {
    EntryId id = entry_in(as, scope, name, offset);
    Entry *entry = entry_at(as, id);
    Word *word = word_at(as, name);
    if (word->flags & WORD_TAKEN_OVER && value && scope == OUTERMOST_SCOPE &&
        is_built_in(as, here(as, offset)))
        return 0;
    if (entry->kind != ENTRY_UNDEFINED)
        return takes_over(as, entry, offset, value) ? 0 : refuse_second(as, entry, offset);
    if (word->flags & WORD_CHANGED && scope == OUTERMOST_SCOPE)
        warning_at(as, "standard-name", here(as, offset),
                   "'%s' no longer means what the standard include says", text_of(as, name));
    entry->position = here(as, offset);
    if (entry->flags & ENTRY_CHEAP)
        offer_to_outer_run(as, id);
    note_shadow(as, scope, name);
    if (word->flags & WORD_LOOKS_HEX)
        tangerine_note_definition(as, name);
    return id;
}

EntryId entry_claim(Assembler *as, ScopeId scope, NameId name, uint32_t offset) {
    return claim(as, scope, name, offset, NULL);
}

static void set_value(Assembler *as, EntryId id, Value value) {
    Size size = as->ca65 || !value.node ? size_so_far(as, value) : SIZE_UNSTATED;
    Entry *entry = entry_at(as, id);
    entry->size = (uint8_t)size;
    entry->kind = value.node ? ENTRY_EQUATE : ENTRY_NUMBER;
    if (!value.node) {
        entry->number = value.number;
        return;
    }
    entry->node = value.node;
    entry->walk = 0;
    entry->outcome = NULL;
}

static void set_location(Assembler *as, Entry *entry, Location location) {
    as->code.last_labelled = location.piece;
    const Block *block = &as->code.blocks.items[location.block];
    const Segment *segment =
        &as->code.segments.items[as->code.sections.items[block->section].segment];
    entry->kind = ENTRY_LABEL;
    entry->size = (uint8_t)segment->size;
    entry->location = location;
}

void set_label(Assembler *as, EntryId id) {
    if (as->code.pretence.on)
        set_value(as, id, pc_value(as, 0));
    else
        set_location(as, entry_at(as, id), current_location(as));
    entry_at(as, id)->flags |= ENTRY_IS_ADDRESS;
}

EntryId define_label(Assembler *as, NameId name, uint32_t offset) {
    Symbols *symbols = &as->symbols;
    if (symbols->line_label)
        close_line_label(as);
    EntryId id = entry_claim(as, symbols->scope, name, offset);
    bool cheap = word_at(as, name)->kind == T_CHEAP;
    bool ordinary = !cheap && !(word_at(as, name)->flags & WORD_MACRO_LOCAL);
    if (!cheap)
        start_cheap_run(as);
    symbols->outer_run += ordinary && !in_expansion(as, here(as, offset));
    if (!id)
        return 0;
    set_label(as, id);
    if (ordinary && !symbols->open_procs)
        entry_at(as, id)->flags |= ENTRY_STARTS_UNIT;
    symbols->line_label = id;
    symbols->line_start = current_location(as);
    return id;
}

Value location_value(Assembler *as, Location location, uint32_t offset) {
    EntryId id = entry_add(as, NO_NAME, OUTERMOST_SCOPE, offset);
    set_location(as, entry_at(as, id), location);
    entry_at(as, id)->flags = ENTRY_HIDDEN;
    return node_value(SYMBOL_NODE | id, offset);
}

Value distance_value(Assembler *as, Location start, uint32_t offset) {
    Value end =
        location_value(as, section_end(as, as->code.blocks.items[start.block].section), offset);
    return value_binary(as, EXPR_SUBTRACT, end, location_value(as, start, offset));
}

void close_line_label(Assembler *as) {
    Location start = as->symbols.line_start;
    bool settled = start.block == as->code.block;
    uint32_t extent = settled ? as->code.offset - start.offset : distance_value(as, start, 0).node;
    Entry *entry = entry_at(as, as->symbols.line_label);
    entry->extent = extent;
    entry->flags |= settled ? ENTRY_HAS_SIZE : ENTRY_HAS_SIZE_NODE;
    as->symbols.line_label = 0;
}

// Expressions that name the variable's entry must keep the value it had, so it gets a new one.
static EntryId next_version(Assembler *as, EntryId id, Value value) {
    Entry old = *entry_at(as, id);
    if (old.kind == ENTRY_NUMBER && !value.node && !(old.flags & ENTRY_KEEPS_VALUE))
        return id;
    EntryId next = entry_add(as, old.name, old.scope, value.offset);
    entry_at(as, next)->flags = old.flags & (uint16_t)~ENTRY_KEEPS_VALUE;
    entry_at(as, next)->extent = old.extent;
    entry_at(as, id)->flags = ENTRY_HIDDEN;
    if (old.flags & ENTRY_CHEAP)
        return *symbols_slot(as, KEY_CHEAP, as->symbols.run, old.name) = next;
    return *symbols_slot(as, KEY_ENTRY, old.scope, old.name) = next;
}

// `n .set n + 1` in an inner scope, which ca65 refuses, counts on the outer variable.
static ScopeId scope_of_variable(Assembler *as, NameId name) {
    const Entry *outer = entry_at(as, entry_visible(as, as->symbols.scope, name, true));
    bool counts_on = outer->flags & ENTRY_VARIABLE && as->parser.reads_own_name;
    return counts_on ? outer->scope : as->symbols.scope;
}

static EntryId claim_variable(Assembler *as, ScopeId scope, Path path, Value value) {
    EntryId id = entry_in(as, scope, path.name, path.offset);
    if (entry_at(as, id)->flags & ENTRY_VARIABLE)
        return next_version(as, id, value);
    bool awaited = entry_at(as, id)->flags & ENTRY_REFERENCED;
    if ((id = entry_claim(as, scope, path.name, path.offset)) && awaited)
        entry_at(as, id)->flags |= ENTRY_KEEPS_VALUE;
    return id;
}

static ScopeId scope_to_define_in(Assembler *as, Path path, unsigned flags) {
    if (path.path == NO_INDEX)
        return flags & ENTRY_VARIABLE ? scope_of_variable(as, path.name) : as->symbols.scope;
    ScopeId scope = path_scope(as, path.path, as->symbols.scope);
    if (scope == NO_INDEX)
        error_at(as, here(as, path.offset), "the scope of '%s' does not exist yet",
                 path_text(as, path.path));
    return scope;
}

EntryId define_value(Assembler *as, Path path, Value value, unsigned flags) {
    ScopeId scope = scope_to_define_in(as, path, flags);
    if (scope == NO_INDEX)
        return 0;
    if (flags & ENTRY_VARIABLE && value.node) {
        Outcome outcome = evaluate(as, value);
        if (outcome_is_final(&outcome))
            value = number_value(outcome.number, value.offset);
    }
    EntryId id = flags & ENTRY_VARIABLE
                     ? claim_variable(as, scope, path, value)
                     : claim(as, scope, path.name, path.offset, value.node ? NULL : &value);
    if (!id)
        return 0;
    set_value(as, id, value);
    entry_at(as, id)->flags |= (uint16_t)flags;
    if (word_at(as, path.name)->kind != T_CHEAP)
        start_run_of(as, entry_at(as, id));
    return id;
}
