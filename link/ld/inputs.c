// Reads objects and archives, and decides which members of the archives are needed.
#include "lib/base/file.h"
#include "lib/object/archive.h"
#include "link/ld/config/config.h"
#include "link/ld/link.h"

#include <string.h>

enum { INPUT_LIMIT = 256 << 20 };

typedef struct {
    const char *name;
    const Object *object;
    uint64_t order;
    bool is_linked;
} Member;

// The members of every archive so far.
typedef struct {
    VEC(Member) members;
    VEC(uint32_t) exporters; // by Link.library_names: the first member that exports it
} Shelf;

Object *own_object(Link *link) {
    Object *object = arena_alloc(&link->arena, sizeof *object);
    vec_push(&link->owned, object);
    return object;
}

Module *add_module(Link *link, const char *name, const Object *object) {
    Module *module = arena_alloc(&link->arena, sizeof *module);
    *module = (Module){.name = name, .object = object};
    vec_push(&link->modules, module);
    register_symbols(link, module);
    if (link->config)
        config_force_table_imports(link, module);
    return module;
}

// What people are likely to hand a linker by mistake.
static const char *mistaken_for_object(const Buffer *file, const char *name) {
    if (file->size >= 4 && (!memcmp(file->data, "Uzna", 4) || !memcmp(file->data, "naUz", 4)))
        return "this was made by cc65's tools; assemble its source with tanas --syntax ca65";
    const char *extension = path_extension(name);
    if (!strcasecmp(extension, ".s") || !strcasecmp(extension, ".asm"))
        return "this is not an object; assemble it with tanas first";
    return file->size ? NULL : "this is not an object: the file is empty";
}

// Takes over `file`. NULL after an error.
static const Object *read_object(Link *link, Buffer *file, const char *name) {
    const char *mistake =
        object_has_magic(file->data, file->size) ? NULL : mistaken_for_object(file, name);
    if (mistake) {
        diag_error(link->diag, &(Place){.file = name}, "%s", mistake);
        buffer_free(file);
        return NULL;
    }
    Object *object = own_object(link);
    return object_read(object, file, name, link->diag) ? object : NULL;
}

static void shelve_member(Link *link, Shelf *shelf, Member member) {
    for (size_t i = 0; i < member.object->symbols.count; i++) {
        const Symbol *symbol = &member.object->symbols.items[i];
        if (!(symbol->flags & SYMBOL_EXPORTED) || symbol->kind == SYMBOL_IMPORT)
            continue;
        const char *name = object_string(member.object, symbol->name);
        if (names_intern(&link->library_names, name, strlen(name)) == shelf->exporters.count)
            vec_push(&shelf->exporters, (uint32_t)shelf->members.count);
    }
    vec_push(&shelf->members, member);
}

static void shelve_archive(Link *link, Shelf *shelf, const uint8_t *data, size_t size,
                           const char *name, uint64_t order) {
    ArchiveMembers members = {0};
    bool ok = archive_read(data, size, name, &members, link->diag);
    for (size_t i = 0; i < members.count && ok; i++) {
        const ArchiveMember *found = &members.items[i];
        Member member = {.order = order + i};
        member.name = arena_printf(&link->arena, "%s(%.*s)", name, found->name_length, found->name);
        Buffer copy = {0}; // a member need not be aligned
        buffer_append(&copy, found->data, found->size);
        member.object = read_object(link, &copy, member.name);
        if (member.object)
            shelve_member(link, shelf, member);
    }
    vec_free(&members);
}

// Links the members that define missing names, then those that they need in turn.
static void search(Link *link, Shelf *shelf) {
    for (size_t i = 0; i < link->wanted.count; i++) {
        NameId wanted = link->wanted.items[i];
        if (link->globals.items[wanted].definition.module)
            continue;
        const Name *name = &link->global_names.all.items[wanted];
        NameId found = names_find(&link->library_names, name->text, name->length);
        if (found >= shelf->exporters.count)
            continue;
        Member *member = &shelf->members.items[shelf->exporters.items[found]];
        if (member->is_linked)
            continue;
        member->is_linked = true;
        Module *module = add_module(link, member->name, member->object);
        module->order = member->order;
        module->from_library = true;
    }
}

static void load_input(Link *link, Shelf *shelf, const LinkInput *input, uint64_t order) {
    const Object *object = input->object;
    Buffer file = {0};
    if (!object && file_read(input->name, INPUT_LIMIT, &file, NULL, link->diag)) {
        if (archive_has_magic(file.data, file.size)) {
            shelve_archive(link, shelf, file.data, file.size, input->name, order);
            search(link, shelf);
        } else {
            object = read_object(link, &file, input->name);
        }
    }
    buffer_free(&file);
    if (object)
        add_module(link, input->name, object)->order = order;
}

static int compare_modules(const void *first, const void *second) {
    const Module *a = *(const Module *const *)first, *b = *(const Module *const *)second;
    return (a->order > b->order) - (a->order < b->order);
}

static uint64_t input_order(size_t index) {
    return (uint64_t)(index + 1) << 32;
}

bool load_inputs(Link *link, const LinkInput *inputs, size_t count) {
    unsigned errors = link->diag->errors;
    size_t first = link->modules.count;
    Shelf shelf = {0};
    for (size_t i = 0; i < count; i++)
        load_input(link, &shelf, &inputs[i], input_order(i));
    search(link, &shelf);
    if (link->modules.count > first)
        qsort(link->modules.items + first, link->modules.count - first, sizeof(Module *),
              compare_modules);
    vec_free(&shelf.members);
    vec_free(&shelf.exporters);
    return link->diag->errors == errors;
}
