#include "link/load/sheet_items.h"

#include "lib/keys/keypad.h"

#include <string.h>

const char *sheet_keep(Sheet *sheet, Buffer *text) {
    const char *copy = arena_string(&sheet->arena, buffer_text(text), text->size);
    buffer_free(text);
    return copy;
}

void sheet_add_heading(Sheet *sheet, const char *text) {
    vec_push(&sheet->items, (SheetItem){.kind = ITEM_HEADING, .text = text});
}

void sheet_add_text(Sheet *sheet, const char *format, ...) {
    Buffer text = {0};
    va_list args;
    va_start(args, format);
    buffer_vprintf(&text, format, args);
    va_end(args);
    vec_push(&sheet->items, (SheetItem){.kind = ITEM_TEXT, .text = sheet_keep(sheet, &text)});
}

SheetItem *sheet_add_command(Sheet *sheet, const char *title, const char *keys, size_t line_count) {
    SheetLine *lines = arena_alloc(&sheet->arena, line_count * sizeof *lines);
    vec_push(&sheet->items,
             (SheetItem){ITEM_COMMAND, title, {{keys, NULL}}, 1, lines, line_count, false});
    return vec_last(&sheet->items);
}

static const char *byte_text(Sheet *sheet, int byte) {
    return byte == UNKNOWN_BYTE ? ".." : arena_printf(&sheet->arena, "%02X", byte);
}

static const char *step_keys(Sheet *sheet, const Plan *plan, const PlanStep *step) {
    Buffer keys = {0};
    plan_step_keys(plan, step, &keys);
    return sheet_keep(sheet, &keys);
}

// What M has printed when it offers the byte that `step` deals with. The monitor leaves an address
// as it was typed, and prints its own with four digits.
static const char *prompt_for(Sheet *sheet, const PlanStep *step) {
    return arena_printf(&sheet->arena, "M%0*X,%s,", step[-1].kind == TYPE_OPEN ? 1 : 4,
                        step->address, byte_text(sheet, step->before));
}

static const char *screen_after(Sheet *sheet, const PlanStep *step, const char *keys) {
    int typed = (int)strlen(keys) - 1;
    if (step->kind == TYPE_OPEN || step->end == KEY_LF)
        return prompt_for(sheet, step + 1);
    return arena_printf(&sheet->arena, "%s%.*s",
                        step->kind == TYPE_COPY ? "" : prompt_for(sheet, step), typed, keys);
}

// Rows of bytes end at multiples of eight, so the address to look for always ends in 0 or 8.
static bool ends_row(const PlanStep *step) {
    return step->end == KEY_CR || step->address % ROW_CELLS == ROW_CELLS - 1;
}

void sheet_add_rows(Sheet *sheet, const Plan *plan) {
    SheetItem row = {0};
    for (size_t i = 0; i < plan->steps.count; i++) {
        const PlanStep *step = &plan->steps.items[i];
        const char *keys = step_keys(sheet, plan, step);
        if (!row.cell_count)
            row = (SheetItem){ITEM_ROW, .text = arena_printf(&sheet->arena, "%04X", step->address)};
        row.cells[row.cell_count++] =
            (SheetCell){keys, step->kind == TYPE_PASS ? byte_text(sheet, step->before) : NULL};
        if (!ends_row(step))
            continue;
        SheetLine line = {screen_after(sheet, step, keys), NULL};
        row.lines = arena_copy(&sheet->arena, &line, sizeof line);
        row.line_count = 1;
        row.look_first = step->kind == TYPE_COPY;
        vec_push(&sheet->items, row);
        row.cell_count = 0;
    }
}

void sheet_add_l_command(Sheet *sheet, const char *title, const Image *image, unsigned first,
                         unsigned rows) {
    SheetItem *item =
        sheet_add_command(sheet, title, arena_printf(&sheet->arena, "L%X,%X\r", first, rows), rows);
    for (unsigned row = 0; row < rows; row++) {
        Buffer text = {0};
        unsigned address = first + row * L_ROW_BYTES;
        buffer_printf(&text, "%04X", address);
        for (unsigned at = address; at < address + L_ROW_BYTES; at++)
            if (image_has(image, (uint16_t)at))
                buffer_printf(&text, " %02X", image->bytes[at]);
            else
                buffer_puts(&text, " ..");
        item->lines[row].text = sheet_keep(sheet, &text);
    }
}

static bool has_all(const Image *image, int first, unsigned last) {
    Span run;
    return first >= 0 && image_next_run(image, (uint32_t)first, &run) && run.first == first &&
           run.last >= last;
}

// L prints whole rows, and what follows the program is not known. So a last row that would run over
// is moved back to end with the program, if there is enough of it.
void sheet_add_listing(Sheet *sheet, const char *title, const Image *image, Span span) {
    unsigned size = span.last - span.first + 1U;
    unsigned rows = (size + L_ROW_BYTES - 1) / L_ROW_BYTES;
    int moved_back = span.last + 1 - (int)rows * L_ROW_BYTES;
    if (has_all(image, moved_back, span.last)) {
        sheet_add_l_command(sheet, title, image, (unsigned)moved_back, rows);
    } else if (rows > 1) {
        sheet_add_l_command(sheet, title, image, span.first, rows - 1);
        sheet_add_l_command(sheet, "and its last bytes", image, span.last + 1U - L_ROW_BYTES, 1);
    } else {
        sheet_add_l_command(sheet, title, image, span.first, 1);
    }
}

size_t sheet_spell(const char *keys, Keyboard keyboard, KeyWord words[CELL_WORDS]) {
    size_t count = 0;
    for (const char *key = keys; *key; key++) {
        if (count_presses(keyboard, (const uint8_t *)key, 1) > 1)
            words[count++] = (KeyWord){"SHIFT", true};
        if (*key == KEY_CR || *key == KEY_LF)
            words[count++] = *key == KEY_CR ? (KeyWord){"CR", true} : (KeyWord){"LF", true};
        else if (count && !words[count - 1].is_named)
            strncat(words[count - 1].text, key, 1);
        else
            words[count++] = (KeyWord){{*key}, false};
    }
    return count;
}
