// --send: enters a program through the serial console, and reads it back.
#pragma once

#include "lib/image/image.h"
#include "link/load/wire.h"

enum { SEND_RESET_BAUD = 110, SEND_USUAL_BAUD = 9600 };

// Called for each byte in turn; `done` runs from 1 to `total`.
typedef void SendProgress(void *context, const char *activity, size_t done, size_t total);

typedef struct {
    const char *name;   // of the device, for messages
    unsigned baud;      // for the transfer; the machine is found and left at 110
    const Image *known; // bytes that need not be entered unless they read back wrong; may be NULL
    bool no_run;
    SendProgress *progress; // may be NULL
    void *progress_context;
} SendOptions;

typedef struct {
    unsigned retries;
    bool started;
} SendResult;

// An error unless the 6551 has that rate.
bool send_check_baud(unsigned baud, Diag *diag);
bool send_image(const Wire *wire, const Image *image, const SendOptions *options,
                SendResult *result, Diag *diag);
