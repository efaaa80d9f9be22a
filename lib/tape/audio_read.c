#include "lib/base/dynlib.h"
#include "lib/tape/audio.h"
#include "lib/tape/slicer.h"
#include "lib/tape/tape.h"

#include <sndfile.h>
#include <string.h>
#include <sys/stat.h>

#define SNDFILE_FUNCTIONS(X)                                                                       \
    X(sf_open) X(sf_open_virtual) X(sf_close) X(sf_strerror) X(sf_seek) X(sf_readf_float)
DYNLIB(Sndfile, sndfile_load, "libsndfile.so.1", "libsndfile1", SNDFILE_FUNCTIONS)

enum {
    MAGIC_SIZE = 12,
    LOWEST_RATE = 6000,
    HIGHEST_RATE = 768000,
    CHANNEL_LIMIT = 8,
    BLOCK_FRAMES = 1024,
    EDGE_LIMIT = (1 << 24) - 2 * BLOCK_FRAMES, // 128 MiB of them
};

typedef struct {
    Sndfile library;
    SNDFILE *file;
    SF_INFO info;
    Place place;
    Diag *diag;
    float block[BLOCK_FRAMES * CHANNEL_LIMIT];
} Recording;

bool audio_recognise(const uint8_t *data, size_t size) {
    // A dot is any byte, and a tilde is a zero.
    static const char *const magics[] = {"RI......WAVE", "RF64....WAVE", "FORM....AIF", "fLaC~",
                                         "OggS~"};
    for (size_t i = 0; i < COUNT_OF(magics) && size >= MAGIC_SIZE; i++) {
        const char *magic = magics[i];
        size_t at = 0;
        while (magic[at] && (magic[at] == '.' || data[at] == (magic[at] == '~' ? 0 : magic[at])))
            at++;
        if (!magic[at])
            return true;
    }
    return false;
}

bool audio_recognise_path(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    uint8_t start[MAGIC_SIZE];
    size_t size = fread(start, 1, sizeof start, file);
    fclose(file);
    return audio_recognise(start, size);
}

static sf_count_t memory_length(void *context) {
    return (sf_count_t)((Reader *)context)->size;
}

static sf_count_t memory_tell(void *context) {
    return (sf_count_t)((Reader *)context)->offset;
}

static sf_count_t memory_seek(sf_count_t offset, int whence, void *context) {
    Reader *reader = context;
    size_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? reader->offset : reader->size;
    size_t to = from + (size_t)offset;
    reader->offset = to < reader->size ? to : reader->size;
    return memory_tell(reader);
}

static sf_count_t memory_read(void *into, sf_count_t wanted, void *context) {
    Reader *reader = context;
    size_t left = reader->size - reader->offset;
    size_t count = (size_t)wanted < left ? (size_t)wanted : left;
    memcpy(into, reader->data + reader->offset, count);
    reader->offset += count;
    return (sf_count_t)count;
}

static size_t read_block(Recording *recording) {
    sf_count_t count =
        recording->library.sf_readf_float(recording->file, recording->block, BLOCK_FRAMES);
    return count > 0 ? (size_t)count : 0;
}

// How many cycles are as long as the one before, and of a length that a tape might have.
static size_t count_tone(const TapeSignal *signal) {
    size_t count = 0;
    for (size_t i = 4; i < signal->edges.count; i++) {
        const uint64_t *edge = signal->edges.items + i;
        uint64_t cycle = edge[0] - edge[-2];
        uint64_t before = edge[-2] - edge[-4];
        count += cycle > TAPE_SHORT && cycle < 3 * (uint64_t)TAPE_LONG &&
                 cycle * 20 > before * 19 && cycle * 20 < before * 21;
    }
    return count;
}

static uint64_t frame_limit(const Recording *recording) {
    return (uint64_t)recording->info.samplerate * TAPE_MINUTES_LIMIT * 60;
}

static bool refuse_length(Recording *recording) {
    return diag_error(recording->diag, &recording->place,
                      "the recording is over the limit of %d minutes or %d edges; split it",
                      TAPE_MINUTES_LIMIT, EDGE_LIMIT);
}

