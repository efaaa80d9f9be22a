// XBUG's cassette files, and turning them into a signal and back. docs/tape.md has the format.
#pragma once

#include "lib/microtan/machines.h"
#include "lib/tape/signal.h"

enum {
    TAPE_SHORT = 158, // CPU cycles in a half-cycle of each tone
    TAPE_LONG = 314,
    TAPE_CUTS_ONE = 16, // half-cycles in a CUTS bit
    TAPE_CUTS_ZERO = 8,
    TAPE_NAME_SIZE = 8, // six characters padded with spaces, a dot, and A or B
    TAPE_NAME_LETTERS = 6,
    TAPE_HEADER_FRAMES = TAPE_NAME_SIZE + 4,
    TAPE_CHECKSUM_FRAMES = 16,
};

typedef enum {
    TAPE_FAULT_PARITY,   // one byte
    TAPE_FAULT_DROPOUT,  // bytes that could not be read at all
    TAPE_FAULT_CUT,      // the signal ends here
    TAPE_FAULT_SHIFTED,  // between two dropouts: sound bytes, perhaps at the wrong addresses
    TAPE_FAULT_HEADER,   // the addresses may be wrong; `span` is the whole file
    TAPE_FAULT_CHECKSUM, // `span` is the whole file
    TAPE_FAULT_NO_CHECKSUM,
} TapeFaultKind;

typedef struct {
    TapeFaultKind kind;
    Span span;
} TapeFault;

static inline bool tape_fault_loses_bytes(TapeFault fault) {
    return fault.kind == TAPE_FAULT_DROPOUT || fault.kind == TAPE_FAULT_CUT;
}

typedef struct {
    char name[TAPE_NAME_SIZE + 1];
    uint16_t first;
    Buffer data; // from 1 byte up to the end of memory
    bool cuts;   // 300 baud, not FAST
    // The rest is filled in by tape_decode.
    uint64_t found_at; // CPU cycles from the start of the tape
    double speed;      // 1 is nominal
    uint8_t checksum;  // as recorded
    VEC(TapeFault) faults;
} TapeFile;

typedef VEC(TapeFile) TapeFiles;

static inline uint16_t tape_file_last(const TapeFile *file) {
    return (uint16_t)(file->first + file->data.size - 1);
}

uint8_t tape_file_sum(const TapeFile *file);
// How many bytes are missing or failed their parity check.
size_t tape_file_bad_bytes(const TapeFile *file);
// As it is typed after `F,`, with anything unprintable replaced.
typedef struct {
    char text[TAPE_NAME_SIZE + 1];
} TapeName;
TapeName tape_file_name(const TapeFile *file);
// Adds a message for each fault, by address: errors, or warnings if `as_warnings`.
void tape_file_report(const TapeFile *file, const char *path, bool as_warnings, Diag *diag);
void tape_file_free(TapeFile *file);
void tape_files_free(TapeFiles *files);

// Appends silence, `leader` seconds of tone (0 for the default), the file, and silence.
void tape_encode(const TapeFile *file, unsigned leader, TapeSignal *signal);
// Appends every file whose header can be read, at either speed. Returns how many leaders had no
// such header after them.
size_t tape_decode(const TapeSignal *signal, TapeFiles *files);

// MiSTer's .t65: one file, decoded. `file` must be zeroed, and freed whatever the result.
bool t65_recognise(const uint8_t *data, size_t size);
bool t65_read(const char *name, const uint8_t *data, size_t size, TapeFile *file, Diag *diag);
void t65_write(const TapeFile *file, Buffer *out);
