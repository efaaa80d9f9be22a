// The formats wav and t65.
#include "lib/image/cassette.h"

#include "lib/base/text.h"
#include "lib/image/format.h"
#include "lib/tape/audio.h"

#include <string.h>
#include <strings.h>

static bool decode(const char *name, const TapeSignal *signal, TapeFiles *files, Diag *diag) {
    Place place = {.file = name};
    size_t missed = tape_decode(signal, files);
    if (!files->count)
        return diag_error(diag, &place, "no XBUG file was found on the recording: %s",
                          missed ? "there is a leader, but no readable header after it"
                                 : "it has no leader");
    if (missed)
        diag_warning(
            diag, "tape", &place,
            "a file may have been missed: no header could be read after %zu of the leaders",
            missed);
    return true;
}

bool cassette_list(const char *path, TapeFiles *files, Diag *diag) {
    TapeSignal signal = {0};
    bool ok = tape_signal_load(&signal, path, diag) && decode(path, &signal, files, diag);
    tape_signal_free(&signal);
    return ok;
}

// A name may be all digits, so it is tried before a number.
static bool is_wanted(const TapeFiles *files, size_t index, const char *wanted) {
    if (!wanted)
        return true;
    for (size_t i = 0; i < files->count; i++)
        if (strcasecmp(tape_file_name(&files->items[i]).text, wanted) == 0)
            return strcasecmp(tape_file_name(&files->items[index]).text, wanted) == 0;
    uint64_t number;
    return text_to_count(wanted, &number) && number == index + 1;
}

// People recorded a program twice so that one copy would load.
static bool has_sound_copy(const TapeFiles *files, const TapeFile *file, const char *wanted) {
    for (size_t i = 0; i < files->count; i++) {
        const TapeFile *other = &files->items[i];
        if (!other->faults.count && other->first == file->first &&
            other->data.size == file->data.size &&
            memcmp(other->name, file->name, TAPE_NAME_SIZE) == 0 && is_wanted(files, i, wanted))
            return true;
    }
    return false;
}

static bool conflicts(const Image *image, const TapeFile *file) {
    for (size_t i = 0; i < file->data.size; i++)
        if (image_has(image, (uint16_t)(file->first + i)) &&
            image->bytes[file->first + i] != file->data.data[i])
            return true;
    return false;
}

static void place_file(Image *image, const TapeFile *file) {
    if (!image->tape_name[0])
        memcpy(image->tape_name, file->name, sizeof image->tape_name);
    image_put(image, file->first, file->data.data, file->data.size);
    for (size_t i = 0; i < file->faults.count; i++) {
        const TapeFault *fault = &file->faults.items[i];
        if (tape_fault_loses_bytes(*fault))
            for (uint32_t at = fault->span.first; at <= fault->span.last; at++)
                image_unset(image, (uint16_t)at);
    }
}

static bool offer_files(const ImageFile *source, const TapeFiles *files, Diag *diag) {
    for (size_t i = 0; i < files->count; i++) {
        const TapeFile *file = &files->items[i];
        diag_note(diag, &(Place){.file = source->name},
                  "tanload --file %zu takes \"%s\", %04X-%04X", i + 1, tape_file_name(file).text,
                  file->first, tape_file_last(file));
    }
    return false;
}

static bool take_files(const ImageFile *source, const TapeFiles *files, Image *image, Diag *diag) {
    const ImageReadOptions *options = source->options;
    Place place = {.file = source->name};
    size_t taken = 0;
    bool sound = true;
    for (size_t i = 0; i < files->count; i++) {
        const TapeFile *file = &files->items[i];
        if (!is_wanted(files, i, options->tape_file))
            continue;
        bool spare = file->faults.count && has_sound_copy(files, file, options->tape_file);
        tape_file_report(file, source->name, options->salvage || spare, diag);
        if (spare) {
            diag_note(diag, &place,
                      "the recording has a sound copy of that file, which is used instead");
            continue;
        }
        if (conflicts(image, file))
            return diag_error(diag, &place, "the files on the recording overlap; choose one") ||
                   offer_files(source, files, diag);
        place_file(image, file);
        sound = sound && !file->faults.count;
        taken++;
    }
    if (!taken)
        return diag_error(diag, &place, "the recording has no file '%s'", options->tape_file) ||
               offer_files(source, files, diag);
    if (!sound && !options->salvage)
        diag_note(diag, &place, "tanload --salvage keeps what could be read");
    if (!image_size(image))
        return diag_error(diag, &place, "none of the file's bytes could be read");
    return sound || options->salvage;
}

static bool recognise_wav(const ImageFile *file) {
    return audio_recognise(file->data, file->size);
}

static bool read_wav(const ImageFile *file, Image *image, Diag *diag) {
    TapeSignal signal = {0};
    TapeFiles files = {0};
    bool ok = audio_read(file->name, file->data, file->size, &signal, diag) &&
              decode(file->name, &signal, &files, diag) && take_files(file, &files, image, diag);
    tape_files_free(&files);
    tape_signal_free(&signal);
    return ok;
}

static bool write_wav(const Image *image, const ImageWriteOptions *options, Buffer *out,
                      Diag *diag) {
    TapeFiles files = {0};
    TapeSignal signal = {0};
    bool ok = cassette_files(image, options, false, &files, diag);
    for (size_t i = 0; ok && i < files.count; i++)
        tape_encode(&files.items[i], options->leader, &signal);
    ok = ok && audio_write(&signal, out, diag);
    tape_signal_free(&signal);
    tape_files_free(&files);
    return ok;
}

static bool recognise_t65(const ImageFile *file) {
    return t65_recognise(file->data, file->size);
}

static bool read_t65(const ImageFile *file, Image *image, Diag *diag) {
    TapeFile only = {0};
    bool ok = t65_read(file->name, file->data, file->size, &only, diag) &&
              take_files(file, &(TapeFiles){&only, 1, 1}, image, diag);
    tape_file_free(&only);
    return ok;
}

static bool write_t65(const Image *image, const ImageWriteOptions *options, Buffer *out,
                      Diag *diag) {
    TapeFiles files = {0};
    bool ok = cassette_files(image, options, true, &files, diag);
    if (ok)
        t65_write(&files.items[0], out);
    tape_files_free(&files);
    return ok;
}

const ImageFormat format_wav = {"wav", ".wav", false, recognise_wav, read_wav, write_wav};
const ImageFormat format_t65 = {"t65", ".t65", false, recognise_t65, read_t65, write_t65};
