// Imports, exports and constructors.
#include "asm/assembler.h"

enum { USUAL_PRIORITY = 7, HIGHEST_PRIORITY = 32 };

bool read_size(Assembler *as, Size *size) {
    static const char *const names[] = {"zeropage", "zp",   "direct", "absolute", "abs", "near",
                                        "far",      "long", "dword",  "default",  NULL};
    static const Size sizes[] = {SIZE_BYTE, SIZE_BYTE, SIZE_BYTE, SIZE_WORD, SIZE_WORD,
                                 SIZE_WORD, SIZE_FAR,  SIZE_LONG, SIZE_LONG, SIZE_UNSTATED};
    int index = 0;
    if (!skip_token(as, T_COLON))
        return true;
    if (!read_keyword(as, names, &index))
        return false;
    *size = sizes[index];
    return true;
}

// In ca65 a name declared in a page-zero segment is taken to be in page zero itself.
static Size declared_size(const Assembler *as, Size stated) {
    return stated ? stated : as->ca65 ? segment_size(as) : SIZE_WORD;
}

static void import(Assembler *as, EntryId id, Token name, Size size, bool forced) {
    Entry *entry = entry_at(as, id);
    if (entry->kind == ENTRY_UNDEFINED && !(entry->flags & ENTRY_EXPORTED)) {
        entry_claim(as, entry->scope, entry->name, name.offset);
        entry->kind = ENTRY_IMPORT;
        entry->size = (uint8_t)declared_size(as, size);
    } else if (entry->kind != ENTRY_IMPORT) {
        error_at(as, here(as, name.offset),
                 "'%s' belongs to this file, so it cannot be imported; .global works both ways",
                 text_of(as, name.value));
    } else if (size == SIZE_BYTE) {
        entry->size = SIZE_BYTE;
    }
    entry->flags |= forced ? ENTRY_FORCED : 0;
}

static void export(Assembler *as, EntryId id, Token name) {
    Entry *entry = entry_at(as, id);
    if (entry->kind == ENTRY_IMPORT)
        error_at(as, here(as, name.offset), "'%s' is imported, so it cannot be exported",
                 text_of(as, name.value));
    else if (entry->kind == ENTRY_UNDEFINED)
        entry->position = here(as, name.offset);
    entry->flags |= ENTRY_EXPORTED | ENTRY_REFERENCED | ENTRY_NEEDED;
}

static void read_assignment(Assembler *as, Token name) {
    bool is_address = skip_token(as, T_ASSIGN);
    Value value;
    if (!is_address && !skip_token(as, T_EQUAL))
        return;
    read_value(as, &value);
    define_value(as, single_name((NameId)name.value, name.offset), value,
                 is_address ? ENTRY_IS_ADDRESS : 0);
}

static bool read_declaration(Assembler *as, Linkage linkage, Size size) {
    Token name = token_peek(as);
    if (!read_token(as, T_NAME) || !read_size(as, &size))
        return false;
    EntryId id = entry_in(as, as->symbols.scope, (NameId)name.value, name.offset);
    Entry *entry = entry_at(as, id);
    if (linkage == LINK_EXPORT) {
        export(as, id, name);
        read_assignment(as, name);
    } else if (linkage != LINK_GLOBAL) {
        import(as, id, name, size, linkage == LINK_FORCE_IMPORT);
    } else if (entry->kind != ENTRY_IMPORT) {
        if (entry->kind == ENTRY_UNDEFINED && !(entry->flags & (ENTRY_GLOBAL | ENTRY_EXPORTED)))
            entry->size = (uint8_t)declared_size(as, size);
        entry->flags |= ENTRY_GLOBAL;
    }
    return true;
}

void do_linkage(Assembler *as) {
    int argument = directive_argument(as);
    Size size = argument & LINK_ZERO_PAGE ? SIZE_BYTE : SIZE_UNSTATED;
    while (read_declaration(as, (Linkage)(argument & LINK_KIND_MASK), size) &&
           skip_token(as, T_COMMA))
        continue;
}

static bool read_constructor_type(Assembler *as, int64_t *type) {
    static const char *const names[] = {"constructor", "destructor", "interruptor"};
    Value value;
    for (*type = 0; *type < (int64_t)COUNT_OF(names); ++*type)
        if (token_spells(as, token_peek(as), names[*type]))
            return skip_token(as, T_NAME);
    return read_value(as, &value) &&
           demand_in_range(as, value, 0, CONSTRUCTOR_TYPES - 1, "a constructor's type", type);
}

void do_constructor(Assembler *as) {
    int64_t type = directive_argument(as), priority = USUAL_PRIORITY;
    Token name = token_peek(as);
    Value value;
    if (!read_token(as, T_NAME) ||
        (type == ANY_CONSTRUCTOR && !(read_token(as, T_COMMA) && read_constructor_type(as, &type))))
        return;
    if (skip_token(as, T_COMMA) && read_value(as, &value))
        demand_in_range(as, value, 1, HIGHEST_PRIORITY, "a priority", &priority);
    EntryId id = entry_in(as, as->symbols.scope, (NameId)name.value, name.offset);
    export(as, id, name);
    vec_push(&as->object.constructors, (Constructor){id, (uint32_t)type, (uint32_t)priority});
}
