// Signals as input to be polled, so that the terminal is restored and files are saved in the
// ordinary way before the process ends.
#pragma once

#include <signal.h>
#include <stdbool.h>

// A zeroed Signals catches nothing.
typedef struct {
    bool catching;
    int descriptor; // readable when one has come
    sigset_t caught, mask_before;
    int ending; // the signal that asked the process to end, or 0
    // For the terminal, which clears them.
    bool resized, suspending, continued;
} Signals;

// Those that ask the process to end.
void signals_catch(Signals *signals);
// Then, for a terminal, also the rare ones, a resize, and Ctrl-Z and its undoing.
void signals_catch_job_control(Signals *signals);
// Updates the fields, without waiting.
void signals_take(Signals *signals);
// Stops the process as Ctrl-Z does, and returns when it is continued.
void signals_suspend(void);
// Stops catching. It is for the caller to raise `ending` again when it has tidied up.
void signals_release(Signals *signals);
