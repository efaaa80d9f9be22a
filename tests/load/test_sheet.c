// Follows sheets on the emulated machine as a typist would, and makes the typist's slips.
#include "tests/load/rig.h"

#include "emu/session/screen.h"
#include "link/load/checker.h"
#include "link/load/sheet.h"

#include <string.h>

static void make_sheet(Sheet *sheet, const Image *image, SheetOptions options) {
    Plan plan = {0};
    Diag diag = {0};
    options.name = options.name ? options.name : "test";
    plan_make(&plan, image, &(PlanOptions){.keyboard = options.keyboard});
    assert_true(sheet_make(sheet, image, &plan, &options, &diag));
    plan_free(&plan);
}

// `up` counts rows above the bottom one. The cursor is left out.
static bool row_matches(const Session *session, size_t up, const char *expected) {
    Buffer text = {0};
    screen_row_text(session->machine, (unsigned)(SCREEN_ROWS - 1 - up), &text);
    const char *actual = buffer_text(&text);
    for (; *expected && (*expected == *actual || (*expected == '.' && *actual > ' ')); expected++)
        actual++;
    bool matches = !*expected && (!*actual || !strcmp(actual, "\u2588"));
    buffer_free(&text);
    return matches;
}

static bool screen_matches(const Session *session, const SheetItem *item) {
    const char *last = item->cells[item->cell_count - 1].keys;
    bool still_open = item->kind == ITEM_ROW && (last[0] == 'M' || strchr(last, KEY_LF));
    for (size_t i = 0; i < item->line_count; i++)
        if (!row_matches(session, item->line_count - i - still_open, item->lines[i].text))
            return false;
    return true;
}

static void type_item(Session *session, const SheetItem *item) {
    for (size_t i = 0; i < item->cell_count; i++)
        rig_type(session, item->cells[i].keys);
}

static void follow_random_sheets(const char *rom, MachineKind machine, unsigned count) {
    for (unsigned seed = 0; seed < count; seed++) {
        Random random = {seed};
        Keyboard keyboard = seed == 1 ? KEYBOARD_KEYPAD : KEYBOARD_ASCII;
        Image *image = random_image(&random, machine, seed == 1 ? 30 : 200);
        for (unsigned i = 0; seed == 2 && machine != MACHINE_BARE && i < 1900; i++)
            image_set(image, (uint16_t)(0x1234 + i), (uint8_t)(i / 100));
        Session *session =
            rig_boot(rom, (SessionOptions){.machine = machine, .keyboard = keyboard, .seed = seed});
        Sheet sheet = {0};
        make_sheet(&sheet, image,
                   (SheetOptions){.machine = &machines[machine],
                                  .keyboard = keyboard,
                                  .checker = CHECKER_ALWAYS});
        for (size_t i = 0; i < sheet.items.count; i++) {
            const SheetItem *item = &sheet.items.items[i];
            type_item(session, item);
            if (item->cell_count && !screen_matches(session, item))
                fail_msg("seed %u: after %s the screen does not show %s", seed, item->text,
                         item->lines[0].text);
        }
        assert_in_memory(session, image);
        sheet_free(&sheet);
        session_free(session);
        free(image);
    }
}

TEST(the_bundled_monitor_shows_what_the_sheet_says) {
    follow_random_sheets(NULL, MACHINE_BARE, rounds(8));
    follow_random_sheets(NULL, MACHINE_TANEX, rounds(8));
}

TEST(tanbug_1_shows_what_the_sheet_says) {
    follow_random_sheets(shared_path("samples/tanbug1.rom").text, MACHINE_BARE, rounds(8));
}

TEST(tanbug_2_shows_what_the_sheet_says) {
    follow_random_sheets(rom_path("full23.rom").text, MACHINE_TANEX, 3);
}

TEST(a_skipped_byte_shows_at_the_end_of_its_row) {
    Image *image = image_from_text("0100: 01 23 45 67 89 AB CD EF 10");
    Sheet sheet = {0};
    make_sheet(&sheet, image, (SheetOptions){.machine = &machines[MACHINE_BARE]});
    const SheetItem *row = sheet.items.items;
    while (row->cell_count != ROW_CELLS)
        row++;
    for (size_t skipped = 0; skipped <= ROW_CELLS; skipped++) {
        Session *session = rig_boot(NULL, (SessionOptions){0});
        type_item(session, row - 1);
        for (size_t i = 0; i < ROW_CELLS; i++)
            rig_type(session, i == skipped ? "" : row->cells[i].keys);
        assert_int_equal(screen_matches(session, row), skipped == ROW_CELLS);
        session_free(session);
    }
    sheet_free(&sheet);
    free(image);
}

enum { CHECKER_AT = 0x40, FIRST = 0xBD, LAST = FIRST + BLOCK_BYTES + 5 };

// Runs the checker, and returns a bit for each of the two blocks whose value is wrong.
static unsigned blocks_blamed(Session *session, const Image *image) {
    static const Span blocks[] = {{FIRST, FIRST + BLOCK_BYTES - 1}, {FIRST + BLOCK_BYTES, LAST}};
    unsigned blamed = 0;
    rig_type(session, "G40\r");
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        char value[3];
        snprintf(value, sizeof value, "%02X", check_value(image, blocks[i]));
        blamed |= (unsigned)!row_matches(session, 3 - i, value) << i;
    }
    return blamed;
}

