// Plays the machine's sound, with no click where it starts, stops or drifts against the host.
#pragma once

#include "emu/window/sdl/library.h"

// A zeroed Speaker is silent, and opens the host's device at the first sound.
typedef struct {
    SDL_AudioDeviceID device;
    bool is_broken, is_playing;
    int16_t last_sample;
    size_t silent_samples; // in a row
    size_t usual_queue;    // a running mean, in samples
} Speaker;

// Plays and empties `sound`: int16_t samples at AUDIO_RATE.
void speaker_play(Speaker *speaker, const Sdl *sdl, Buffer *sound);
// Fades out. The next sound fades in.
void speaker_stop(Speaker *speaker, const Sdl *sdl);
