// Reads a line with libedit: editing, history, and completion of commands and symbols.
#pragma once

#include "emu/debug/console/console.h"
#include "emu/debug/console/view.h"

#define PROMPT "(tan) "

typedef struct Editor Editor;

// Keys come from `keys`. NULL after an error.
Editor *editor_new(Console *console, Channel *keys, View *view);
void editor_free(Editor *editor);
// Draws the view and reads a line. False at the end of the input, or when a signal asks to end.
bool editor_read(Editor *editor, Buffer *line);
