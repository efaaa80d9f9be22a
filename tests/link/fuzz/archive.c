#include "lib/object/archive.h"
#include "tests/support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    ArchiveMembers members = {0};
    Buffer copy = {0};
    archive_read(data, size, "x.a", &members, &diag);
    for (size_t i = 0; i < members.count; i++) {
        buffer_append(&copy, members.items[i].name, members.items[i].name_length);
        buffer_append(&copy, members.items[i].data, members.items[i].size);
    }
    buffer_free(&copy);
    vec_free(&members);
    diag_free(&diag);
    return 0;
}
