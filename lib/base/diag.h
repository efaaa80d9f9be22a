// Errors and warnings. Libraries add them to a Diag; only a command line prints them.
//
//     file:line:column: error: text
//         lda (oops
//             ^
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/vec.h"

#include <stdio.h>

// Every part is optional (NULL or 0), as is the Place itself.
typedef struct {
    const char *file;
    uint32_t line;
    uint32_t column;  // in bytes, from 1; shown in characters when `text` is given
    const char *text; // start of the source line, which ends at a newline or NUL
} Place;

typedef enum { WARNING_ON, WARNING_OFF, WARNING_IS_ERROR } WarningLevel;

typedef struct {
    const char *name; // not copied
    WarningLevel level;
} WarningSetting;

// After this many errors, or warnings, the rest are counted but not shown.
enum { DIAG_MESSAGE_LIMIT = 200 };

// A zeroed Diag is ready.
typedef struct {
    const char *program; // stands in for the file when a message has no place
    Buffer text;
    unsigned errors, warnings;
    bool warnings_are_errors;
    VEC(WarningSetting) settings;
    bool dropping_notes; // the last message was not shown, so its notes are not either
} Diag;

// Returns false, so that a caller can write `return diag_error(...)`.
bool diag_error(Diag *diag, const Place *place, const char *format, ...) PRINTF_LIKE(3);
// `name` is the one that -W takes.
void diag_warning(Diag *diag, const char *name, const Place *place, const char *format, ...)
    PRINTF_LIKE(4);
// Belongs to the error or warning before it.
void diag_note(Diag *diag, const Place *place, const char *format, ...) PRINTF_LIKE(3);

WarningLevel diag_warning_level(const Diag *diag, const char *name);
// Applies the text after -W: NAME, no-NAME, error=NAME or error. `known` ends with NULL; any other
// name is an error.
bool diag_set_warning(Diag *diag, const char *setting, const char *const *known);

// Prints the messages so far and forgets them; the counts stay.
void diag_flush(Diag *diag, FILE *stream);
void diag_free(Diag *diag);
