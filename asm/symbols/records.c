// .struct, .union and .enum, and the lines inside them.
#include "asm/assembler.h"

static Nest *innermost(const Assembler *as) {
    return vec_last(&as->symbols.nests);
}

// Without a name, its members go on from those of the record around it.
void do_record(Assembler *as) {
    NestKind kind = (NestKind)directive_argument(as);
    Token name = token_peek(as);
    bool named = !ends_line(name) && read_token(as, T_NAME);
    Value next = number_value(0, 0);
    if (!named && kind != NEST_ENUM && as->symbols.in_record)
        next = innermost(as)->next;
    nest_open(as, kind, named ? (NameId)name.value : NO_NAME, name.offset)->next = next;
}

static void make_room(Assembler *as, EntryId member, int64_t size) {
    Nest *record = innermost(as);
    if (member) {
        entry_at(as, member)->extent = (uint32_t)size;
        entry_at(as, member)->flags |= ENTRY_HAS_SIZE;
    }
    if (record->kind == NEST_UNION) {
        record->total = size > record->total ? size : record->total;
    } else if (record->kind == NEST_STRUCT) {
        record->total += size;
        record->next.number += size;
    }
}

void do_end_record(Assembler *as) {
    Nest closed;
    if (nest_close(as, (NestKind)directive_argument(as), &closed) && as->symbols.in_record)
        make_room(as, closed.member, closed.total);
}

static DirectiveHandler *handler_of(Token token) {
    return token.kind == T_DIRECTIVE ? directives[token.value].run : NULL;
}

bool starts_member(const Assembler *as, Token token) {
    if (is_word(token) || token.kind == T_PREFIX)
        return !word_at(as, token.value)->macro;
    DirectiveHandler *handler = handler_of(token);
    return token.kind == T_DATA || handler == do_res || handler == do_tag || handler == do_org;
}

static void read_enum_member(Assembler *as, Token name) {
    Value value = innermost(as)->next;
    if (skip_token(as, T_EQUAL))
        read_value(as, &value);
    else if (!ends_line(token_peek(as)))
        nest_lacks_end(as);
    value.offset = name.offset & OFFSET_MASK;
    EntryId id = define_value(as, single_name((NameId)name.value, name.offset), value, 0);
    if (id && value.node)
        value.node = SYMBOL_NODE | id;
    innermost(as)->next = value_binary(as, EXPR_ADD, value, number_value(1, 0));
}

static int64_t read_count(Assembler *as) {
    Value value;
    int64_t count = 0;
    if (read_value(as, &value))
        demand_in_range(as, value, 0, SECTION_SIZE_LIMIT, "a count", &count);
    return count;
}

static int64_t unit_of(Token token) {
    int field = token.kind == T_DATA ? directives[token.value].argument : DATA_ASCIIZ;
    return field == DATA_SWAPPED ? 2 : field < FIELD_COUNT ? field_size((Field)field) : 0;
}

// Returns how many bytes the member takes.
static int64_t read_storage(Assembler *as, Token token) {
    if (unit_of(token))
        return unit_of(token) * (ends_line(token_peek(as)) ? 1 : read_count(as));
    if (handler_of(token) == do_res)
        return read_count(as);
    int64_t size = 0;
    if (handler_of(token) == do_tag) {
        demand_in_range(as, function_sizeof(as), 0, SECTION_SIZE_LIMIT, "a size", &size);
    } else if (handler_of(token) == do_org) {
        innermost(as)->next = number_value(read_count(as), 0);
    } else {
        token_unread(as, token);
        if (!ends_line(token) && !nest_lacks_end(as))
            fail_expected(as, "storage, such as .byte, .word, .res or .tag", token);
    }
    return size;
}

void read_member(Assembler *as) {
    Token token = as->parser.first;
    bool in_enum = innermost(as)->kind == NEST_ENUM;
    EntryId id = 0;
    if (token.kind != T_NAME && (in_enum || is_word(token) || token.kind == T_PREFIX)) {
        fail_expected(as, token_kind_name(T_NAME), token);
        return;
    }
    if (in_enum) {
        read_enum_member(as, token);
        return;
    }
    if (token.kind == T_NAME) {
        id = define_value(as, single_name((NameId)token.value, token.offset), innermost(as)->next,
                          0);
        skip_token(as, T_COLON);
        token = token_next(as);
    }
    if (handler_of(token) == do_record) {
        run_directive(as, number_value(token.value, token.offset));
        innermost(as)->member = id;
    } else {
        make_room(as, id, read_storage(as, token));
    }
}
