// Finds the files in a signal. Unlike XBUG it keeps count through a dropout, by the time that
// passed and by where the checksums turn up, so the bytes after one keep their addresses.
#include "lib/tape/frames.h"

#include <math.h>
#include <string.h>

// Idle times are in bits.
enum {
    IDLE_BETWEEN_FRAMES = 4,
    IDLE_IN_HEADER = 40,
    GAP_AT_LEAST = 8,
    GAP_AT_MOST = 20000,
    FRAMES_TO_LOCK = 4,       // sound ones in a row, to be sure of being in step again
    LONGEST_DROPOUT = 1500,   // frames
    LEADER_HALF_CYCLES = 400, // of steady tone: more than any frame holds
    FILE_LIMIT = 1000,
};

typedef enum { BYTE_SOUND, BYTE_BAD_PARITY, BYTE_LOST } ByteState;

typedef struct {
    uint8_t value;
    uint8_t state; // ByteState
} TapeByte;

typedef VEC(TapeByte) TapeBytes;

static bool read_sound_frame(FrameReader *reader, unsigned idle_bits, Frame *frame) {
    return frame_read(reader, idle_bits, frame) && frame->framed && frame->parity_ok;
}

static bool is_in_step(FrameReader reader, unsigned idle_bits, unsigned frames) {
    Frame frame;
    while (frames--) {
        if (!read_sound_frame(&reader, idle_bits, &frame))
            return false;
        idle_bits = IDLE_BETWEEN_FRAMES;
    }
    return true;
}

static double cycle_at(const FrameReader *reader) {
    return (double)(reader->edges[reader->at + 2] - reader->edges[reader->at]);
}

static bool is_steady(const FrameReader *reader) {
    return fabs(cycle_at(reader) - reader->unit) < reader->unit / 4;
}

// Moves to where frames are sound again; false at the next leader, or if that is too far away.
static bool regain_step(FrameReader *reader) {
    if (reader->at >= reader->count)
        return false;
    double give_up = (double)reader->edges[reader->at] + LONGEST_DROPOUT * frame_duration(reader);
    for (unsigned steady = 0; reader->at + 2 < reader->count; reader->at++) {
        steady = is_steady(reader) ? steady + 1 : 0;
        if (steady > LEADER_HALF_CYCLES || (double)reader->edges[reader->at] > give_up)
            break;
        if (is_in_step(*reader, 0, FRAMES_TO_LOCK))
            return true;
    }
    return false;
}

// Counts off the frames from the reader's place to where it is in step again.
static bool cross_dropout(FrameReader *reader, TapeBytes *bytes, size_t wanted) {
    FrameReader after = *reader;
    if (!regain_step(&after))
        return false;
    double passed = (double)(after.edges[after.at] - reader->edges[reader->at]);
    size_t lost = (size_t)(passed / frame_duration(reader) + 0.4);
    // The first frame may owe its start to the damage, and be sound only by chance.
    if (lost && frame_read(&after, 0, &(Frame){0}))
        lost++;
    while (lost-- && bytes->count < wanted)
        vec_push(bytes, (TapeByte){0, BYTE_LOST});
    *reader = after;
    return true;
}

// A frame is believed only if another starts where it should, or this one is beyond reproach.
static bool read_byte(FrameReader *reader, TapeByte *byte) {
    FrameReader next = *reader;
    Frame frame;
    Frame following;
    if (!frame_read(&next, IDLE_BETWEEN_FRAMES, &frame) || !frame.framed)
        return false;
    FrameReader beyond = next;
    if (!frame.parity_ok &&
        !(frame_read(&beyond, IDLE_BETWEEN_FRAMES, &following) && following.framed))
        return false;
    *byte = (TapeByte){frame.value, frame.parity_ok ? BYTE_SOUND : BYTE_BAD_PARITY};
    *reader = next;
    return true;
}

// Reads to the end of the checksums; once a dropout has made the count a guess, a little further.
static void read_bytes(FrameReader *reader, size_t wanted, TapeBytes *bytes) {
    size_t limit = wanted;
    while (bytes->count < limit) {
        TapeByte byte;
        if (read_byte(reader, &byte))
            vec_push(bytes, byte);
        else if (cross_dropout(reader, bytes, wanted + LONGEST_DROPOUT))
            limit = wanted + LONGEST_DROPOUT;
        else
            break;
    }
}

