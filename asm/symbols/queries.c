// What a source may ask about its own names.
#include "asm/assembler.h"

// ca65 would replace the name of a .define before it could be asked about.
static bool skip_define_name(Assembler *as) {
    Token token = token_raw(as);
    if (is_define(as, token) && !define_is_alias(as, (NameId)token.value))
        return true;
    stream_reread(as, token);
    return false;
}

bool read_is_defined(Assembler *as) {
    Path path;
    if (skip_define_name(as))
        return true;
    EntryId id = read_path(as, &path) ? path_find(as, path) : 0;
    uint8_t kind = entry_at(as, id)->kind;
    return id && kind != ENTRY_UNDEFINED && kind != ENTRY_IMPORT;
}

// ca65 overlooks uses from inside other scopes.
bool read_is_referenced(Assembler *as) {
    Path path;
    if (!read_path(as, &path))
        return false;
    EntryId id = path_find(as, path);
    const Entry *entry = entry_at(as, id);
    if (!as->ca65 && (!id || entry->kind == ENTRY_UNDEFINED) && path.path == NO_INDEX)
        return word_at(as, path.name)->flags & WORD_REFERENCED;
    return id && entry->flags & ENTRY_REFERENCED;
}

bool read_is_constant(Assembler *as) {
    Value value;
    as->parser.unevaluated++;
    read_value(as, &value);
    as->parser.unevaluated--;
    Outcome outcome = evaluate(as, value);
    return outcome_is_number(&outcome);
}

Value function_defined(Assembler *as) {
    return number_value(read_is_defined(as), 0);
}

Value function_referenced(Assembler *as) {
    return number_value(read_is_referenced(as), 0);
}

Value function_const(Assembler *as) {
    return number_value(read_is_constant(as), 0);
}

Value function_sizeof(Assembler *as) {
    Path path;
    return read_path(as, &path) ? path_size(as, path) : broken_value(0);
}

Value function_addrsize(Assembler *as) {
    Path path;
    EntryId id = read_path(as, &path) ? path_find(as, path) : 0;
    if (entry_at(as, id)->kind == ENTRY_EQUATE && !as->ca65)
        return number_value(size_so_far(as, node_value(SYMBOL_NODE | id, path.offset)), 0);
    return number_value(entry_at(as, id)->size, 0);
}

void do_refer_to(Assembler *as) {
    Path path;
    as->parser.unevaluated++;
    if (read_path(as, &path))
        path_value(as, path);
}
