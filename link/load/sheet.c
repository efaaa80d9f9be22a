// What the typing sheet says.
#include "lib/image/sheet.h"

#include "lib/base/text.h"
#include "lib/keys/keypad.h"
#include "link/load/checker.h"
#include "link/load/sheet_items.h"

#include <string.h>

// For someone who is reading hex off paper.
static const unsigned presses_per_minute[] = {[KEYBOARD_ASCII] = 80, [KEYBOARD_KEYPAD] = 60};

typedef struct {
    Sheet *sheet;
    const Image *image;
    const SheetOptions *options;
    bool has_checker;
    uint16_t checker_at;
    size_t checker_presses;
} Author;

static const char *duration(const Author *author, size_t presses) {
    unsigned rate = presses_per_minute[author->options->keyboard];
    size_t minutes = (presses + rate / 2) / rate;
    if (minutes <= 1)
        return "a minute";
    if (minutes < 120)
        return arena_printf(&author->sheet->arena, "%zu minutes", minutes);
    return arena_printf(&author->sheet->arena, "%zu hours", (minutes + 30) / 60);
}

// A file's name may hold anything, and must not start a line of its own or be invalid UTF-8.
static const char *printable(Sheet *sheet, const char *name) {
    Buffer text = {0};
    for (uint32_t code; *name;) {
        name += text_character(name, &code);
        text_put_utf8(&text, code < ' ' || (code >= 0x7F && code < 0xA0) ? '?' : code);
    }
    return sheet_keep(sheet, &text);
}

static bool has_step(const Plan *plan, PlanStepKind kind) {
    for (size_t i = 0; i < plan->steps.count; i++)
        if (plan->steps.items[i].kind == kind)
            return true;
    return false;
}

static const char *go_keys(Sheet *sheet, uint16_t address) {
    Buffer keys = {0};
    keys_go(&keys, address);
    return sheet_keep(sheet, &keys);
}

static size_t go_presses(const Author *author, uint16_t address) {
    const char *keys = go_keys(author->sheet, address);
    return count_presses(author->options->keyboard, (const uint8_t *)keys, strlen(keys));
}

static const char *shift_advice(Sheet *sheet) {
    Buffer text = {0};
    buffer_puts(&text, " Press SHIFT and let go before the next key:");
    KeypadPress press;
    for (const char *key = "MGL,"; *key && keypad_find((uint8_t)*key, &press); key++)
        buffer_printf(&text, *key == ',' ? " and the comma%.0s on %s." : " %.1s is on %s,", key,
                      keypad_keys[press.row][press.column].label);
    return sheet_keep(sheet, &text);
}

static void add_summary(const Author *author, const Plan *plan) {
    const SheetOptions *options = author->options;
    size_t size = image_size(author->image);
    size_t presses = plan_presses(plan, options->keyboard);
    if (author->image->has_start && !options->no_run)
        presses += go_presses(author, author->image->start);
    Span extent;
    image_extent(author->image, &extent);
    sheet_add_text(author->sheet, "%zu byte%s in %04X-%04X, for %s and the %s: %zu keys, about %s.",
                   size, text_plural(size), extent.first, extent.last, options->machine->summary,
                   options->keyboard == KEYBOARD_KEYPAD ? "keypad" : "ASCII keyboard", presses,
                   duration(author, presses));
    if (options->since)
        sheet_add_text(author->sheet,
                       "This sheet changes \"%s\", which must still be in the machine.%s",
                       printable(author->sheet, options->since),
                       options->since_is_unsure ? " That program may have overwritten part of "
                                                  "itself when it ran, so do not skip part 2."
                                                : "");
}

static void add_typing(const Author *author, const Plan *plan) {
    Sheet *sheet = author->sheet;
    sheet_add_heading(sheet, "1. Type it in");
    if (!plan->steps.count) {
        sheet_add_text(sheet, "Nothing has changed, so there is nothing to type.");
        return;
    }
    sheet_add_text(
        sheet,
        "Press RESET. Type each row, leaving out its address and the spaces. CR is carriage return "
        "and LF is line feed.%s%s",
        sheet->keyboard == KEYBOARD_KEYPAD ? shift_advice(sheet) : "",
        has_step(plan, TYPE_PASS) ? " A byte in brackets is there already, so press only the LF."
                                  : "");
    sheet_add_text(
        sheet,
        "Then compare the last line on the screen with the right-hand column, where dots stand for "
        "any digits. "
        "If it differs, press CR, then M, the row's address and CR, and type the row again%s.%s",
        has_step(plan, TYPE_PASS) ? " with its bracketed bytes" : "",
        has_step(plan, TYPE_COPY)
            ? " Compare a C command before its CR: a wrong one overwrites memory."
            : "");
    sheet_add_rows(sheet, plan);
}

static void add_pass(const Author *author, Span pass, size_t *number) {
    Sheet *sheet = author->sheet;
    size_t count = (pass.last - pass.first) / BLOCK_BYTES + 1U;
    SheetItem *item = sheet_add_command(
        sheet, arena_printf(&sheet->arena, "Check values for %04X-%04X", pass.first, pass.last),
        go_keys(sheet, author->checker_at), count + 1);
    Span block = {0, (uint16_t)(pass.first - 1)};
    for (size_t i = 0; i < count && next_block(author->image, block.last + 1U, &block); i++)
        item->lines[i] =
            (SheetLine){arena_printf(&sheet->arena, "%02X", check_value(author->image, block)),
                        arena_printf(&sheet->arena, "block %zu", ++*number)};
    item->lines[count].text = arena_printf(&sheet->arena, "%04X  ..  ..  ..  ..  ..",
                                           author->checker_at + CHECKER_SETTINGS_AT - 1);
}

