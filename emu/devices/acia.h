// The 6551 ACIA with a 1.8432 MHz crystal, and the line that leads to it.
//
// A byte takes its frame's time at the programmed rate, in either direction. The transmitter has a
// holding register and a shifter, and works while command bits 2-3 are not 00. The receiver and the
// interrupts work while command bit 0 (DTR) is set; until then bytes wait on the line. A byte that
// arrives before the last was read is lost, and sets the overrun bit.
#pragma once

#include "emu/devices/clock.h"

#include <stdbool.h>

typedef enum { ACIA_DATA, ACIA_STATUS, ACIA_COMMAND, ACIA_CONTROL } AciaRegister;

enum {
    ACIA_OVERRUN = 0x04,
    ACIA_RECEIVED = 0x08,
    ACIA_EMPTY = 0x10,
    ACIA_NO_CARRIER = 0x60, // DCD and DSR
    ACIA_IRQ = 0x80,
};

enum { ACIA_LINE_BYTES = 64, ACIA_NOTHING_SENT = -1 };

typedef struct {
    uint64_t sent_at, received_at; // when the frames now on the wires end
    uint8_t status, command, control;
    uint8_t received, holding, shifter;
    uint8_t line[ACIA_LINE_BYTES], line_count;
} Acia;

void acia_init(Acia *acia, bool connected);
// Whether the far end asserts DCD and DSR.
void acia_connect(Acia *acia, bool connected);
void acia_reset(Acia *acia);
uint8_t acia_read(Acia *acia, AciaRegister reg);
void acia_write(Acia *acia, AciaRegister reg, uint8_t value, uint64_t now);
// False if the line is full.
bool acia_offer(Acia *acia, uint8_t byte, uint64_t now);
// Call in the cycle that acia_next_event names. Returns the byte sent, or ACIA_NOTHING_SENT.
int acia_advance(Acia *acia, uint64_t now);

static inline uint64_t acia_next_event(const Acia *acia) {
    return earlier(acia->sent_at, acia->received_at);
}

static inline bool acia_irq(const Acia *acia) {
    return acia->status & ACIA_IRQ;
}
