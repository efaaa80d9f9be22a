// A signal as a sound file.
#pragma once

#include "lib/tape/signal.h"

// Whether a file that starts so is WAV, AIFF, FLAC or Ogg.
bool audio_recognise(const uint8_t *data, size_t size);
// The same for a regular file, of which only the start is read.
bool audio_recognise_path(const char *path);
// With `data` NULL, streams the file `name`, which may be far larger than memory.
bool audio_read(const char *name, const uint8_t *data, size_t size, TapeSignal *signal, Diag *diag);

// What is written is mono 16-bit WAV at this rate, which every known reader takes.
enum { AUDIO_RATE = 44100 };

void audio_wav_header(Buffer *out, uint32_t data_size);
bool audio_write(const TapeSignal *signal, Buffer *out, Diag *diag);
