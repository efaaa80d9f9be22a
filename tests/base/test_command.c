#include "tests/support/support.h"

#include "lib/base/command.h"

static const Option options[] = {
    {1, "-o, --output", "FILE", "write here"},
    {2, "-v", NULL, "say more"},
    {3, "-vm, --long-map", NULL, NULL},
};
static const Usage usage = {"tool", "FILE", "Does a thing.", options, COUNT_OF(options), NULL};

static bool record(void *context, int id, const char *value, Diag *diag) {
    (void)diag;
    fprintf(context, "[%d %s]", id, value ? value : "-");
    return true;
}

// `expected` is looked for in what the handler saw and what was printed.
static void check(int expected_status, const char *expected, const char *const *argv) {
    char *text = NULL;
    size_t size = 0;
    FILE *log = open_memstream(&text, &size);
    Diag diag = {0};
    int argc = 0, status = -1;
    while (argv[argc])
        argc++;
    command_parse(&usage, argc, argv, record, log, &(Streams){NULL, log, log}, &diag, &status);
    fclose(log);
    assert_int_equal(status, expected_status);
    assert_contains(text, expected);
    free(text);
    diag_free(&diag);
}

#define CHECK(status, expected, ...)                                                               \
    check(status, expected, (const char *[]){"tool", __VA_ARGS__, NULL})

TEST(values_may_be_joined_or_separate) {
    CHECK(EXIT_OK, "[1 a][1 b][1 c][1 ]", "-o", "a", "-ob", "--output=c", "--output=");
    CHECK(EXIT_OK, "[3 -][2 -][0 -][0 -v]", "-vm", "-v", "-", "--", "-v");
}

TEST(mistakes_are_bad_usage) {
    CHECK(EXIT_BAD_USAGE, "tool: error: -o needs a value", "-o");
    CHECK(EXIT_BAD_USAGE, "--long-map takes no value", "--long-map=1");
    CHECK(EXIT_BAD_USAGE, "unknown option '-vx'", "-vx");
    CHECK(EXIT_BAD_USAGE, "did you mean '--output'?", "--ouptut=x");
}

TEST(help_comes_from_the_table) {
    CHECK(EXIT_OK, "  -o, --output FILE         write here\n", "--help");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_may_be_joined_or_separate),
        cmocka_unit_test(mistakes_are_bad_usage),
        cmocka_unit_test(help_comes_from_the_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
