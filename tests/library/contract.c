#include "tests/library/contract.h"

#include "tests/support/support.h"

#include "lib/base/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { SOURCE_LIMIT = 1 << 16 };

// The rest of the line that starts with `label`, or the empty string.
static const char *field(const char *source, const char *label, Arena *arena) {
    const char *found = strstr(source, arena_printf(arena, "\n; %s:", label));
    if (!found)
        return "";
    found = strchr(found, ':') + 1;
    return arena_string(arena, found, strcspn(found, "\n"));
}

// The registers named outright, and not on the right of an equals sign, in "A/X = the sum; Y = 0".
static unsigned registers_in(const char *text) {
    unsigned named = 0;
    bool naming = true;
    for (const char *at = text; *at; at++) {
        const char *letter = strchr("AXY", *at);
        if (*at == ';' || islower((unsigned char)*at) || *at == '=')
            naming = *at == ';';
        else if (letter && naming)
            named |= *at == 'A' ? NAMED_A : *at == 'X' ? NAMED_X : NAMED_Y;
    }
    return named;
}

// "12", "3 a key" or "12 + 3 a key".
static void read_figures(const char *text, unsigned *first, unsigned *second) {
    char *rest;
    *first = (unsigned)strtoul(text, &rest, 10);
    *second = strncmp(rest, " + ", 3) ? 0 : (unsigned)strtoul(rest + 3, NULL, 10);
    if (!strncmp(rest, " a ", 3)) {
        *second = *first;
        *first = 0;
    }
}

Contract contract_read(const char *routine) {
    Arena arena = {0};
    Buffer file = {0};
    Diag diag = {0};
    TestPath path = project_path(arena_printf(&arena, "lib/share/library/routines/%s.s", routine));
    assert_true(file_read(path.text, SOURCE_LIMIT, &file, NULL, &diag));
    const char *source = buffer_text(&file);
    Contract contract = {.results = registers_in(field(source, "Out", &arena)),
                         .lost = registers_in(field(source, "Lost", &arena))};
    read_figures(field(source, "Bytes", &arena), &contract.bytes, &contract.variable_bytes);
    read_figures(field(source, "Cycles", &arena), &contract.cycles, &contract.cycles_each);
    buffer_free(&file);
    arena_free(&arena);
    return contract;
}
