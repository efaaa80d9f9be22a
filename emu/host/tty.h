// Puts a terminal into raw mode, and back again, even if the process crashes.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <termios.h>

// A zeroed Tty has been left alone.
typedef struct {
    bool is_raw;
    int in, out;
    const char *farewell;
    struct termios before;
} Tty;

// Keys then arrive at once, untranslated and unechoed, but Ctrl-C, Ctrl-Z and Ctrl-\ still raise
// their signals. `farewell` is written to `out` on leaving. False if `in` is not a terminal.
bool tty_enter(Tty *tty, int in, int out, const char *farewell);
void tty_leave(Tty *tty);
// Whether those three keys raise signals or arrive as the others do.
void tty_set_signal_keys(const Tty *tty, bool on);
// Writes all of it, waiting if need be. False if the reader has gone.
bool write_fully(int descriptor, const void *data, size_t size);