// The run of bytes in the same state that starts at `from`.
static size_t run_length(const TapeBytes *bytes, size_t from, size_t limit) {
    size_t to = from;
    while (to < limit && bytes->items[to].state == bytes->items[from].state)
        to++;
    return to - from;
}

static bool ends_with_checksums(const TapeBytes *bytes) {
    enum { ENOUGH = TAPE_CHECKSUM_FRAMES / 2 };
    if (bytes->count < TAPE_CHECKSUM_FRAMES)
        return false;
    const TapeByte *tail = bytes->items + bytes->count - ENOUGH;
    return tail->state == BYTE_SOUND && memcmp(tail, tail + 1, (ENOUGH - 1) * sizeof *tail) == 0;
}

// Stretches or shrinks the longest dropout so that the checksums end where they should. Returns
// whether the total is now right.
static bool align_by_checksums(TapeBytes *bytes, size_t wanted) {
    size_t start = 0;
    size_t longest = 0;
    for (size_t at = 0, length; at < bytes->count; at += length) {
        length = run_length(bytes, at, bytes->count);
        if (bytes->items[at].state == BYTE_LOST && length > longest)
            start = at, longest = length;
    }
    size_t error = wanted > bytes->count ? wanted - bytes->count : bytes->count - wanted;
    if (!longest || error > 1 + longest / 4 || !ends_with_checksums(bytes))
        return error == 0;
    size_t tail = bytes->count - start - longest;
    vec_reserve(bytes, error);
    memmove(bytes->items + wanted - tail, bytes->items + start + longest, tail * sizeof(TapeByte));
    for (size_t at = start; at < wanted - tail; at++)
        bytes->items[at] = (TapeByte){0, BYTE_LOST};
    bytes->count = wanted;
    return true;
}

static void add_fault(TapeFile *file, TapeFaultKind kind, size_t offset, size_t length) {
    Span span = {(uint16_t)(file->first + offset), (uint16_t)(file->first + offset + length - 1)};
    vec_push(&file->faults, (TapeFault){kind, span});
}

// Time alone counts a dropout exactly only if it is this short; and the checksums settle just one.
enum { SURE_DROPOUT = 4 };

static void note_faults(TapeFile *file, const TapeBytes *bytes, bool aligned) {
    size_t size = file->data.size;
    size_t count = bytes->count < size ? bytes->count : size;
    size_t unsure_from = 0;
    for (size_t at = 0, length; at < count; at += length) {
        ByteState state = bytes->items[at].state;
        length = state == BYTE_BAD_PARITY ? 1 : run_length(bytes, at, count);
        bool is_long = state == BYTE_LOST && length > SURE_DROPOUT;
        if (is_long && unsure_from)
            add_fault(file, TAPE_FAULT_SHIFTED, unsure_from, at - unsure_from);
        if (is_long)
            unsure_from = at + length;
        if (state != BYTE_SOUND)
            add_fault(file, state == BYTE_LOST ? TAPE_FAULT_DROPOUT : TAPE_FAULT_PARITY, at,
                      length);
    }
    if (!aligned && unsure_from && unsure_from < count)
        add_fault(file, TAPE_FAULT_SHIFTED, unsure_from, count - unsure_from);
    if (count < size)
        add_fault(file, TAPE_FAULT_CUT, count, size - count);
}

// Takes the commonest of the copies.
static void check_sum(TapeFile *file, const TapeBytes *bytes) {
    size_t size = file->data.size;
    unsigned votes[256] = {0};
    for (size_t at = size; at < bytes->count && at < size + TAPE_CHECKSUM_FRAMES; at++) {
        TapeByte byte = bytes->items[at];
        if (byte.state == BYTE_SOUND && ++votes[byte.value] > votes[file->checksum])
            file->checksum = byte.value;
    }
    if (bytes->count < size)
        return;
    if (!votes[file->checksum])
        add_fault(file, TAPE_FAULT_NO_CHECKSUM, 0, size);
    else if (file->checksum != tape_file_sum(file))
        add_fault(file, TAPE_FAULT_CHECKSUM, 0, size);
}

