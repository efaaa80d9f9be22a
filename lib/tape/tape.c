#include "lib/tape/tape.h"

uint8_t tape_file_sum(const TapeFile *file) {
    uint8_t sum = 0;
    for (size_t i = 0; i < file->data.size; i++)
        sum += file->data.data[i];
    return sum;
}

size_t tape_file_bad_bytes(const TapeFile *file) {
    size_t count = 0;
    for (size_t i = 0; i < file->faults.count; i++) {
        TapeFault fault = file->faults.items[i];
        if (fault.kind == TAPE_FAULT_PARITY || tape_fault_loses_bytes(fault))
            count += fault.span.last - fault.span.first + 1U;
    }
    return count;
}

TapeName tape_file_name(const TapeFile *file) {
    TapeName name = {0};
    size_t length = TAPE_NAME_LETTERS;
    while (length > 0 && file->name[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++)
        name.text[i] = (char)(file->name[i] >= ' ' && file->name[i] <= '~' ? file->name[i] : '?');
    return name;
}

// With one bad byte and nothing else wrong, the checksum says what the byte should be.
static void describe_parity(const TapeFile *file, uint16_t address, Buffer *text) {
    uint8_t byte = file->data.data[address - file->first];
    buffer_printf(text, "parity fault at %04X: read as %02X", address, byte);
    const TapeFault *last = vec_last(&file->faults);
    if (file->faults.count == 1)
        buffer_puts(text, ", which agrees with the checksum");
    else if (file->faults.count == 2 && last->kind == TAPE_FAULT_CHECKSUM)
        buffer_printf(text, "; the checksum suggests %02X",
                      (uint8_t)(byte + file->checksum - tape_file_sum(file)));
}

static void describe(const TapeFile *file, const TapeFault *fault, Buffer *text) {
    static const char *const causes[] = {
        [TAPE_FAULT_DROPOUT] = "the signal is unreadable at",
        [TAPE_FAULT_CUT] = "the recording is cut short, and lacks",
        [TAPE_FAULT_SHIFTED] = "with dropouts on both sides, bytes may be misplaced in",
        [TAPE_FAULT_HEADER] = "parity fault in the header, which gives the addresses as",
        [TAPE_FAULT_CHECKSUM] = "checksum fault in",
        [TAPE_FAULT_NO_CHECKSUM] = "there is no readable checksum for",
    };
    if (fault->kind == TAPE_FAULT_PARITY) {
        describe_parity(file, fault->span.first, text);
        return;
    }
    buffer_printf(text, "%s %04X", causes[fault->kind], fault->span.first);
    if (fault->span.last != fault->span.first)
        buffer_printf(text, "-%04X", fault->span.last);
    if (fault->kind == TAPE_FAULT_CHECKSUM)
        buffer_printf(text, ": the bytes add up to %02X, but the tape says %02X",
                      tape_file_sum(file), file->checksum);
}

void tape_file_report(const TapeFile *file, const char *path, bool as_warnings, Diag *diag) {
    Place place = {.file = path};
    Buffer text = {0};
    for (size_t i = 0; i < file->faults.count; i++) {
        text.size = 0;
        buffer_printf(&text, "file \"%s\": ", tape_file_name(file).text);
        describe(file, &file->faults.items[i], &text);
        if (as_warnings)
            diag_warning(diag, "tape", &place, "%s", buffer_text(&text));
        else
            diag_error(diag, &place, "%s", buffer_text(&text));
    }
    buffer_free(&text);
}

void tape_file_free(TapeFile *file) {
    buffer_free(&file->data);
    vec_free(&file->faults);
}

void tape_files_free(TapeFiles *files) {
    for (size_t i = 0; i < files->count; i++)
        tape_file_free(&files->items[i]);
    vec_free(files);
}
