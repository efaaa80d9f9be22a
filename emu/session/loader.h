// Gets a program into a newly made Session: boots the monitor, types the program in with M, checks
// memory, types G, and stops before the program's first instruction.
#pragma once

#include "emu/session/session.h"
#include "lib/image/image.h"

typedef enum { LOAD_MONITOR, LOAD_DIRECT } LoadMethod;

// A zeroed LoadOptions types the program in and starts it. A snapshot, and anything on a machine
// with no monitor, is always loaded directly.
typedef struct {
    const char *name; // for messages; may be NULL
    LoadMethod method;
    bool no_run;    // stop at the monitor's command line
    bool has_start; // otherwise the image's start address, reset vector or lowest byte
    uint16_t start;
    uint64_t key_spacing; // cycles, to type no faster than a person
} LoadOptions;

// Whether every byte can be loaded in this way. Loading starts with this check.
bool loader_check(Session *session, const Image *image, const LoadOptions *options, Diag *diag);
bool session_load(Session *session, const Image *image, const LoadOptions *options, Diag *diag);

// The same a slice at a time, for a front end that shows it happening.
typedef enum { LOAD_BOOTING, LOAD_TYPING, LOAD_STARTING, LOAD_DONE, LOAD_FAILED } LoadStage;

typedef struct {
    Session *session;
    const Image *image; // borrowed until the end
    LoadOptions options;
    LoadStage stage;
    Typist typist_before;
} Loader;

void loader_begin(Loader *loader, Session *session, const Image *image, const LoadOptions *options,
                  Diag *diag);
// Goes on until the machine reaches cycle `end`, or the stage is LOAD_DONE or LOAD_FAILED.
void loader_advance(Loader *loader, uint64_t end, Diag *diag);
// Leaves the rest untyped; the stage becomes LOAD_DONE.
void loader_cancel(Loader *loader);
unsigned loader_percent(const Loader *loader);

static inline bool loader_finished(const Loader *loader) {
    return loader->stage >= LOAD_DONE;
}
