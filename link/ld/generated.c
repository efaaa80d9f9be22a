// The modules that the linker makes itself: names from the command line, the bounds of segments,
// and tables of constructors.
#include "link/ld/config/config.h"
#include "link/ld/link.h"

#include <string.h>

static const Position nowhere = {NO_INDEX, 0};

SymbolId add_symbol(Object *object, const char *name, Symbol symbol) {
    symbol.name = object_add_string(object, name, strlen(name));
    symbol.scope = NO_INDEX;
    vec_push(&object->symbols, symbol);
    return (SymbolId)object->symbols.count - 1;
}

static ExprId export_number(Object *object, const char *name, int64_t number) {
    ExprId value = object_add_expr(object, expr_number(number));
    add_symbol(
        object, name,
        (Symbol){
            .kind = SYMBOL_EQUATE, .flags = SYMBOL_EXPORTED, .value = value, .position = nowhere});
    return value;
}

void add_command_line_module(Link *link) {
    const LinkOptions *options = link->options;
    Object *object = own_object(link);
    for (size_t i = 0; i < options->defines.count; i++)
        export_number(object, options->defines.items[i].name, options->defines.items[i].value);
    for (size_t i = 0; i < options->forced_imports.count; i++)
        add_symbol(object, options->forced_imports.items[i],
                   (Symbol){.kind = SYMBOL_IMPORT, .flags = SYMBOL_FORCED, .position = nowhere});
    if (object->symbols.count)
        add_module(link, "the command line", object);
}

ExprId generate_symbol(Link *link, const char *owner, const char *suffix, bool only_if_used) {
    const char *name = arena_printf(&link->arena, "__%s_%s__", owner, suffix);
    if (only_if_used && !is_missing(link, name))
        return NO_EXPR;
    return export_number(link->generated, name, 0);
}

void set_generated(Link *link, ExprId id, int64_t value) {
    if (id == NO_EXPR)
        return;
    link->moved |= expr_number_value(&link->generated->exprs.items[id]) != value;
    link->generated->exprs.items[id] = expr_number(value);
}

void generate_segment_symbols(Link *link, Segment *segment, bool only_if_used) {
    segment->load_symbol = generate_symbol(link, segment->name, "LOAD", only_if_used);
    segment->run_symbol = generate_symbol(link, segment->name, "RUN", only_if_used);
    segment->size_symbol = generate_symbol(link, segment->name, "SIZE", only_if_used);
    segment->is_measured =
        (segment->load_symbol & segment->run_symbol & segment->size_symbol) != NO_EXPR;
}

void publish_segment(Link *link, const Segment *segment) {
    set_generated(link, segment->load_symbol, segment->load_address);
    set_generated(link, segment->run_symbol, segment->address);
    set_generated(link, segment->size_symbol, segment->size);
}

typedef struct {
    Definition routine;
    uint32_t priority;
} TableEntry;

typedef VEC(TableEntry) TableEntries;

// The generated module's import `symbol` stands for `routine`, which need not be exported.
typedef struct {
    SymbolId symbol;
    Definition routine;
} Binding;

typedef VEC(Binding) Bindings;

static int compare_entries(const void *first, const void *second) {
    const TableEntry *a = first, *b = second;
    if (a->priority != b->priority)
        return a->priority < b->priority ? -1 : 1;
    int by_name = strcmp(symbol_name(a->routine), symbol_name(b->routine));
    uint64_t a_order = a->routine.module->order, b_order = b->routine.module->order;
    return by_name ? by_name : (a_order > b_order) - (a_order < b_order);
}

static TableEntries sorted_entries(const Link *link, uint32_t type) {
    TableEntries entries = {0};
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        for (size_t j = 0; j < module->object->constructors.count; j++) {
            const Constructor *found = &module->object->constructors.items[j];
            if (found->type == type)
                vec_push(&entries, (TableEntry){{module, found->symbol}, found->priority});
        }
    }
    if (entries.count)
        qsort(entries.items, entries.count, sizeof(TableEntry), compare_entries);
    return entries;
}

