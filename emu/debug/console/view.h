// What the terminal shows above the prompt: the dialogue so far, flowing round the screen.
#pragma once

#include "emu/terminal/canvas.h"

// Start as `{.out = descriptor}`.
typedef struct {
    int out;
    Canvas canvas; // all but the bottom row
    Buffer log;
    size_t latest; // where the last command begins in the log
} View;

// Scrolls what the terminal holds out of the way.
void view_open(View *view);
void view_free(View *view);
void view_add(View *view, const char *text);
// Starts a new entry in the log.
void view_add_command(View *view, const char *prompt, const char *line);
// Redraws it all, and leaves the cursor after `status` on the bottom row. An answer that is too
// long to fit is shown in full, without the screen.
void view_draw(View *view, const Machine *machine, const char *status);
// Sends only what has changed on the machine's screen.
void view_update(View *view, const Machine *machine);