// Attempts take each channel with the first method, then each with the next. Mixing the channels
// would cancel a signal that is inverted on one, or bury it under speech.
static bool slice(Recording *recording, unsigned attempt, TapeSignal *signal) {
    unsigned channels = (unsigned)recording->info.channels;
    Slicer slicer;
    slicer_init(&slicer, (unsigned)recording->info.samplerate, attempt / channels);
    signal->edges.count = signal->length = 0;
    recording->library.sf_seek(recording->file, 0, SEEK_SET);
    bool ok = true;
    for (size_t count; ok && (count = read_block(recording));) {
        slicer_feed(&slicer, recording->block + attempt % channels, count, channels, signal);
        ok = signal->edges.count < EDGE_LIMIT && slicer.samples <= frame_limit(recording);
    }
    if (ok)
        slicer_finish(&slicer, signal);
    slicer_free(&slicer);
    return ok;
}

// Sound files count for most, then sound bytes. Steady tone decides between the channels of a
// recording that is in some other format.
static uint64_t judge(const TapeSignal *signal, bool by_tone, bool *is_perfect) {
    enum { BYTE_SHIFT = 24, FILE_SHIFT = 52 };
    TapeFiles files = {0};
    *is_perfect = tape_decode(signal, &files) == 0 && files.count > 0;
    uint64_t score = by_tone ? count_tone(signal) : 0;
    for (size_t i = 0; i < files.count; i++) {
        const TapeFile *file = &files.items[i];
        *is_perfect &= !file->faults.count;
        score += (uint64_t)!file->faults.count << FILE_SHIFT;
        score += (1 + file->data.size - tape_file_bad_bytes(file)) << BYTE_SHIFT;
    }
    tape_files_free(&files);
    return score;
}

static bool slice_best(Recording *recording, TapeSignal *signal) {
    unsigned channels = (unsigned)recording->info.channels;
    unsigned best = 0;
    uint64_t best_score = 0;
    for (unsigned attempt = 0; attempt < SLICER_METHODS * channels; attempt++) {
        bool is_perfect = false;
        uint64_t score = slice(recording, attempt, signal)
                             ? 1 + judge(signal, attempt < channels, &is_perfect)
                             : 0;
        if (is_perfect)
            return true;
        if (score > best_score) {
            best = attempt;
            best_score = score;
        }
    }
    return best_score ? slice(recording, best, signal) : refuse_length(recording);
}

static bool read_recording(Recording *recording, TapeSignal *signal) {
    const SF_INFO *info = &recording->info;
    if (info->samplerate < LOWEST_RATE || info->samplerate > HIGHEST_RATE)
        return diag_error(recording->diag, &recording->place,
                          "the sample rate is %d Hz; it must be from %d to %d", info->samplerate,
                          LOWEST_RATE, HIGHEST_RATE);
    if (info->channels > CHANNEL_LIMIT)
        return diag_error(recording->diag, &recording->place,
                          "the recording has %d channels; the limit is %d", info->channels,
                          CHANNEL_LIMIT);
    if (info->frames != SF_COUNT_MAX && (uint64_t)info->frames > frame_limit(recording))
        return refuse_length(recording);
    return slice_best(recording, signal);
}

bool audio_read(const char *name, const uint8_t *data, size_t size, TapeSignal *signal,
                Diag *diag) {
    Recording recording = {.place = {.file = name}, .diag = diag};
    const Sndfile *library = &recording.library;
    if (!sndfile_load(&recording.library, diag))
        return false;
    Reader reader = {.data = data, .size = size};
    SF_VIRTUAL_IO memory = {memory_length, memory_seek, memory_read, NULL, memory_tell};
    recording.file = data ? library->sf_open_virtual(&memory, SFM_READ, &recording.info, &reader)
                          : library->sf_open(name, SFM_READ, &recording.info);
    if (!recording.file)
        return diag_error(diag, &recording.place, "cannot read the recording: %s",
                          library->sf_strerror(NULL));
    bool ok = read_recording(&recording, signal);
    library->sf_close(recording.file);
    return ok;
}
