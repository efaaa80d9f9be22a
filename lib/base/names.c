#include "lib/base/names.h"

#include <stdbool.h>
#include <string.h>

static inline uint64_t load(const char *text, size_t size) {
    uint64_t bytes = 0;
    memcpy(&bytes, text, size);
    return bytes;
}

// Every byte of a text of up to eight, in loads that may overlap; of a longer one, its last eight.
static inline uint64_t tail_of(const char *text, size_t length) {
    if (length >= 8)
        return load(text + length - 8, 8);
    if (length >= 4)
        return load(text, 4) | load(text + length - 4, 4) << 32;
    return length
               ? load(text, 1) | load(text + length / 2, 1) << 8 | load(text + length - 1, 1) << 16
               : 0;
}

static inline uint64_t mix(uint64_t hash) {
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

static inline uint32_t hash_of(const char *text, size_t length) {
    uint64_t hash = length;
    for (size_t at = 0; at + 8 < length; at += 8)
        hash = mix(hash ^ load(text + at, 8));
    return (uint32_t)mix(hash ^ tail_of(text, length));
}

static inline bool is_same(const char *first, const char *second, size_t length) {
    return length <= 8 ? tail_of(first, length) == tail_of(second, length)
                       : !memcmp(first, second, length);
}

// The slot that holds the string, or the free one where it belongs.
static inline uint32_t *slot_for(const Names *names, const char *text, size_t length,
                                 uint32_t hash) {
    for (size_t i = hash;; i++) {
        uint32_t *slot = &names->slots[i & (names->slot_count - 1)];
        if (!*slot)
            return slot;
        const Name *name = &names->all.items[*slot - 1];
        if (name->hash == hash && name->length == length && is_same(name->text, text, length))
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