static unsigned block_bit(unsigned address) {
    return 1U << ((address - FIRST) / BLOCK_BYTES);
}

// The value is linear in the bytes, so what one image shows of an error holds for every image.
TEST(the_checker_blames_the_block_of_every_wrong_byte_and_swap) {
    Random random = {3};
    Image *image = image_new();
    for (unsigned at = FIRST; at <= LAST; at++)
        image_set(image, (uint16_t)at,
                  (uint8_t)(image->bytes[at - 1] + 1 + random_below(&random, 255)));
    checker_build(image, CHECKER_AT, (Span){FIRST, LAST});
    Session *session = rig_boot(NULL, (SessionOptions){0});
    Plan plan = {0};
    plan_make(&plan, image, &(PlanOptions){0});
    rig_type_plan(session, &plan);
    unsigned stride = rounds(4) == 4 ? 1 : 15;
    for (uint16_t at = FIRST;; at++) {
        assert_int_equal(blocks_blamed(session, image), 0);
        for (unsigned error = 1; error < 256; error += stride) {
            machine_poke(session->machine, at, (uint8_t)(image->bytes[at] ^ error));
            assert_int_equal(blocks_blamed(session, image), block_bit(at));
        }
        if (at == LAST)
            break;
        machine_poke(session->machine, at, image->bytes[at + 1]);
        machine_poke(session->machine, at + 1, image->bytes[at]);
        assert_int_equal(blocks_blamed(session, image), block_bit(at) | block_bit(at + 1U));
        machine_poke(session->machine, at, image->bytes[at]);
        machine_poke(session->machine, at + 1, image->bytes[at + 1]);
    }
    plan_free(&plan);
    session_free(session);
    free(image);
}

TEST(swapping_any_two_different_bytes_changes_the_value) {
    Image *image = image_new();
    for (unsigned difference = 1; difference < 256; difference++) {
        bool seen[256] = {0};
        for (uint16_t at = 0; at != BLOCK_BYTES; at++) {
            image_set(image, at, (uint8_t)difference);
            uint8_t value = check_value(image, (Span){0, BLOCK_BYTES - 1});
            assert_false(seen[value]);
            seen[value] = true;
            image_set(image, at, 0);
        }
    }
    free(image);
}

static bool offers_checker(unsigned first, unsigned last) {
    Image *image = image_new();
    for (unsigned at = first; at <= last; at++)
        image_set(image, (uint16_t)at, (uint8_t)(at * 7));
    Sheet sheet = {0};
    Buffer text = {0};
    make_sheet(&sheet, image, (SheetOptions){.machine = &machines[MACHINE_BARE]});
    sheet_write_text(&sheet, &text);
    bool offered = strstr(buffer_text(&text), "Check values");
    buffer_free(&text);
    sheet_free(&sheet);
    free(image);
    return offered;
}

TEST(the_checker_is_offered_where_it_fits_and_repays_its_keys) {
    assert_true(offers_checker(0x40 + CHECKER_SIZE, 0x1EF));
    assert_false(offers_checker(0x40 + CHECKER_SIZE - 1, 0x1EF));
    assert_false(offers_checker(0x100, 0x13F));
}

TEST(sheets_read_back_whatever_the_program_is_called) {
    for (unsigned seed = 0; seed < rounds(12); seed++) {
        Random random = {seed};
        Image *image = random_image(&random, MACHINE_TANEX, 1 + 40 * seed);
        image->has_start = seed % 3;
        image->start = image->has_start ? 0x400 : 0;
        Sheet sheet = {0};
        Buffer text = {0};
        const char *name = seed % 4 < 2 ? "Block 1: <script>\n0400 01 02" : "0400 01 02";
        make_sheet(&sheet, image,
                   (SheetOptions){.name = name,
                                  .machine = &machines[MACHINE_TANEX],
                                  .keyboard = seed / 6,
                                  .checker = CHECKER_ALWAYS});
        (seed % 2 ? sheet_write_html : sheet_write_text)(&sheet, &text);
        assert_true(seed % 2 == 0 || !strstr(buffer_text(&text), "<script>"));
        Image *read = image_from_text(buffer_text(&text));
        assert_same_bytes(read, image);
        assert_int_equal(read->start, image->start);
        free(read);
        buffer_free(&text);
        sheet_free(&sheet);
        free(image);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bundled_monitor_shows_what_the_sheet_says),
        cmocka_unit_test(tanbug_1_shows_what_the_sheet_says),
        cmocka_unit_test(tanbug_2_shows_what_the_sheet_says),
        cmocka_unit_test(a_skipped_byte_shows_at_the_end_of_its_row),
        cmocka_unit_test(the_checker_blames_the_block_of_every_wrong_byte_and_swap),
        cmocka_unit_test(swapping_any_two_different_bytes_changes_the_value),
        cmocka_unit_test(the_checker_is_offered_where_it_fits_and_repays_its_keys),
        cmocka_unit_test(sheets_read_back_whatever_the_program_is_called),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