// The whole checker for the first pass; for later ones, all its settings, so that the passes can be
// repeated in any order.
static void plan_pass(const Author *author, Span pass, bool is_first, Image *checker, Plan *plan) {
    uint16_t at = author->checker_at;
    checker_build(checker, at, pass);
    for (unsigned i = 0; !is_first && i < CHECKER_SETTINGS_AT; i++)
        image_unset(checker, (uint16_t)(at + i));
    plan_make(plan, checker,
              &(PlanOptions){.goal = PLAN_QUICK, .keyboard = author->options->keyboard});
}

static size_t count_checker_presses(const Author *author, Image *checker) {
    size_t presses = 0;
    Span pass;
    for (uint32_t from = 0; next_pass(author->image, from, &pass); from = pass.last + 1U) {
        Plan plan = {0};
        plan_pass(author, pass, from == 0, checker, &plan);
        presses +=
            plan_presses(&plan, author->options->keyboard) + go_presses(author, author->checker_at);
        plan_free(&plan);
    }
    return presses;
}

static void add_checker(const Author *author, Image *checker) {
    Sheet *sheet = author->sheet;
    Span code = {author->checker_at, (uint16_t)(author->checker_at + CHECKER_SIZE - 1)};
    sheet_add_text(sheet,
                   "To save proofreading, type this checker into spare RAM at %04X-%04X (%zu keys, "
                   "about %s) before you run the program. "
                   "It prints a value for each block, which any one wrong byte or swapped pair "
                   "changes. Where a value differs, "
                   "list that block, mend it with M, and check again.",
                   code.first, code.last, author->checker_presses,
                   duration(author, author->checker_presses));
    size_t number = 0;
    Span pass;
    for (uint32_t from = 0; next_pass(author->image, from, &pass); from = pass.last + 1U) {
        Plan plan = {0};
        plan_pass(author, pass, from == 0, checker, &plan);
        sheet_add_rows(sheet, &plan);
        plan_free(&plan);
        add_pass(author, pass, &number);
        if (from == 0)
            sheet_add_l_command(sheet, "The checker itself, if every value differs", checker,
                                code.first, (CHECKER_SIZE + L_ROW_BYTES - 1) / L_ROW_BYTES);
    }
}

static void add_blocks(const Author *author) {
    Sheet *sheet = author->sheet;
    sheet_add_text(sheet, author->has_checker ? "Each block as L lists it:"
                                              : "List each block and compare it. Mend a wrong byte "
                                                "with M, its address, CR, the right value and CR.");
    size_t number = 0;
    Span block;
    for (uint32_t from = 0; next_block(author->image, from, &block); from = block.last + 1U)
        sheet_add_listing(sheet,
                          arena_printf(&sheet->arena, SHEET_BLOCK " %zu: %04X-%04X", ++number,
                                       block.first, block.last),
                          author->image, block);
}

static void add_running(const Author *author) {
    Sheet *sheet = author->sheet;
    sheet_add_heading(sheet, "3. Run it");
    if (author->image->has_start)
        sheet_add_command(sheet, NULL, go_keys(sheet, author->image->start), 0);
    else
        sheet_add_text(sheet, "The file gives no start address. Type G, the address and CR.");
}

// The checker repays its keys if they are no more than the bytes that it saves reading.
static bool choose_checker(Author *author, Image *checker, Diag *diag) {
    const SheetOptions *options = author->options;
    if (options->checker == CHECKER_NEVER)
        return true;
    if (!checker_find_room(author->image, options->machine, &author->checker_at))
        return options->checker != CHECKER_ALWAYS ||
               diag_error(diag, NULL,
                          "the checker needs %d bytes of free RAM in a row, and %s has none left",
                          CHECKER_SIZE, options->machine->summary);
    author->checker_presses = count_checker_presses(author, checker);
    author->has_checker =
        options->checker == CHECKER_ALWAYS || author->checker_presses <= image_size(author->image);
    return true;
}

bool sheet_make(Sheet *sheet, const Image *image, const Plan *plan, const SheetOptions *options,
                Diag *diag) {
    Author author = {.sheet = sheet, .image = image, .options = options};
    Image *checker = arena_alloc(&sheet->arena, sizeof *checker);
    if (!choose_checker(&author, checker, diag))
        return false;
    Buffer signature = {0};
    sheet_put_signature(image, &signature);
    sheet->signature = sheet_keep(sheet, &signature);
    sheet->title = printable(sheet, options->name);
    sheet->keyboard = options->keyboard;
    add_summary(&author, plan);
    add_typing(&author, plan);
    sheet_add_heading(sheet, "2. Check it");
    if (author.has_checker)
        add_checker(&author, checker);
    add_blocks(&author);
    if (!options->no_run)
        add_running(&author);
    return true;
}

void sheet_free(Sheet *sheet) {
    vec_free(&sheet->items);
    arena_free(&sheet->arena);
}
