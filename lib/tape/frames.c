#include "lib/tape/frames.h"

enum { DATA_BITS = 8, FAST_STOP_BITS = 2, CUTS_STOP_BITS = 1, CUTS_BIT_UNITS = TAPE_CUTS_ONE / 2 };

typedef enum { BIT_ZERO, BIT_ONE, BIT_BAD } Bit;

// The length of `halves` half-cycles from edge `from`, in units; huge past the end of the signal.
static double span(const FrameReader *reader, size_t from, size_t halves) {
    if (from + halves >= reader->count)
        return 1e9;
    return (double)(reader->edges[from + halves] - reader->edges[from]) / reader->unit;
}

// `ratio` is a length that was measured over the length that was expected.
static void follow_speed(FrameReader *reader, double ratio) {
    const double inertia = 32;
    if (ratio > 0.8 && ratio < 1.2)
        reader->unit *= 1 + (ratio - 1) / inertia;
}

// In FAST every second half-cycle is short, and those between carry the bits; `at` is on the short
// one. Timing whole cycles cancels a lopsided wave, and taking both that hold the bit halves noise.
static Bit read_fast_bit(FrameReader *reader) {
    double length = (span(reader, reader->at, 2) + span(reader, reader->at + 1, 2)) / 2;
    bool one = length < 1.25;
    follow_speed(reader, one ? length : length / 1.5);
    reader->at += 2;
    return length < 0.65 || length > 1.9 ? BIT_BAD : one ? BIT_ONE : BIT_ZERO;
}

static bool at_fast_start(const FrameReader *reader) {
    size_t at = reader->at;
    return span(reader, at, 2) + span(reader, at + 1, 2) > 2.5 &&
           span(reader, at + 1, 1) > span(reader, at + 2, 1) &&
           span(reader, at + 1, 1) > span(reader, at, 1);
}

// In CUTS a bit is a stretch of time, told by the number of edges in it. `time` is its start.
static Bit read_cuts_bit(FrameReader *reader, double *time) {
    *time += CUTS_BIT_UNITS * reader->unit;
    unsigned edges = 0;
    for (; reader->at < reader->count && (double)reader->edges[reader->at] < *time; reader->at++) {
        double cycle = span(reader, reader->at, 2);
        if (cycle < 1.2 || (cycle > 1.7 && cycle < 2.4))
            follow_speed(reader, cycle < 1.2 ? cycle : cycle / 2);
        edges++;
    }
    if (edges < TAPE_CUTS_ZERO - 3 || edges > TAPE_CUTS_ONE + 6)
        return BIT_BAD;
    return edges > (TAPE_CUTS_ZERO + TAPE_CUTS_ONE) / 2 ? BIT_ONE : BIT_ZERO;
}

static bool at_cuts_start(const FrameReader *reader) {
    return span(reader, reader->at, 1) > 0.7 && span(reader, reader->at, 2) > 1.5 &&
           span(reader, reader->at, TAPE_CUTS_ZERO) > 0.78 * CUTS_BIT_UNITS;
}

static bool find_start(FrameReader *reader, unsigned idle_bits) {
    size_t from = reader->at;
    double limit = (double)idle_bits * (reader->cuts ? CUTS_BIT_UNITS : 1);
    for (; span(reader, from, reader->at - from) <= limit; reader->at++)
        if (reader->cuts ? at_cuts_start(reader) : at_fast_start(reader))
            return true;
    return false;
}

bool frame_read(FrameReader *reader, unsigned idle_bits, Frame *frame) {
    if (!find_start(reader, idle_bits))
        return false;
    *frame = (Frame){.time = reader->edges[reader->at], .framed = true};
    double time = (double)frame->time - reader->unit / 4;
    unsigned count = 1 + DATA_BITS + 1 + (reader->cuts ? CUTS_STOP_BITS : FAST_STOP_BITS);
    unsigned bits = 0;
    for (unsigned i = 0; i < count; i++) {
        Bit bit = reader->cuts ? read_cuts_bit(reader, &time) : read_fast_bit(reader);
        bits |= (unsigned)(bit == BIT_ONE) << i;
        if (bit == BIT_BAD || (i == 0 && bit == BIT_ONE) || (i > DATA_BITS + 1 && bit == BIT_ZERO))
            frame->framed = false;
    }
    frame->value = (uint8_t)(bits >> 1);
    frame->parity_ok = __builtin_parity((bits >> 1) & 0x1FF);
    return true;
}

double frame_duration(const FrameReader *reader) {
    // A lone half-cycle and 13 bits, of which 5.5 are zeros that take half as long again in FAST.
    return reader->unit * (reader->cuts ? 0.5 + 13 * CUTS_BIT_UNITS : 0.5 + 13 + 5.5 / 2);
}
