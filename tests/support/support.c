#include "tests/support/support.h"

#include <ftw.h>
#include <string.h>
#include <unistd.h>

void assert_contains_at(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("expected to find \"%s\" in:\n%s\n", part, text);
        _fail(file, line);
    }
}

static TestPath path_below(const char *variable, const char *otherwise, const char *folder,
                           const char *name) {
    const char *top = getenv(variable);
    TestPath path;
    snprintf(path.text, sizeof path.text, "%s/%s%s", top ? top : otherwise, folder, name);
    return path;
}

static TestPath or_skip(TestPath path) {
    if (access(path.text, R_OK)) {
        print_message("SKIPPED: %s is missing\n", path.text);
        skip();
    }
    return path;
}

TestPath project_path(const char *relative) {
    return path_below("TANTOOLS_ROOT", ".", "", relative);
}

TestPath shared_path(const char *relative) {
    return or_skip(path_below("TANTOOLS_ROOT", ".", "../shared/", relative));
}

TestPath rom_path(const char *name) {
    return or_skip(path_below("MICROTAN_ROMS", "$MICROTAN_ROMS", "", name));
}

int enter_scratch_folder(void **state) {
    TestPath *folder = memory_zeroed(1, sizeof *folder);
    *folder = path_below("TMPDIR", "/tmp", "", "tantools-test-XXXXXX");
    *state = folder;
    return mkdtemp(folder->text) ? chdir(folder->text) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int leave_scratch_folder(void **state) {
    TestPath *folder = *state;
    int fault = chdir("/") || nftw(folder->text, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(folder);
    return fault;
}
