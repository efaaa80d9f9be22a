// Reading one byte frame from a signal whose speed wanders.
#pragma once

#include "lib/tape/tape.h"

// A copy of a reader is a bookmark.
typedef struct {
    const uint64_t *edges;
    size_t count, at;
    double unit; // CPU cycles in a whole cycle of the high tone, as it is running now
    bool cuts;
} FrameReader;

typedef struct {
    uint64_t time; // of the start bit
    uint8_t value;
    bool framed; // every bit had a plausible length, and stop bits followed
    bool parity_ok;
} Frame;

// False, with the reader moved on, if no start bit comes within `idle_bits` bit times.
bool frame_read(FrameReader *reader, unsigned idle_bits, Frame *frame);
// CPU cycles that a frame of average content takes at the reader's speed.
double frame_duration(const FrameReader *reader);
