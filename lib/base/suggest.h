// Picks the near miss for "did you mean": offer every candidate, then read `best`.
#pragma once

#include <stddef.h>

// Start as `Suggestion s = {.wanted = name};`. Candidates must outlive it.
typedef struct {
    const char *wanted;
    const char *best; // NULL while nothing is close enough
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
