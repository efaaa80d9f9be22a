// Commands that show the program's state, and `set`.
#include "emu/debug/commands/handlers.h"
#include "emu/debug/describe.h"
#include "emu/debug/registers.h"
#include "emu/session/screen.h"

#include <inttypes.h>

enum { LINES_BEFORE = 4, LINES_LISTED = 10, INSTRUCTIONS_LISTED = 8, BYTES_PRINTED = 8 };

bool run_registers(Interpreter *interpreter) {
    if (!expect_end(&interpreter->scanner))
        return false;
    registers_format(&interpreter->scanner.machine->cpu, &interpreter->out);
    buffer_byte(&interpreter->out, '\n');
    return true;
}

// A label's value is its address, but what is wanted is often its contents.
static void put_contents(const Scanner *scanner, const DebugSymbol *symbol, Buffer *out) {
    uint16_t address = (uint16_t)symbol->value;
    if (!symbol->name || symbol->kind != DEBUG_LABEL || address != symbol->value ||
        source_is_code(scanner->map, address) ||
        machine_region(scanner->machine, address) != REGION_RAM)
        return;
    buffer_printf(out, "$%04X, which holds", address);
    for (unsigned i = 0; !i || (i < symbol->size && i < BYTES_PRINTED); i++)
        buffer_printf(out, " $%02X", machine_peek(scanner->machine, (uint16_t)(address + i)));
    if (symbol->size > BYTES_PRINTED)
        buffer_puts(out, " ...");
}

bool run_print(Interpreter *interpreter) {
    Scanner *scanner = &interpreter->scanner;
    Buffer *out = &interpreter->out;
    DebugSymbol symbol;
    int64_t value;
    if (!scan_value(scanner, FIRST_DECIMAL, &value, &symbol) || !expect_end(scanner))
        return false;
    size_t start = out->size;
    put_contents(scanner, &symbol, out);
    if (out->size == start)
        describe_value(value, out);
    buffer_byte(out, '\n');
    return true;
}

static bool set_memory(Interpreter *interpreter, unsigned size) {
    Scanner *scanner = &interpreter->scanner;
    Buffer bytes = {0};
    uint16_t address;
    bool ok = scan_address(scanner, &address, NULL) &&
              (scan_take(scanner, "]") || scan_expected(scanner, "']'")) &&
              (scan_take(scanner, "=") || scan_expected(scanner, "'='")) &&
              scan_bytes(scanner, FIRST_DECIMAL, size, &bytes) &&
              store_bytes(interpreter, address, bytes.data, bytes.size);
    buffer_free(&bytes);
    return ok;
}

static bool set_register(Interpreter *interpreter, Register which) {
    Scanner *scanner = &interpreter->scanner;
    int64_t value;
    scan_take(scanner, "=");
    if (!scan_value(scanner, which == REG_PC ? FIRST_HEX : FIRST_DECIMAL, &value, NULL) ||
        !expect_end(scanner))
        return false;
    if (!fits_bits(value, registers[which].bits))
        return scan_fail(scanner, "%" PRId64 " does not fit in %s", value, registers[which].name);
    debugger_change(interpreter->debugger, CHANGE_REGISTER, (uint16_t)which, (uint16_t)value);
    return true;
}

bool run_set(Interpreter *interpreter) {
    Scanner *scanner = &interpreter->scanner;
    unsigned size = scan_memory_size(scanner);
    if (size)
        return set_memory(interpreter, size);
    for (Register which = 0; which < REG_COUNT; which++)
        if (scan_take(scanner, registers[which].name))
            return set_register(interpreter, which);
    return scan_expected(scanner, "a register, a flag, [ADDRESS] or word[ADDRESS]");
}

static void list_instruction(Interpreter *interpreter, const Instruction *instruction) {
    const SourceMap *map = interpreter->debugger->map;
    Buffer *out = &interpreter->out;
    const char *label = source_name_at(map, instruction->address);
    if (label)
        buffer_printf(out, "%s:\n", label);
    buffer_puts(out, instruction->address == interpreter->scanner.machine->cpu.pc ? "> " : "  ");
    describe_listed_instruction(map, instruction, out);
    buffer_byte(out, '\n');
}

bool run_disassemble(Interpreter *interpreter) {
    Scanner *scanner = &interpreter->scanner;
    Span span = {.first = scanner->machine->cpu.pc};
    uint64_t count = INSTRUCTIONS_LISTED;
    bool is_range = false;
    if ((!scan_at_end(scanner) && !scan_span(scanner, &span, &is_range)) ||
        (!is_range && !scan_count(scanner, &count)) || !expect_end(scanner))
        return false;
    for (uint32_t at = span.first; is_range ? at <= span.last : at < IMAGE_SPACE && count--;) {
        Instruction instruction = peek_instruction(scanner->machine, (uint16_t)at);
        list_instruction(interpreter, &instruction);
        at += instruction.length;
    }
    return true;
}

bool run_backtrace(Interpreter *interpreter) {
    if (!expect_end(&interpreter->scanner))
        return false;
    Backtrace backtrace = backtrace_make(interpreter->debugger);
    for (size_t i = 0; i < backtrace.levels.count; i++) {
        const Level *level = &backtrace.levels.items[i];
        buffer_printf(&interpreter->out, "#%zu  %s%s, ", i, level->is_macro ? "macro " : "",
                      level->name);
        describe_location(interpreter->debugger->map, level->address, level->place,
                          &interpreter->out);
        buffer_byte(&interpreter->out, '\n');
    }
    backtrace_free(&backtrace);
    return true;
}

// The line at which the program is stopped, or from which it called the ROM.
static DebugPlace current_place(const Debugger *debugger) {
    const Machine *machine = debugger->session->machine;
    uint16_t origin = call_stack_origin(&debugger->timeline.calls, machine, machine->cpu.pc, NULL);
    return origin == machine->cpu.pc ? debugger->halt.place
                                     : source_line_to_show(debugger->map, origin);
}

static bool scan_listed_place(Scanner *scanner, DebugPlace current, DebugPlace *place) {
    uint16_t address;
    if (!scan_place(scanner, current, place))
        return false;
    if (place->file == NO_INDEX && scan_at_end(scanner)) {
        *place = current;
    } else if (place->file == NO_INDEX) {
        if (!scan_address(scanner, &address, NULL))
            return false;
        *place = source_arrival(scanner->map, address);
    }
    return place->file != NO_INDEX ||
           scan_fail(scanner, "there is no source for that; 'disassemble' shows the code");
}

bool run_list(Interpreter *interpreter) {
    Scanner *scanner = &interpreter->scanner;
    DebugPlace current = current_place(interpreter->debugger), place;
    if (!scan_listed_place(scanner, current, &place) || !expect_end(scanner))
        return false;
    place.line = place.line > LINES_BEFORE ? place.line - LINES_BEFORE : 1;
    for (int i = 0; i < LINES_LISTED && source_place(scanner->map, place).text; i++, place.line++)
        describe_source_line(scanner->map, place,
                             place.file == current.file && place.line == current.line,
                             &interpreter->out);
    return true;
}

bool run_screen(Interpreter *interpreter) {
    if (!expect_end(&interpreter->scanner))
        return false;
    screen_text(interpreter->scanner.machine, &interpreter->out);
    return true;
}
