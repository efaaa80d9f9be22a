// Breakpoints and watchpoints. They are kept here, not in the machine's memory, so the monitor's
// own breakpoints still work.
#pragma once

#include "emu/debug/expression.h"

enum { BREAK_CODE = 1 << 0, BREAK_READ = 1 << 1, BREAK_WRITE = 1 << 2 };

typedef struct {
    unsigned id;
    unsigned kind;         // BREAK_*
    AddressList addresses; // of code
    DebugPlace place;      // the line that was asked for; `file` is NO_INDEX if none was
    Span watched;          // of memory
    Expression condition;  // empty for none
    char *condition_text;  // or NULL
    uint32_t group;        // for an editor, which replaces a group at a time; 0 for none
} Breakpoint;

// Zeroed, it is empty.
typedef struct {
    VEC(Breakpoint) all;
    unsigned last_id;
    uint8_t kinds[IMAGE_SPACE]; // of those at each address
    bool any_watched;
} Breakpoints;

// Parses a condition into the breakpoint.
bool breakpoint_set_condition(Breakpoint *breakpoint, Scanner *scanner);
// Only for one that was never added.
void breakpoint_free(Breakpoint *breakpoint);

// Takes it over and gives it an id. The result is valid until the next change.
const Breakpoint *breakpoints_add(Breakpoints *breakpoints, const Machine *machine,
                                  Breakpoint breakpoint);
// False if there is none with that id.
bool breakpoints_remove(Breakpoints *breakpoints, const Machine *machine, unsigned id);
void breakpoints_remove_group(Breakpoints *breakpoints, const Machine *machine, uint32_t group);
void breakpoints_clear(Breakpoints *breakpoints);

// The breakpoint that stops the machine where it is, or NULL.
const Breakpoint *breakpoint_at_pc(const Breakpoints *breakpoints, const Machine *machine);
// The watchpoint that the step just taken has set off, or NULL.
const Breakpoint *breakpoint_for_step(const Breakpoints *breakpoints, const Machine *machine,
                                      const Step *step, Access *access);
