// An object that passes its checks must be safe to link in every way.
#include "link/ld/linker.h"
#include "tests/support/fuzz.h"

static const char config[] =
    "MEMORY { Z: start = 0, size = $100, file = \"\"; M: start = $400, size = $1000, bank = 1; }"
    "SEGMENTS { ZEROPAGE: load = Z, type = zp; CODE: load = M; DATA: load = M, run = Z; }"
    "FEATURES { CONDES: type = 0, segment = CODE, label = table; }";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Buffer file = {0};
    Object object;
    buffer_append(&file, data, size);
    bool is_valid = object_read(&object, &file, "x.o", &diag);
    for (int way = 0; is_valid && way < 3; way++) {
        LinkOptions options = {.smallest_machine = way == 0,
                               .gc = way == 1,
                               .config_name = way == 2 ? "x.cfg" : NULL,
                               .config_text = config,
                               .want_map = true,
                               .want_listing = true,
                               .want_labels = true};
        Linked linked;
        link_program(&(LinkInput){"x.o", &object}, 1, &options, &linked, &diag);
        linked_free(&linked);
    }
    object_free(&object);
    diag_free(&diag);
    return 0;
}
