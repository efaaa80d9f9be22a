// Which bytes --since gives up. In each program, the bytes at 0440-045F are data.
#include "tests/load/rig.h"

#include "link/load/survivors.h"

static void assert_lost(const char *code, Survival survival, const char *expected) {
    Image *old = image_from_text(code);
    for (uint16_t at = 0x440; at < 0x460; at++)
        if (!image_has(old, at))
            image_set(old, at, 0xEA);
    Image *lost = image_new();
    *lost = *old;
    assert_int_equal(keep_survivors(old), survival);
    IMAGE_EACH_RUN (old, run)
        for (uint32_t at = run.first; at <= run.last; at++)
            image_unset(lost, (uint16_t)at);
    Buffer text = {0};
    IMAGE_EACH_RUN (lost, run)
        buffer_printf(&text, "%s%X-%X", text.size ? " " : "", run.first, run.last);
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
    free(lost);
    free(old);
}

TEST(a_program_that_only_reads_survives_whole) {
    assert_lost("0400: AD 40 04 ; lda $440\n0403: 20 75 FE 00\nG400", SURVIVAL_SURE, "");
}

TEST(variables_and_patched_operands_are_lost) {
    assert_lost("0400: EE 41 04 ; inc $441\n0403: 8D 07 04 ; sta $407\n0406: A9 00 00\nG400",
                SURVIVAL_SURE, "407-407 441-441");
}

TEST(an_indexed_store_reaches_as_far_as_its_index) {
    assert_lost("0400: A2 03 ; ldx #3\n0402: 9D 44 04 CA 10 FA 00\nG400", SURVIVAL_SURE, "444-447");
    assert_lost("0400: A0 00 ; ldy #0\n0402: 99 44 04 C8 C0 05 D0 F8 00\nG400", SURVIVAL_SURE,
                "444-448");
    assert_lost("0400: A6 01 ; ldx ICHAR\n0402: 9D 44 04 00\nG400", SURVIVAL_SURE, "444-45F");
}

TEST(one_index_may_count_for_the_other) {
    assert_lost("0400: A2 00 A0 02 ; ldx #0, ldy #2\n0404: 7E 44 04 E8 88 10 F9 00\nG400",
                SURVIVAL_SURE, "444-446");
}

TEST(a_constant_pointer_is_followed_even_into_code) {
    assert_lost("0400: A9 42 85 80 A9 04 85 81 ; $80 = $442\n0408: A0 01 91 80 00\nG400",
                SURVIVAL_SURE, "443-443");
    assert_lost("0400: A9 0D 85 80 A9 04 85 81 ; $80 = $40D\n0408: A0 00 91 80 A9 00 00\nG400",
                SURVIVAL_OF_CODE_ASSUMED, "40D-40E 440-45F");
}

TEST(a_pointer_that_roams_loses_all_the_data) {
    assert_lost("0400: E6 81 ; inc $81\n0402: 91 80 00\nG400", SURVIVAL_OF_CODE_ASSUMED, "440-45F");
}

TEST(a_store_whose_address_is_rewritten_loses_all_the_data) {
    assert_lost("0400: EE 05 04 ; inc $405\n0403: 8D 00 02 4C 00 04\nG400",
                SURVIVAL_OF_CODE_ASSUMED, "405-405 440-45F");
}

TEST(a_store_that_roams_from_a_place_in_the_code_loses_everything) {
    assert_lost("0080: 06 04\n0400: A0 00 E6 81 91 80 EA EA EA 00 ; inc $81, sta ($80),y\nG400",
                SURVIVAL_SURE, "80-81 400-409 440-45F");
    assert_lost("0400: EE 04 04 8D 06 04 EA EA EA 00 ; inc $404, sta $406\nG400", SURVIVAL_SURE,
                "400-409 440-45F");
}

TEST(stores_are_found_in_code_that_cannot_be_traced) {
    assert_lost("0400: 6C 80 00 ; jmp ($80)\n0403: EE 50 04\nG400", SURVIVAL_SURE, "450-450");
    assert_lost("0400: 85 11 00 ; sta to the interrupt link\n0403: EE 50 04 40\nG400",
                SURVIVAL_SURE, "450-450");
}

