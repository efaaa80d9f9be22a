// Commands that run the program, say where it is to stop, or give it input.
#include "emu/debug/commands/handlers.h"
#include "emu/debug/describe.h"
#include "emu/session/key_text.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>

bool run_move(Interpreter *interpreter) {
    Debugger *debugger = interpreter->debugger;
    Scanner *scanner = &interpreter->scanner;
    int variant = interpreter->variant;
    Move move = variant & ~REVERSED;
    bool takes_count = move != MOVE_FINISH && variant != REVERSED + MOVE_CONTINUE;
    uint64_t count = 0;
    if ((takes_count && !scan_count(scanner, &count)) || !expect_end(scanner))
        return false;
    if (move == MOVE_FINISH && !debugger_can_finish(debugger))
        return scan_fail(scanner, "this is the outermost routine: nothing called it");
    debugger_move(debugger, move, variant & REVERSED ? BACKWARDS : FORWARDS, count ? count : 1);
    if (move == MOVE_CONTINUE && count)
        debugger->movement.cycle_limit = count;
    return true;
}

bool run_who(Interpreter *interpreter) {
    uint16_t address;
    scan_take(&interpreter->scanner, "wrote");
    if (!scan_address(&interpreter->scanner, &address, NULL) || !expect_end(&interpreter->scanner))
        return false;
    debugger_find_writer(interpreter->debugger, address);
    return true;
}

static void put_breakpoint(const SourceMap *map, const Breakpoint *breakpoint, Buffer *out) {
    static const char *const accesses[] = {[BREAK_READ] = "reads of",
                                           [BREAK_WRITE] = "writes to",
                                           [BREAK_READ | BREAK_WRITE] = "reads and writes of"};
    if (breakpoint->kind == BREAK_CODE) {
        uint16_t address = breakpoint->addresses.items[0];
        bool by_line = breakpoint->place.file != NO_INDEX;
        buffer_printf(out, "Breakpoint %u is on ", breakpoint->id);
        describe_location(map, address, by_line ? breakpoint->place : source_arrival(map, address),
                          out);
        if (breakpoint->addresses.count > 1)
            buffer_printf(out, " and %zu more", breakpoint->addresses.count - 1);
    } else {
        buffer_printf(out, "Watchpoint %u is on %s ", breakpoint->id, accesses[breakpoint->kind]);
        source_put_address(map, breakpoint->watched.first, out);
        if (breakpoint->watched.last > breakpoint->watched.first)
            buffer_printf(out, " to %04X", breakpoint->watched.last);
    }
    if (breakpoint->condition_text)
        buffer_printf(out, " if %s", breakpoint->condition_text);
    buffer_byte(out, '\n');
}

// Reads any condition, and adds the breakpoint if all is well.
static bool finish_breakpoint(Interpreter *interpreter, Breakpoint *breakpoint, bool ok) {
    Debugger *debugger = interpreter->debugger;
    Scanner *scanner = &interpreter->scanner;
    ok = ok && (!scan_take(scanner, "if") || breakpoint_set_condition(breakpoint, scanner)) &&
         expect_end(scanner);
    if (ok)
        put_breakpoint(debugger->map,
                       breakpoints_add(&debugger->breakpoints, scanner->machine, *breakpoint),
                       &interpreter->out);
    else
        breakpoint_free(breakpoint);
    return ok;
}

static bool scan_code_location(Interpreter *interpreter, Breakpoint *breakpoint) {
    Scanner *scanner = &interpreter->scanner;
    DebugPlace *place = &breakpoint->place;
    uint16_t address = scanner->machine->cpu.pc;
    if (!scan_place(scanner, interpreter->debugger->halt.place, place))
        return false;
    if (place->file != NO_INDEX) {
        uint32_t asked = place->line;
        place->line = source_bind_line(scanner->map, place->file, asked, &breakpoint->addresses);
        return place->line || scan_fail(scanner, "there is no code at or after line %u", asked);
    }
    Scanner ahead = *scanner;
    scan_take(scanner, "*");
    if (!scan_at_end(&ahead) && !scan_take(&ahead, "if") && !scan_address(scanner, &address, NULL))
        return false;
    vec_push(&breakpoint->addresses, address);
    return true;
}

bool run_break(Interpreter *interpreter) {
    Breakpoint breakpoint = {.kind = BREAK_CODE};
    return finish_breakpoint(interpreter, &breakpoint,
                             scan_code_location(interpreter, &breakpoint));
}

bool run_watch(Interpreter *interpreter) {
    Breakpoint breakpoint = {.kind = (unsigned)interpreter->variant};
    Scanner *scanner = &interpreter->scanner;
    bool is_range;
    // [count] would otherwise watch the address that count holds.
    unsigned size = scan_memory_size(scanner);
    bool ok = scan_span(scanner, &breakpoint.watched, &is_range);
    if (ok && size) {
        uint32_t last = breakpoint.watched.first + size - 1;
        breakpoint.watched.last = (uint16_t)(last < IMAGE_SPACE ? last : IMAGE_SPACE - 1);
        ok = scan_take(scanner, "]") || scan_expected(scanner, "']'");
    }
    return finish_breakpoint(interpreter, &breakpoint, ok);
}

