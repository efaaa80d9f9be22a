// The far end of the 6551's line: a pseudo-terminal, or standard input and output.
#pragma once

#include "emu/host/signals.h"
#include "emu/host/tty.h"
#include "emu/session/session.h"

typedef enum { SERIAL_NONE, SERIAL_PTY, SERIAL_STDIO } SerialMode;

// A zeroed SerialLine is not connected.
typedef struct {
    SerialMode mode;
    int in, out;
    int slave;       // held open, so that clients may come and go
    char device[64]; // the pty's name
    Tty tty;
    bool ended;      // standard input has no more
    bool starved;    // all that the host has sent so far has gone to the machine
    Buffer sent;     // by the machine, and yet to be written
    Buffer received; // from the pty, and yet to find room in the machine
} SerialLine;

// `in` and `out` are for SERIAL_STDIO.
bool serial_open(SerialLine *line, SerialMode mode, int in, int out, Diag *diag);
void serial_close(SerialLine *line);
// Whether more may yet come from the host.
bool serial_is_open(const SerialLine *line);
// The descriptor to wait on for that, or -1.
int serial_awaited(const SerialLine *line);
// Gives the machine what has come. A pty is a bare wire, but standard input is paced as keys are.
void serial_receive(SerialLine *line, Session *session);
// Adds to `sent` what the 6551 would go on to send if the CPU stopped now.
void serial_drain(SerialLine *line, const Machine *machine);
// Writes out `sent`. A signal ends the wait for a slow reader.
bool serial_flush(SerialLine *line, const Signals *signals, Diag *diag);