// In both, a zero that follows the call is data and not a BRK.
TEST(stores_are_found_after_a_call_that_returns_further_on) {
    assert_lost(
        "0400: 20 08 04 00 EE 50 04 00\n0408: 68 69 01 48 A0 00 60 ; pla, adc, pha, ldy\nG400",
        SURVIVAL_SURE, "450-450");
    assert_lost("0400: 20 08 04 00 EE 50 04 00\n0408: BA FE 01 01 60 ; tsx, inc $101,x\nG400",
                SURVIVAL_SURE, "450-450");
}

TEST(data_under_the_stack_is_lost) {
    assert_lost("01C0: 01\n01E4: 02 03 04 05\n0400: 48 48 00\nG400", SURVIVAL_SURE, "1E6-1E7");
}

// Real programs are unlike these, but these try every kind of store in every order.
TEST(what_is_sure_to_survive_a_random_program_does) {
    static const uint8_t implied[] = {0xAA, 0xA8, 0x8A, 0x98, 0xE8, 0xC8, 0xCA, 0x88, 0x0A, 0x38};
    static const uint8_t immediate[] = {0xA9, 0xA2, 0xA0, 0x29, 0x69, 0xE0, 0xC0, 0xC9, 0xA9, 0xA0};
    static const uint8_t branches[] = {0x10, 0x30, 0x90, 0xB0, 0xD0, 0xF0};
    static const uint8_t page_zero[] = {0x85, 0x86, 0x84, 0xE6, 0xA5, 0x91};
    static const uint8_t absolute[] = {0x8D, 0x9D, 0x99, 0xEE, 0xDE};
    enum { SLOTS = 12, CODE = 0x400, DATA = 0x500 };
    Session *session = rig_boot(NULL, (SessionOptions){.machine = MACHINE_TANEX});
    unsigned judged = 0;
    for (unsigned seed = 0; seed < rounds(300); seed++) {
        Random random = {seed};
        Image *image = image_from_text("0080: 10 05\nG400");
        for (unsigned slot = 0; slot < SLOTS; slot++) {
            uint32_t any = random_below(&random, 60);
            uint8_t small = (uint8_t)(5 + random_below(&random, 3));
            uint8_t hop = (uint8_t)(3 * ((int)random_below(&random, SLOTS) - (int)slot) - 2);
            const uint8_t choices[][3] = {
                {implied[any % 10], 0xEA, 0xEA},
                {immediate[any % 10], small, 0xEA},
                {branches[any % 6], hop, 0xEA},
                {page_zero[any % 6], any % 6 < 3 ? 0x80 + small % 2 : 0x80, 0xEA},
                {absolute[any % 5], small, DATA >> 8}};
            image_put(image, (uint16_t)(CODE + 3 * slot),
                      choices[random_below(&random, COUNT_OF(choices))], 3);
        }
        image_put(image, CODE + 3 * SLOTS, (const uint8_t[]){0x4C, 0x00, CODE >> 8}, 3);
        for (unsigned at = DATA; at < DATA + 0x400; at++)
            image_set(image, (uint16_t)at, 0x5A);
        Image *survivors = image_new();
        *survivors = *image;
        if (keep_survivors(survivors) == SURVIVAL_SURE) {
            IMAGE_EACH_RUN (image, run)
                for (uint32_t at = run.first; at <= run.last; at++)
                    machine_poke(session->machine, (uint16_t)at, image->bytes[at]);
            session->machine->cpu.pc = CODE;
            for (unsigned i = 0; i < 3000; i++)
                machine_step(session->machine, &(Step){0});
            assert_in_memory(session, survivors);
            judged++;
        }
        free(survivors);
        free(image);
    }
    assert_true(judged > rounds(300) / 2);
    session_free(session);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_that_only_reads_survives_whole),
        cmocka_unit_test(variables_and_patched_operands_are_lost),
        cmocka_unit_test(an_indexed_store_reaches_as_far_as_its_index),
        cmocka_unit_test(one_index_may_count_for_the_other),
        cmocka_unit_test(a_constant_pointer_is_followed_even_into_code),
        cmocka_unit_test(a_pointer_that_roams_loses_all_the_data),
        cmocka_unit_test(a_store_whose_address_is_rewritten_loses_all_the_data),
        cmocka_unit_test(a_store_that_roams_from_a_place_in_the_code_loses_everything),
        cmocka_unit_test(stores_are_found_in_code_that_cannot_be_traced),
        cmocka_unit_test(stores_are_found_after_a_call_that_returns_further_on),
        cmocka_unit_test(data_under_the_stack_is_lost),
        cmocka_unit_test(what_is_sure_to_survive_a_random_program_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
