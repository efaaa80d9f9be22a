// Growable arrays. A zeroed VEC is empty. The macros evaluate `vec` more than once.
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define VEC(Type)                                                                                  \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

void *vec_grown(void *items, size_t *capacity, size_t needed, size_t item_size)
    __attribute__((returns_nonnull));

// Makes room for `extra` more items.
#define vec_reserve(vec, extra)                                                                    \
    ((vec)->count + (extra) > (vec)->capacity || !(vec)->items                                     \
         ? (void)((vec)->items = vec_grown((vec)->items, &(vec)->capacity, (vec)->count + (extra), \
                                           sizeof *(vec)->items))                                  \
         : (void)0)

// The item must not itself push to, or read the count of, the same vec.
#define vec_push(vec, ...) (vec_reserve(vec, 1), (void)((vec)->items[(vec)->count++] = __VA_ARGS__))
#define vec_last(vec) (&(vec)->items[(vec)->count - 1])
#define vec_free(vec) (free((vec)->items), (vec)->items = NULL, (vec)->count = (vec)->capacity = 0)