// A click in the gap reads as the byte FF, but more of the gap follows it.
static void skip_gap(FrameReader *reader) {
    FrameReader next = *reader;
    Frame frame;
    while (frame_read(&next, GAP_AT_MOST, &frame)) {
        while (reader->edges[reader->at] < frame.time)
            reader->at++;
        FrameReader beyond = next;
        if (frame.value != 0xFF || frame_read(&beyond, GAP_AT_LEAST, &frame))
            return;
    }
}

static void read_data(FrameReader *reader, TapeFile *file) {
    size_t wanted = file->data.size + TAPE_CHECKSUM_FRAMES;
    TapeBytes bytes = {0};
    skip_gap(reader);
    read_bytes(reader, wanted, &bytes);
    bool aligned = align_by_checksums(&bytes, wanted);
    for (size_t i = 0; i < file->data.size && i < bytes.count; i++)
        file->data.data[i] = bytes.items[i].value;
    note_faults(file, &bytes, aligned);
    check_sum(file, &bytes);
    vec_free(&bytes);
}

// Twelve frames, with a dot in the name. One bad parity bit in the name need not lose the file.
static bool read_header(FrameReader *reader, TapeFile *file) {
    enum { LAST_AT = TAPE_NAME_SIZE, FIRST_AT = LAST_AT + 2, FAULTS_ALLOWED = 2 };
    uint8_t header[TAPE_HEADER_FRAMES];
    unsigned faults = 0;
    Frame frame;
    for (size_t i = 0; i < TAPE_HEADER_FRAMES; i++) {
        if (!frame_read(reader, i ? IDLE_IN_HEADER : IDLE_BETWEEN_FRAMES, &frame) || !frame.framed)
            return false;
        faults |= (unsigned)!frame.parity_ok << i;
        header[i] = frame.value;
    }
    unsigned first = header[FIRST_AT] << 8 | header[FIRST_AT + 1];
    unsigned last = header[LAST_AT] << 8 | header[LAST_AT + 1];
    bool has_dot = header[TAPE_NAME_LETTERS] == '.' || (faults >> TAPE_NAME_LETTERS) & 1;
    if (last < first || !has_dot || __builtin_popcount(faults) > FAULTS_ALLOWED)
        return false;
    for (size_t i = 0; i < TAPE_NAME_SIZE; i++)
        file->name[i] = (char)((faults >> i) & 1 ? '?' : header[i]);
    file->first = (uint16_t)first;
    buffer_fill(&file->data, 0, last - first + 1);
    if (faults >> LAST_AT)
        add_fault(file, TAPE_FAULT_HEADER, 0, file->data.size);
    return true;
}

// The reader is where a steady tone breaks. If a file starts there, moves to its end.
static bool read_file(FrameReader *reader, TapeFiles *files) {
    for (int cuts = 0; cuts <= 1; cuts++) {
        FrameReader attempt = *reader;
        attempt.cuts = cuts;
        TapeFile file = {.cuts = cuts,
                         .found_at = reader->edges[reader->at],
                         .speed = 2 * TAPE_SHORT / reader->unit};
        if (read_header(&attempt, &file)) {
            read_data(&attempt, &file);
            vec_push(files, file);
            reader->at = attempt.at;
            return true;
        }
    }
    return false;
}

// Noise breaks a leader now and then, so trust in it is lost by degrees.
enum { TRUST_ENOUGH = 64, TRUST_FULL = 128, TRUST_LOST = 8, LEADER_AT_LEAST = 2000 };

size_t tape_decode(const TapeSignal *signal, TapeFiles *files) {
    const double nominal = 2 * TAPE_SHORT;
    FrameReader reader = {signal->edges.items, signal->edges.count, 0, nominal, false};
    size_t tone = 0; // half-cycles since trust was last lost
    size_t missed = 0;
    for (int trust = 0; reader.at + 2 < reader.count && files->count < FILE_LIMIT; reader.at++) {
        double cycle = cycle_at(&reader);
        if (is_steady(&reader)) {
            reader.unit += (cycle - reader.unit) / 16;
            trust += trust < TRUST_FULL;
            tone++;
        } else if (trust >= TRUST_ENOUGH && read_file(&reader, files)) {
            tone = trust = 0;
        } else if ((trust -= TRUST_LOST) < 0) {
            missed += tone >= LEADER_AT_LEAST && reader.unit < 2.5 * nominal;
            tone = trust = 0;
            reader.unit = cycle > nominal / 3 && cycle < nominal * 3 ? cycle : nominal;
        }
    }
    return missed;
}
