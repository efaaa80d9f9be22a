// Finds the edges in sampled sound. Its filters are moving averages, which delay every frequency
// alike and so leave the spacing of the edges as it was.
#pragma once

#include "lib/tape/signal.h"

// No one way of listening suits every worn tape, so there are several, the likeliest first.
enum { SLICER_METHODS = 4 };

typedef struct {
    float *history;
    unsigned length, at;
    double sum;
} Average;

typedef struct {
    const struct SlicerMethod *method;
    Average smooth[2];   // takes out hiss
    Average baseline[2]; // each is subtracted, which takes out hum and DC
    Average slope;
    double cycles_per_sample, delay;
    uint64_t samples;
    float previous, envelope, envelope_rate, loudest;
    bool high;
    double weight, moment; // their ratio is the time of the coming edge, in samples
} Slicer;

void slicer_init(Slicer *slicer, unsigned rate, unsigned method);
// Appends the edges in `count` samples that lie `stride` apart.
void slicer_feed(Slicer *slicer, const float *samples, size_t count, size_t stride,
                 TapeSignal *signal);
// Lets out what is still in the filters, and sets the signal's length.
void slicer_finish(Slicer *slicer, TapeSignal *signal);
void slicer_free(Slicer *slicer);