static void add_piece(Object *object, PieceKind kind, size_t value) {
    vec_push(&object->pieces, (Piece){.kind = kind, .value = (uint32_t)value, .position = nowhere});
}

static void add_table_entry(Object *object, Definition routine, Bindings *bindings) {
    SymbolId import = add_symbol(object, symbol_name(routine),
                                 (Symbol){.kind = SYMBOL_IMPORT, .position = nowhere});
    if (routine.module->object->symbols.items[routine.symbol].kind != SYMBOL_IMPORT)
        vec_push(bindings, (Binding){import, routine});
    ExprId value = object_add_expr(object, (Expr){EXPR_SYMBOL, import, 0});
    vec_push(&object->fixups,
             (Fixup){(PieceId)object->pieces.count, 0, FIELD_WORD, value, nowhere});
    add_piece(object, PIECE_DATA, field_size(FIELD_WORD));
    buffer_u16(&object->bytes, 0);
}

static void start_table(Link *link, const ConstructorTable *table) {
    Object *object = link->generated;
    StringId segment = object_add_string(object, table->segment, strlen(table->segment));
    add_piece(object, PIECE_SECTION, object->sections.count);
    vec_push(&object->sections,
             (Section){.segment = segment, .address = NO_EXPR, .position = nowhere});
    add_symbol(object, table->label,
               (Symbol){.kind = SYMBOL_LABEL,
                        .flags = SYMBOL_EXPORTED,
                        .value = (PieceId)object->pieces.count,
                        .position = nowhere});
    intern_segment(link, table->segment);
}

// A table that nothing refers to costs no bytes.
static void add_table(Link *link, uint32_t type, const ConstructorTable *table,
                      Bindings *bindings) {
    bool is_used = table->label && is_missing(link, table->label);
    TableEntries entries = sorted_entries(link, type);
    if (table->count && (is_used || is_missing(link, table->count)))
        export_number(link->generated, table->count, (int64_t)entries.count);
    if (is_used)
        start_table(link, table);
    else if (entries.count && table->label && !link->config)
        link_warning(link, "unused-constructor", symbol_source(entries.items[0].routine),
                     "'%s' will not be called: nothing imports %s",
                     symbol_name(entries.items[0].routine), table->label);
    for (size_t i = 0; is_used && i < entries.count; i++) {
        size_t index = table->is_decreasing ? entries.count - 1 - i : i;
        add_table_entry(link->generated, entries.items[index].routine, bindings);
    }
    vec_free(&entries);
}

static void generate_for_machine(Link *link) {
    if (!any_missing(link))
        return;
    for (size_t i = 0; i < link->segments.count; i++)
        generate_segment_symbols(link, &link->segments.items[i], true);
}

void add_generated_module(Link *link) {
    static const ConstructorTable machine_tables[CONSTRUCTOR_TYPES] = {
        {.segment = "RODATA", .label = "__CONSTRUCTOR_TABLE__", .count = "__CONSTRUCTOR_COUNT__"},
        {.segment = "RODATA", .label = "__DESTRUCTOR_TABLE__", .count = "__DESTRUCTOR_COUNT__"},
        {.segment = "RODATA", .label = "__INTERRUPTOR_TABLE__", .count = "__INTERRUPTOR_COUNT__"},
    };
    const ConstructorTable *tables = link->config ? link->config->tables : machine_tables;
    Bindings bindings = {0};
    link->generated = own_object(link);
    for (uint32_t type = 0; type < CONSTRUCTOR_TYPES; type++)
        add_table(link, type, &tables[type], &bindings);
    if (link->config)
        config_generate_symbols(link);
    else
        generate_for_machine(link);
    Module *module = add_module(link, "the linker", link->generated);
    for (size_t i = 0; i < bindings.count; i++)
        module->definitions[bindings.items[i].symbol] = bindings.items[i].routine;
    vec_free(&bindings);
    add_blocks(link, module);
}
