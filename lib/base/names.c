#include "lib/base/names.h"

#include <string.h>

// FNV-1a, folded because the table uses only the low bits.
static uint32_t hash_of(const char *text, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)text[i]) * 16777619U;
    return hash ^ (hash >> 15);
}

// The slot that holds the string, or the free one where it belongs.
static uint32_t *slot_for(const Names *names, const char *text, size_t length, uint32_t hash) {
    for (size_t i = hash;; i++) {
        uint32_t *slot = &names->slots[i & (names->slot_count - 1)];
        if (!*slot)
            return slot;
        const Name *name = &names->all.items[*slot - 1];
        if (name->hash == hash && name->length == length && !memcmp(name->text, text, length))
            return slot;
    }
}

static void grow(Names *names) {
    free(names->slots);
    names->slot_count = names->slot_count ? names->slot_count * 4 : 256;
    names->slots = memory_zeroed(names->slot_count, sizeof *names->slots);
    for (uint32_t id = 0; id < names->all.count; id++) {
        const Name *name = &names->all.items[id];
        *slot_for(names, name->text, name->length, name->hash) = id + 1;
    }
}

NameId names_intern(Names *names, const char *text, size_t length) {
    if (names->all.count * 2 >= names->slot_count)
        grow(names);
    uint32_t hash = hash_of(text, length);
    uint32_t *slot = slot_for(names, text, length, hash);
    if (!*slot) {
        Name name = {arena_string(&names->texts, text, length), (uint32_t)length, hash};
        vec_push(&names->all, name);
        *slot = (uint32_t)names->all.count;
    }
    return *slot - 1;
}

NameId names_find(const Names *names, const char *text, size_t length) {
    return names->slots ? *slot_for(names, text, length, hash_of(text, length)) - 1 : NO_NAME;
}

void names_free(Names *names) {
    vec_free(&names->all);
    free(names->slots);
    arena_free(&names->texts);
    *names = (Names){0};
}
