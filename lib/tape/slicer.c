#include "lib/tape/slicer.h"

#include "lib/microtan/hardware.h"

#include <math.h>

// Times are in microseconds.
typedef struct SlicerMethod {
    unsigned smooth, baseline;
    unsigned slope;   // if not 0, the wave is replaced by its change over this time
    bool by_pulses;   // an edge is the middle of a pulse, not a crossing of zero
    float hysteresis; // of the envelope
    float squelch;    // of the loudest envelope so far, which keeps blank tape from making edges
} SlicerMethod;

static const SlicerMethod methods[SLICER_METHODS] = {
    {60, 20000, 0, false, 0.1F, 0.02F},   // nearly a plain comparator
    {130, 2500, 200, true, 0.25F, 0.02F}, // hum, hiss, lost treble
    {130, 1200, 200, true, 0.25F, 0},     // lost bass, phase errors, a lopsided wave
    {30, 2500, 60, true, 0.8F, 0},        // spikes at the edges
};

static const double envelope_seconds = 4e-3;
static const float silence = 1e-5F; // of full scale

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

static float take_slope(Average *window, float sample) {
    float oldest = window->history[window->at];
    average_add(window, sample);
    return sample - oldest;
}

static unsigned samples_in(unsigned microseconds, unsigned rate) {
    unsigned count = (unsigned)(((uint64_t)microseconds * rate + 500000) / 1000000);
    return count ? count : 1;
}

void slicer_init(Slicer *slicer, unsigned rate, unsigned method) {
    unsigned smooth = samples_in(methods[method].smooth, rate);
    unsigned baseline = samples_in(methods[method].baseline, rate) | 1;
    *slicer = (Slicer){.method = &methods[method],
                       .cycles_per_sample = (double)CLOCK_HZ / rate,
                       .delay = (smooth - 1) + (baseline - 1),
                       .envelope_rate = (float)(1 / (rate * envelope_seconds))};
    for (size_t i = 0; i < 2; i++) {
        average_init(&slicer->smooth[i], smooth);
        average_init(&slicer->baseline[i], baseline);
    }
    average_init(&slicer->slope, samples_in(methods[method].slope, rate));
}

static float filter(Slicer *slicer, float sample) {
    // A file of floats can hold anything.
    if (!(fabsf(sample) < 1e6F))
        sample = 0;
    for (size_t i = 0; i < 2; i++)
        sample = remove_baseline(&slicer->baseline[i], average_add(&slicer->smooth[i], sample));
    return slicer->method->slope ? take_slope(&slicer->slope, sample) : sample;
}

static void add_edge(Slicer *slicer, TapeSignal *signal) {
    double sample =
        (slicer->weight > 0 ? slicer->moment / slicer->weight : (double)slicer->samples) -
        slicer->delay;
    uint64_t cycle = sample > 0 ? (uint64_t)(sample * slicer->cycles_per_sample + 0.5) : 0;
    tape_signal_add_edge(signal, cycle > signal->length ? cycle : signal->length + 1);
    slicer->high = !slicer->high;
    slicer->weight = slicer->moment = 0;
}

static void add_evidence(Slicer *slicer, double weight, double samples_ago) {
    slicer->weight += weight;
    slicer->moment += weight * ((double)slicer->samples - samples_ago);
}

// In both of these, `wave` is positive in the direction of the coming edge.
// The level flips once the wave is well past zero, but the edge is dated to where it crossed.
static bool ends_crossing(Slicer *slicer, float wave, float before, float threshold) {
    if (wave > 0 && before <= 0)
        add_evidence(slicer, 1, wave / (wave - before));
    else if (wave < -threshold)
        slicer->weight = slicer->moment = 0;
    return wave > threshold;
}

// A pulse is over when the opposite one begins.
static bool ends_pulse(Slicer *slicer, float wave, float threshold) {
    if (wave > 0)
        add_evidence(slicer, (double)wave * wave, 0);
    return wave < -threshold;
}

static void slice(Slicer *slicer, float wave, TapeSignal *signal) {
    slicer->envelope += (fabsf(wave) + silence - slicer->envelope) * slicer->envelope_rate;
    if (slicer->envelope > slicer->loudest)
        slicer->loudest = slicer->envelope;
    float threshold = silence + slicer->method->hysteresis * slicer->envelope +
                      slicer->method->squelch * slicer->loudest;
    float sign = slicer->high ? -1 : 1;
    if (slicer->method->by_pulses
            ? ends_pulse(slicer, sign * wave, threshold)
            : ends_crossing(slicer, sign * wave, sign * slicer->previous, threshold)) {
        add_edge(slicer, signal);
        if (slicer->method->by_pulses)
            ends_pulse(slicer, -sign * wave, threshold);
    }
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
    slicer_feed(slicer, &(float){0}, (size_t)slicer->delay + slicer->slope.length, 0, signal);
    if (signal->length < end)
        signal->length = end;
}

void slicer_free(Slicer *slicer) {
    for (size_t i = 0; i < 2; i++) {
        free(slicer->smooth[i].history);
        free(slicer->baseline[i].history);
    }
    free(slicer->slope.history);
}
