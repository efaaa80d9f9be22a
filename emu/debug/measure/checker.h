// Catches, as they happen, the faults that an emulator forgives and a real board does not.
// docs/testing.md lists them, and the correct idioms that must not be mistaken for them.
#pragma once

#include "emu/debug/call_stack.h"
#include "emu/debug/source_map.h"

// What a byte of page one was last written as.
typedef enum { HOLDS_STACK, HOLDS_VARIABLE, HOLDS_STACK_OVER_VARIABLE } PageOneUse;

typedef struct {
    const SourceMap *map;
    Diag *diag;
    uint16_t reported[IMAGE_SPACE]; // a bit for each kind of fault, by the instruction's address

    // Bits whose value is whatever power-on left, by unmirrored address.
    uint8_t undefined[IMAGE_SPACE];
    bool stored[IMAGE_SPACE]; // since the program was loaded
    uint8_t undefined_in_a;   // while a byte is on its way to or from the stack
    bool carry_is_undefined;
    uint16_t carry_source;
    uint8_t page_one[STACK_PAGE]; // PageOneUse
    uint8_t stack_top;
    bool in_data;
} Checker;

// Each fault is added to `diag` as an error, once for each instruction that commits it.
Checker *checker_new(const SourceMap *map, Diag *diag);
// Begins a run: all that RAM is known to hold is the program, and what the monitor has set.
void checker_restart(Checker *checker, const Machine *machine);
// For a byte that has been stored from outside the machine.
void checker_define(Checker *checker, uint16_t address);
// Looks at the step just taken. Returns whether it reported a fault.
bool checker_follow(Checker *checker, const Machine *machine, const CallStack *calls,
                    const Step *step);