bool run_delete(Interpreter *interpreter) {
    Breakpoints *breakpoints = &interpreter->debugger->breakpoints;
    Scanner *scanner = &interpreter->scanner;
    if (scan_at_end(scanner))
        breakpoints_clear(breakpoints);
    for (uint64_t id = 0; !scan_at_end(scanner);) {
        if (!scan_count(scanner, &id))
            return false;
        if (id > UINT_MAX || !breakpoints_remove(breakpoints, scanner->machine, (unsigned)id))
            return scan_fail(scanner, "there is no breakpoint %" PRIu64, id);
    }
    return true;
}

bool run_breakpoints(Interpreter *interpreter) {
    const Debugger *debugger = interpreter->debugger;
    if (!expect_end(&interpreter->scanner))
        return false;
    for (size_t i = 0; i < debugger->breakpoints.all.count; i++)
        put_breakpoint(debugger->map, &debugger->breakpoints.all.items[i], &interpreter->out);
    if (!debugger->breakpoints.all.count)
        buffer_puts(&interpreter->out, "There are no breakpoints\n");
    return true;
}

// The text of a Diag's only message.
static bool fail_as(Scanner *scanner, Diag *diag) {
    static const char marker[] = "error: ";
    const char *text = buffer_text(&diag->text), *cause = strstr(text, marker);
    cause = cause ? cause + strlen(marker) : text;
    return scan_fail(scanner, "%.*s", (int)strcspn(cause, "\n"), cause);
}

bool run_type(Interpreter *interpreter) {
    Scanner *scanner = &interpreter->scanner;
    Buffer text = {0}, keys = {0};
    Diag diag = {0};
    scan_text(scanner, &text);
    bool ok = text.size || scan_expected(scanner, "keys to type");
    if (ok && !machines[scanner->machine->kind].has_monitor)
        ok = scan_fail(scanner, "the flat machine has no keyboard");
    if (ok && !(key_text_parse(buffer_text(&text), "type", &keys, &diag) &&
                key_text_check(scanner->machine->keyboard, &keys, "type", false, &diag)))
        ok = fail_as(scanner, &diag);
    for (size_t i = 0; ok && i < keys.size; i++)
        debugger_change(interpreter->debugger, CHANGE_KEY, 0, keys.data[i]);
    buffer_free(&text);
    buffer_free(&keys);
    diag_free(&diag);
    return ok;
}

bool run_reset(Interpreter *interpreter) {
    if (!expect_end(&interpreter->scanner))
        return false;
    debugger_change(interpreter->debugger, CHANGE_RESET, 0, 0);
    interpreter->debugger->halt.reason = HALT_DONE;
    describe_halt(interpreter->debugger, &interpreter->out);
    return true;
}

bool interpreter_end_trace(Interpreter *interpreter) {
    FILE *file = interpreter->debugger->trace;
    bool failed = file && ferror(file);
    if (file && (fclose(file) || failed))
        failed = !scan_fail(&interpreter->scanner, "could not write all of the trace to %s",
                            interpreter->trace_path);
    free(interpreter->trace_path);
    interpreter->trace_path = NULL;
    interpreter->debugger->trace = NULL;
    return !failed;
}

static bool is_input(const Interpreter *interpreter, const char *path) {
    const DebugInfo *info = interpreter->debugger->map->info;
    for (size_t i = 0; i < info->files.count; i++)
        if (file_same(path, info->files.items[i].path))
            return true;
    for (size_t i = 0; i < interpreter->input_count; i++)
        if (interpreter->inputs[i] && file_same(path, interpreter->inputs[i]))
            return true;
    return false;
}

static bool begin_trace(Interpreter *interpreter, Buffer *path) {
    Scanner *scanner = &interpreter->scanner;
    if (interpreter->no_files)
        return scan_fail(scanner, "files cannot be written from here");
    if (is_input(interpreter, buffer_text(path)))
        return scan_fail(scanner, "the trace would replace %s, which is an input",
                         buffer_text(path));
    interpreter->debugger->trace = fopen(buffer_text(path), "w");
    if (!interpreter->debugger->trace)
        return scan_fail(scanner, "cannot write %s: %s", buffer_text(path), strerror(errno));
    interpreter->trace_path = (char *)path->data;
    *path = (Buffer){0};
    return true;
}

bool run_trace(Interpreter *interpreter) {
    Buffer path = {0};
    scan_text(&interpreter->scanner, &path);
    bool ok = (path.size || scan_expected(&interpreter->scanner, "a file name or 'off'")) &&
              interpreter_end_trace(interpreter) &&
              (!strcmp(buffer_text(&path), "off") || begin_trace(interpreter, &path));
    buffer_free(&path);
    return ok;
}
