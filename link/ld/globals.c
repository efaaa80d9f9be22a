// The names that modules share: who defines each, who uses it, and what to say if nobody defines
// it.
#include "lib/base/suggest.h"
#include "link/ld/link.h"

#include <string.h>

static NameId intern_global(Link *link, const char *name) {
    NameId id = names_intern(&link->global_names, name, strlen(name));
    if (id == link->globals.count)
        vec_push(&link->globals, (Global){0});
    return id;
}

Global *find_global(const Link *link, const char *name) {
    NameId id = names_find(&link->global_names, name, strlen(name));
    return id == NO_NAME ? NULL : &link->globals.items[id];
}

bool is_missing(const Link *link, const char *name) {
    const Global *global = find_global(link, name);
    return global && global->wanted_by.module && !global->definition.module;
}

void export_symbol(Link *link, Definition definition) {
    const char *name = symbol_name(definition);
    NameId id = intern_global(link, name);
    Definition *first = &link->globals.items[id].definition;
    if (!first->module) {
        *first = definition;
    } else if (!link->options->allow_duplicates) {
        link_error(link, symbol_source(definition), "'%s' is exported twice", name);
        link_note(link, symbol_source(*first), "it is also exported here");
    }
}

static Global *want(Link *link, const char *name, Definition asked_by) {
    NameId id = intern_global(link, name);
    Global *global = &link->globals.items[id];
    if (!global->wanted_by.module) {
        global->wanted_by = asked_by;
        vec_push(&link->wanted, id);
    }
    return global;
}

void force_import(Link *link, const char *name, Definition asked_by) {
    want(link, name, asked_by)->is_forced = true;
}

static void want_if_imported(Link *link, Module *module, SymbolId id) {
    Definition import = {module, id};
    if (module->object->symbols.items[id].kind == SYMBOL_IMPORT)
        want(link, symbol_name(import), import);
}

void register_symbols(Link *link, Module *module) {
    const Object *object = module->object;
    bool has_imports = false;
    for (SymbolId id = 0; id < object->symbols.count; id++) {
        const Symbol *symbol = &object->symbols.items[id];
        Definition own = {module, id};
        has_imports |= symbol->kind == SYMBOL_IMPORT;
        if (symbol->kind == SYMBOL_IMPORT && symbol->flags & SYMBOL_FORCED)
            force_import(link, symbol_name(own), own);
        else if (symbol_is_export(symbol))
            export_symbol(link, own);
    }
    if (!has_imports)
        return;
    module->definitions = arena_alloc(&link->arena, object->symbols.count * sizeof(Definition));
    for (size_t i = 0; i < object->exprs.count; i++)
        if (object->exprs.items[i].op == EXPR_SYMBOL)
            want_if_imported(link, module, object->exprs.items[i].left);
    for (size_t i = 0; i < object->constructors.count; i++)
        want_if_imported(link, module, object->constructors.items[i].symbol);
}

void bind_imports(Link *link, Module *module) {
    for (SymbolId id = 0; module->definitions && id < module->object->symbols.count; id++) {
        if (module->object->symbols.items[id].kind != SYMBOL_IMPORT ||
            module->definitions[id].module)
            continue;
        const Global *global = find_global(link, symbol_name((Definition){module, id}));
        if (global)
            module->definitions[id] = global->definition;
    }
}

static Definition find_unexported(const Link *link, const char *name) {
    for (size_t i = 0; i < link->modules.count; i++) {
        Module *module = link->modules.items[i];
        for (SymbolId id = 0; id < module->object->symbols.count; id++) {
            const Symbol *symbol = &module->object->symbols.items[id];
            if (symbol->kind != SYMBOL_IMPORT && symbol->scope == NO_INDEX &&
                !strcmp(object_string(module->object, symbol->name), name))
                return (Definition){module, id};
        }
    }
    return (Definition){0};
}

static const char *near_miss(const Link *link, const char *name) {
    Suggestion near = {.wanted = name};
    for (NameId id = 0; id < link->globals.count; id++)
        if (link->globals.items[id].definition.module)
            suggestion_offer(&near, names_text(&link->global_names, id));
    for (NameId id = 0; id < link->library_names.all.count; id++)
        suggestion_offer(&near, names_text(&link->library_names, id));
    for (const MonitorEntry *entry = monitor_entries; !link->config && entry->name; entry++)
        suggestion_offer(&near, entry->name);
    return near.best;
}

static void explain_undefined(Link *link, const char *name, Source use) {
    const char *include = link->config && !link->monitor ? NULL : include_defining(name);
    Definition hidden = include ? (Definition){0} : find_unexported(link, name);
    const char *near = include || hidden.module ? NULL : near_miss(link, name);
    if (include)
        link_error(link, use, "'%s' is not defined; in place of importing it, .include \"%s\"",
                   name, include);
    else if (near)
        link_error(link, use, "'%s' is not defined in any object; did you mean '%s'?", name, near);
    else
        link_error(link, use, "'%s' is %s", name,
                   hidden.module ? "not exported by any object" : "not defined in any object");
    if (hidden.module)
        link_note(link, symbol_source(hidden), "it is defined here; add '.export %s'", name);
}

static void report_missing(Link *link, const char *name, Source use) {
    NameId id = intern_global(link, name);
    Global *global = &link->globals.items[id];
    if (global->is_reported)
        return;
    global->is_reported = true;
    if (link->diag->errors < DIAG_MESSAGE_LIMIT)
        explain_undefined(link, name, use);
    else
        link_error(link, use, "'%s' is not defined", name);
}

void report_undefined(Link *link, Definition import, Source use) {
    report_missing(link, symbol_name(import), use);
}

static void check_use(Link *link, Module *module, ExprId id, Position position) {
    Value value = link_evaluate(link, module, id);
    if (value.fault == FAULT_UNDEFINED)
        value_is_sound(link, value, (Source){module, position});
}

static void check_uses(Link *link, Module *module) {
    const Object *object = module->object;
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Fixup *fixup = &object->fixups.items[i];
        if (!is_dropped(module, fixup->piece))
            check_use(link, module, fixup->value, fixup->position);
    }
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        if (piece->kind == PIECE_CHOICE && !is_dropped(module, id))
            check_use(link, module, object->choices.items[piece->value].operand,
                      object->choices.items[piece->value].position);
    }
}

// Each name gets one error: where it is first used if possible, or else where it is imported.
void check_undefined(Link *link) {
    if (!any_missing(link))
        return;
    for (size_t i = 0; i < link->modules.count; i++)
        check_uses(link, link->modules.items[i]);
    for (size_t i = 0; i < link->wanted.count; i++) {
        NameId id = link->wanted.items[i];
        const Global *global = &link->globals.items[id];
        if (!global->definition.module && (global->is_forced || !link->options->gc))
            report_missing(link, names_text(&link->global_names, id),
                           symbol_source(global->wanted_by));
    }
}

bool any_missing(const Link *link) {
    for (size_t i = 0; i < link->wanted.count; i++)
        if (!link->globals.items[link->wanted.items[i]].definition.module)
            return true;
    return false;
}
