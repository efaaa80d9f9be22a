// The functions behind the table of commands. Each reads its arguments from the interpreter's
// scanner, and fails with scan_fail.
#pragma once

#include "emu/debug/commands/commands.h"

typedef bool Handler(Interpreter *interpreter);

// The variant of run_move is a Move, with this added to go backwards.
enum { REVERSED = 0x100 };

// control.c
Handler run_move, run_again, run_who, run_type, run_reset, run_trace;
// stops.c. The variant of run_break is whether it is temporary, and of run_disable whether it does.
Handler run_break, run_until, run_watch, run_delete, run_disable, run_condition, run_ignore,
    run_breakpoints;
// inspect.c
Handler run_registers, run_print, run_echo, run_display, run_undisplay, run_set, run_disassemble,
    run_backtrace, run_frame, run_list, run_screen;
// memory.c
Handler run_memory, run_find, run_fill, run_checksum, run_compare, run_copy;

// arguments.c
// Takes `word` if it comes next and another operand follows, so that it can still be a symbol.
bool scan_keyword(Scanner *scanner, const char *word);
// The length of what comes next if that is all decimal digits, or else 0.
size_t scan_decimal_length(Scanner *scanner);
// A decimal number from 1 up. Leaves `count` alone at the end of the line.
bool scan_count(Scanner *scanner, uint64_t *count);
// ADDRESS, FIRST-LAST or FIRST..LAST. For one address, `is_range` is false and the span is that
// of the variable there, or one byte.
bool scan_span(Scanner *scanner, Span *span, bool *is_range);
// The same, but FIRST LAST in place of one address.
bool scan_range(Scanner *scanner, Span *span);
// Numbers and quoted text to the end of the line, at least one byte.
bool scan_bytes(Scanner *scanner, Radix radix, unsigned size, Buffer *bytes);
// The rest of the line, less any quotes round it.
void scan_text(Scanner *scanner, Buffer *text);
// The number of a line in `place->file`.
bool scan_line(Scanner *scanner, DebugPlace *place);
// FILE:LINE, or :LINE in the file of `near`. If neither comes next, `place->file` is NO_INDEX.
bool scan_place(Scanner *scanner, DebugPlace near, DebugPlace *place);
// Stores bytes, or none of them if any would not be in RAM.
bool store_bytes(Interpreter *interpreter, uint16_t address, const uint8_t *bytes, size_t count);
