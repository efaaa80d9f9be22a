// The debugger's expressions: the assembler's numbers and operators over symbols, registers and
// memory. They are parsed once, so that a breakpoint's condition is cheap to test.
#pragma once

#include "emu/debug/source_map.h"
#include "emu/machine/machine.h"

// The rest of a command line, and what its names mean.
typedef struct {
    const char *at;
    const char *mark; // where the part that is being read began, for messages
    const SourceMap *map;
    const Machine *machine;
    uint64_t start_cycle; // from which `cycles` counts
    Buffer *error;        // why the last parse failed
} Scanner;

// Both return false.
bool scan_fail(Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);
bool scan_expected(Scanner *scanner, const char *what);
// These skip blanks first.
bool scan_at_end(Scanner *scanner);
bool expect_end(Scanner *scanner);
// Takes `text` if it comes next, and is not just the start of a longer word.
bool scan_take(Scanner *scanner, const char *text);
// The length of the name or number that comes next.
size_t scan_word_length(Scanner *scanner);

typedef struct {
    uint8_t kind;
    int64_t value;
} Term;

// A zeroed Expression is empty.
typedef struct {
    VEC(Term) terms;    // in postfix order
    bool reads_machine; // or else it is constant
    DebugSymbol symbol; // the last that it names; `name` is NULL if there is none
} Expression;

// Numbers are decimal, but for one that an address or a byte of memory begins with.
typedef enum { FIRST_DECIMAL, FIRST_HEX } Radix;

// Takes as much as makes one expression. It must be freed, even after a failure.
bool expression_parse(Expression *expression, Scanner *scanner, Radix radix);
// False for a division by zero.
bool expression_value(const Expression *expression, const Machine *machine, int64_t *value);
void expression_free(Expression *expression);

static inline bool expression_is_symbol(const Expression *expression) {
    return expression->terms.count == 1 && expression->symbol.name;
}

// Parse and evaluate. `symbol`, if not NULL, gets the symbol that is the whole of it, or zeros.
bool scan_value(Scanner *scanner, Radix radix, int64_t *value, DebugSymbol *symbol);
bool scan_address(Scanner *scanner, uint16_t *address, DebugSymbol *symbol);
// Takes "[", "byte[", "word[" or "dword[", and returns how many bytes that reads; otherwise 0.
unsigned scan_memory_size(Scanner *scanner);

// Whether it is a label on RAM that is not code.
bool symbol_is_variable(const Scanner *scanner, const DebugSymbol *symbol);
// So many bytes, lowest first.
uint32_t peek_number(const Machine *machine, uint16_t address, unsigned size);
