// Included first by every cmocka test.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "lib/base/diag.h"

// Defines a test that needs no fixture.
#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
void assert_contains_at(const char *text, const char *part, const char *file, int line);

typedef struct {
    char text[1024];
} TestPath;

// A path below the top of the repository.
TestPath project_path(const char *relative);
// A file in ../shared, or in the folder MICROTAN_ROMS names. If it is missing, the calling test is
// skipped and says why; call these before allocating anything.
TestPath shared_path(const char *relative);
TestPath rom_path(const char *name);

// A cmocka setup and teardown that run a test inside a new, empty folder.
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define scratch_test(name)                                                                         \
    cmocka_unit_test_setup_teardown(name, enter_scratch_folder, leave_scratch_folder)
