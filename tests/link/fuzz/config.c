#include "tests/link/builder.h"
#include "tests/support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Object object = {0};
    build_section(&object, "CODE");
    build_export(&object, "start");
    build_lda(&object, object_add_expr(&object, (Expr){EXPR_PLACE, 3, 0}));
    build_section(&object, "DATA");
    build_data(&object, 1, 5);
    Buffer text = {0};
    buffer_append(&text, data, size);
    LinkOptions options = {
        .config_name = "x.cfg", .config_text = buffer_text(&text), .want_map = true};
    Linked linked;
    Diag diag = {0};
    link_program(&(LinkInput){"x.o", &object}, 1, &options, &linked, &diag);
    linked_free(&linked);
    object_free(&object);
    buffer_free(&text);
    diag_free(&diag);
    return 0;
}
