// The slicer and the decoder. The input is a recipe for damaging a sound tape, since chance would
// never make a header: each three bytes say where, what and how much.
#include "tests/support/fuzz.h"

#include "lib/microtan/hardware.h"
#include "lib/tape/slicer.h"
#include "lib/tape/tape.h"

enum { KEPT_LEADER = 200 };

static void copy_damaged(const TapeSignal *clean, size_t first, Reader recipe,
                         TapeSignal *damaged) {
    size_t at = first;
    while (at < clean->edges.count) {
        size_t end = recipe.offset < recipe.size ? at + 8U * reader_u8(&recipe) : SIZE_MAX;
        for (; at < end && at < clean->edges.count; at++)
            tape_signal_add_edge(damaged, damaged->length + clean->edges.items[at] -
                                              clean->edges.items[at - 1]);
        uint8_t kind = reader_u8(&recipe);
        uint64_t amount = reader_u8(&recipe);
        if (kind % 4 == 0)
            at += amount;
        else if (kind % 4 == 1)
            damaged->length += amount << (kind / 16);
        for (unsigned i = 0; kind % 4 >= 2 && i <= kind / 4U; i++)
            tape_signal_add_edge(damaged, damaged->length + 2 * amount);
    }
}

static void decode(const TapeSignal *signal) {
    TapeFiles files = {0};
    Diag diag = {0};
    tape_decode(signal, &files);
    for (size_t i = 0; i < files.count; i++)
        tape_file_report(&files.items[i], "fuzz", false, &diag);
    diag_free(&diag);
    tape_files_free(&files);
}

// As floats, the bytes include infinities and NaNs.
static void slice(const uint8_t *data, size_t size) {
    Buffer aligned = {0};
    Slicer slicer;
    TapeSignal signal = {0};
    buffer_append(&aligned, data, size);
    slicer_init(&slicer, 6000 + 400U * data[0], size % SLICER_METHODS);
    slicer_feed(&slicer, (const float *)(const void *)aligned.data, size / sizeof(float), 1,
                &signal);
    slicer_finish(&slicer, &signal);
    for (size_t i = 1; i < signal.edges.count; i++)
        if (signal.edges.items[i] <= signal.edges.items[i - 1])
            abort();
    decode(&signal);
    slicer_free(&slicer);
    tape_signal_free(&signal);
    buffer_free(&aligned);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    TapeFile file = {.name = "FUZZ  .A", .first = 0xFF80, .cuts = data[0] & 1};
    for (unsigned i = 0; i <= data[0] / 2U; i++)
        buffer_byte(&file.data, data[i % size]);
    TapeSignal clean = {0};
    TapeSignal damaged = {0};
    tape_encode(&file, 1, &clean);
    copy_damaged(&clean, CLOCK_HZ / TAPE_SHORT - KEPT_LEADER, (Reader){data, size, 1, false},
                 &damaged);
    decode(&damaged);
    slice(data, size);
    tape_signal_free(&damaged);
    tape_signal_free(&clean);
    tape_file_free(&file);
    return 0;
}
