#include "emu/devices/acia.h"

#include "lib/microtan/hardware.h"

#include <string.h>

enum {
    COMMAND_DTR = 0x01,
    COMMAND_NO_RECEIVE_IRQ = 0x02,
    COMMAND_TRANSMITTER = 0x0C,
    COMMAND_TRANSMIT_IRQ = 0x04,
    COMMAND_ECHO = 0x10,
    COMMAND_PARITY_ON = 0x20,
    COMMAND_PARITY = 0xE0,
    CONTROL_RATE = 0x0F,
    CONTROL_MORE_STOP_BITS = 0x80,
    FASTEST_BAUD = 1843200 / 16,
};

static unsigned data_bits(const Acia *acia) {
    return 8 - (acia->control >> 5 & 3U);
}

static uint8_t to_word_length(const Acia *acia, uint8_t byte) {
    return (uint8_t)(byte & ((1U << data_bits(acia)) - 1));
}

static unsigned frame_half_bits(const Acia *acia) {
    unsigned bits = data_bits(acia) + !!(acia->command & COMMAND_PARITY_ON);
    unsigned stop_halves = 2;
    if (acia->control & CONTROL_MORE_STOP_BITS && bits < 9)
        stop_halves = bits == 5 ? 3 : 4;
    return 2 * (1 + bits) + stop_halves;
}

static uint64_t frame_cycles(const Acia *acia) {
    static const uint16_t divisors[16] = {1,  2304, 1536, 1048, 856, 768, 384, 192,
                                          96, 64,   48,   32,   24,  16,  12,  6};
    uint64_t ticks = (uint64_t)frame_half_bits(acia) * divisors[acia->control & CONTROL_RATE];
    return (ticks * CLOCK_HZ + FASTEST_BAUD) / (2 * FASTEST_BAUD);
}

static void interrupt_if(Acia *acia, bool enabled) {
    if (enabled && acia->command & COMMAND_DTR)
        acia->status |= ACIA_IRQ;
}

static void announce_empty(Acia *acia) {
    interrupt_if(acia, acia->status & ACIA_EMPTY &&
                           (acia->command & COMMAND_TRANSMITTER) == COMMAND_TRANSMIT_IRQ);
}

static void shift_out(Acia *acia, uint8_t byte, uint64_t now) {
    acia->shifter = to_word_length(acia, byte);
    acia->sent_at = now + frame_cycles(acia);
}

static void start_sending(Acia *acia, uint64_t now) {
    if (acia->sent_at != NEVER || acia->status & ACIA_EMPTY ||
        !(acia->command & COMMAND_TRANSMITTER))
        return;
    shift_out(acia, acia->holding, now);
    acia->status |= ACIA_EMPTY;
    announce_empty(acia);
}

static void start_receiving(Acia *acia, uint64_t now) {
    if (!(acia->command & COMMAND_DTR) || acia->line_count == 0)
        acia->received_at = NEVER;
    else if (acia->received_at == NEVER)
        acia->received_at = now + frame_cycles(acia);
}

static void finish_receiving(Acia *acia, uint64_t now) {
    uint8_t byte = to_word_length(acia, acia->line[0]);
    memmove(acia->line, acia->line + 1, ACIA_LINE_BYTES - 1);
    acia->line_count--;
    acia->received_at = NEVER;
    if (acia->status & ACIA_RECEIVED) {
        acia->status |= ACIA_OVERRUN;
    } else {
        acia->received = byte;
        acia->status |= ACIA_RECEIVED;
        interrupt_if(acia, !(acia->command & COMMAND_NO_RECEIVE_IRQ));
    }
    bool echoes = (acia->command & (COMMAND_ECHO | COMMAND_TRANSMITTER)) == COMMAND_ECHO;
    if (echoes && acia->sent_at == NEVER)
        shift_out(acia, byte, now);
    start_receiving(acia, now);
}

void acia_init(Acia *acia, bool connected) {
    *acia = (Acia){0};
    acia_connect(acia, connected);
    acia_reset(acia);
}

void acia_connect(Acia *acia, bool connected) {
    acia->status = (uint8_t)((acia->status & ~ACIA_NO_CARRIER) | (connected ? 0 : ACIA_NO_CARRIER));
}

void acia_reset(Acia *acia) {
    acia->status = (acia->status & ACIA_NO_CARRIER) | ACIA_EMPTY;
    acia->command = acia->control = 0;
    acia->sent_at = acia->received_at = NEVER;
}

uint8_t acia_read(Acia *acia, AciaRegister reg) {
    uint8_t status = acia->status;
    switch (reg) {
    case ACIA_DATA:
        acia->status &= (uint8_t) ~(ACIA_RECEIVED | ACIA_OVERRUN);
        return acia->received;
    case ACIA_STATUS:
        acia->status &= (uint8_t)~ACIA_IRQ;
        return status;
    case ACIA_COMMAND:
        return acia->command;
    default:
        return acia->control;
    }
}

void acia_write(Acia *acia, AciaRegister reg, uint8_t value, uint64_t now) {
    switch (reg) {
    case ACIA_DATA:
        acia->holding = value;
        acia->status &= (uint8_t)~ACIA_EMPTY;
        break;
    case ACIA_STATUS: // the programmed reset
        acia->command &= COMMAND_PARITY;
        acia->status &= (uint8_t)~ACIA_OVERRUN;
        break;
    case ACIA_COMMAND:
        acia->command = value;
        announce_empty(acia);
        break;
    default:
        acia->control = value;
    }
    start_sending(acia, now);
    start_receiving(acia, now);
}

bool acia_offer(Acia *acia, uint8_t byte, uint64_t now) {
    if (acia->line_count == ACIA_LINE_BYTES)
        return false;
    acia->line[acia->line_count++] = byte;
    start_receiving(acia, now);
    return true;
}

int acia_advance(Acia *acia, uint64_t now) {
    int sent = ACIA_NOTHING_SENT;
    if (now >= acia->sent_at) {
        sent = acia->shifter;
        acia->sent_at = NEVER;
        start_sending(acia, now);
    }
    if (now >= acia->received_at)
        finish_receiving(acia, now);
    return sent;
}
