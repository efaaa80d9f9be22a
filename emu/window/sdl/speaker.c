#include "emu/window/sdl/speaker.h"

#include "lib/tape/audio.h"

// In samples.
enum {
    DEVICE_BLOCK = 512,
    LEAD = AUDIO_RATE * 60 / 1000, // kept queued, against a late tick
    LONGEST_QUEUE = 4 * LEAD,
    FADE = AUDIO_RATE * 5 / 1000,
    SILENCE_BEFORE_STOP = AUDIO_RATE / 2,
    INAUDIBLE = 4,
};

static bool open_device(Speaker *speaker, const Sdl *sdl) {
    if (speaker->device || speaker->is_broken)
        return speaker->device;
    SDL_AudioSpec wanted = {
        .freq = AUDIO_RATE, .format = AUDIO_S16SYS, .channels = 1, .samples = DEVICE_BLOCK};
    if (!sdl->SDL_InitSubSystem(SDL_INIT_AUDIO))
        speaker->device = sdl->SDL_OpenAudioDevice(NULL, false, &wanted, NULL, 0);
    speaker->is_broken = !speaker->device;
    if (speaker->device)
        sdl->SDL_PauseAudioDevice(speaker->device, false);
    return speaker->device;
}

static size_t queued(const Speaker *speaker, const Sdl *sdl) {
    return sdl->SDL_GetQueuedAudioSize(speaker->device) / sizeof(int16_t);
}

static void enqueue(Speaker *speaker, const Sdl *sdl, const int16_t *samples, size_t count) {
    sdl->SDL_QueueAudio(speaker->device, samples, (Uint32)(count * sizeof *samples));
    speaker->last_sample = samples[count - 1];
}

void speaker_stop(Speaker *speaker, const Sdl *sdl) {
    if (!speaker->is_playing)
        return;
    int16_t fade[FADE];
    for (int i = 0; i < FADE; i++)
        fade[i] = (int16_t)(speaker->last_sample * (FADE - 1 - i) / FADE);
    enqueue(speaker, sdl, fade, FADE);
    speaker->is_playing = false;
}

static void start(Speaker *speaker, const Sdl *sdl, int16_t *samples, size_t count) {
    static const int16_t silence[LEAD];
    size_t waiting = queued(speaker, sdl);
    if (waiting < LEAD)
        enqueue(speaker, sdl, silence, LEAD - waiting);
    int fade = count < FADE ? (int)count : FADE;
    for (int i = 0; i < fade; i++)
        samples[i] = (int16_t)(samples[i] * i / fade);
    speaker->is_playing = true;
    speaker->usual_queue = LEAD;
}

// The sound card's clock is not quite the host's. One sample more or less in a tick is not heard.
static void keep_in_step(Speaker *speaker, const Sdl *sdl, const int16_t *samples, size_t count) {
    speaker->usual_queue = (15 * speaker->usual_queue + queued(speaker, sdl)) / 16;
    bool is_ahead = speaker->usual_queue > LEAD * 3 / 2 && count > 1;
    enqueue(speaker, sdl, samples, count - is_ahead);
    if (speaker->usual_queue < LEAD * 2 / 3)
        enqueue(speaker, sdl, &samples[count - 1], 1);
}

void speaker_play(Speaker *speaker, const Sdl *sdl, Buffer *sound) {
    int16_t *samples = (int16_t *)(void *)sound->data;
    size_t count = sound->size / sizeof *samples, loud_end = count;
    sound->size = 0;
    while (loud_end && abs(samples[loud_end - 1]) <= INAUDIBLE)
        loud_end--;
    speaker->silent_samples = loud_end ? count - loud_end : speaker->silent_samples + count;
    if (!count || (!loud_end && !speaker->is_playing) || !open_device(speaker, sdl))
        return;
    size_t waiting = queued(speaker, sdl);
    if (waiting + count > LONGEST_QUEUE + AUDIO_RATE / 10 ||
        speaker->silent_samples > SILENCE_BEFORE_STOP) {
        speaker_stop(speaker, sdl);
        return;
    }
    if (!speaker->is_playing || !waiting)
        start(speaker, sdl, samples, count);
    keep_in_step(speaker, sdl, samples, count);
}
