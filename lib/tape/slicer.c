#include "lib/tape/slicer.h"

#include "lib/microtan/hardware.h"

#include <math.h>

static const double smooth_seconds = 130e-6;
static const double baseline_seconds = 2.5e-3; // whole cycles of both tones, and of a FAST zero
static const double envelope_seconds = 4e-3;
static const float hysteresis = 0.25F; // of the envelope
static const float silence = 1e-5F;    // of full scale

static void average_init(Average *average, unsigned length) {
    *average = (Average){.history = memory_zeroed(length, sizeof(float)), .length = length};
}

static float average_add(Average *average, float sample) {
    average->sum += (double)sample - average->history[average->at];
    average->history[average->at] = sample;
    if (++average->at == average->length)
        average->at = 0;
    return (float)average->sum / (float)average->length;
}

// The middle sample less the average around it. The length is odd.
static float remove_baseline(Average *average, float sample) {
    float mean = average_add(average, sample);
    unsigned middle = average->at + average->length / 2;
    return average->history[middle < average->length ? middle : middle - average->length] - mean;
}

void slicer_init(Slicer *slicer, unsigned rate) {
    unsigned smooth = (unsigned)(rate * smooth_seconds + 0.5);
    unsigned baseline = (unsigned)(rate * baseline_seconds) | 1;
    *slicer = (Slicer){.cycles_per_sample = (double)CLOCK_HZ / rate,
                       .delay = (smooth - 1) + (baseline - 1),
                       .envelope_rate = (float)(1 / (rate * envelope_seconds))};
    for (size_t i = 0; i < 2; i++) {
        average_init(&slicer->smooth[i], smooth);
        average_init(&slicer->baseline[i], baseline);
    }
}

static float filter(Slicer *slicer, float sample) {
    // A file of floats can hold anything.
    if (!(fabsf(sample) < 1e6F))
        sample = 0;
    for (size_t i = 0; i < 2; i++)
        sample = remove_baseline(&slicer->baseline[i], average_add(&slicer->smooth[i], sample));
    return sample;
}

static void add_edge(Slicer *slicer, TapeSignal *signal) {
    double sample = (slicer->first_crossing + slicer->last_crossing) / 2 - slicer->delay;
    uint64_t cycle = sample > 0 ? (uint64_t)(sample * slicer->cycles_per_sample + 0.5) : 0;
    tape_signal_add_edge(signal, cycle > signal->length ? cycle : signal->length + 1);
    slicer->high = !slicer->high;
    slicer->crossed = false;
}

// The level flips once the wave is well past zero, but the edge is dated to where it crossed.
static void slice(Slicer *slicer, float wave, TapeSignal *signal) {
    slicer->envelope += (fabsf(wave) + silence - slicer->envelope) * slicer->envelope_rate;
    float threshold = silence + hysteresis * slicer->envelope;
    float progress = slicer->high ? -wave : wave;
    float before = slicer->high ? -slicer->previous : slicer->previous;
    if (progress > 0 && before <= 0) {
        slicer->last_crossing = (double)slicer->samples - progress / (progress - before);
        if (!slicer->crossed)
            slicer->first_crossing = slicer->last_crossing;
        slicer->crossed = true;
    }
    if (progress > threshold)
        add_edge(slicer, signal);
    else if (progress < -threshold)
        slicer->crossed = false;
    slicer->previous = wave;
    slicer->samples++;
}

void slicer_feed(Slicer *slicer, const float *samples, size_t count, size_t stride,
                 TapeSignal *signal) {
    for (size_t i = 0; i < count; i++)
        slice(slicer, filter(slicer, samples[i * stride]), signal);
}

void slicer_finish(Slicer *slicer, TapeSignal *signal) {
    uint64_t end = (uint64_t)((double)slicer->samples * slicer->cycles_per_sample);
    slicer_feed(slicer, &(float){0}, (size_t)slicer->delay, 0, signal);
    if (signal->length < end)
        signal->length = end;
}

void slicer_free(Slicer *slicer) {
    for (size_t i = 0; i < 2; i++) {
        free(slicer->smooth[i].history);
        free(slicer->baseline[i].history);
    }
}
