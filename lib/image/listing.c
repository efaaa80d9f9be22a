// Hex as people keep it: what L printed, an M dialogue, or lines such as `0400: A9 2A`.
// With no checksum to rely on, whatever looks like a damaged line of data is an error.
#include "lib/image/lines.h"

#include <ctype.h>
#include <string.h>

enum { MOST_ARGUMENTS = 3 };

typedef struct {
    Lines lines;
    uint32_t rows_due, next_row; // after an L command
    size_t widest_row, copied;
    bool has_data, has_run;
    bool has_shown; // the last line was from M, with no value typed: `shown` is at `shown_at`
    uint8_t shown;
    uint16_t shown_at;
} Listing;

typedef struct {
    char letter;
    uint16_t arguments[MOST_ARGUMENTS];
    size_t count;
    bool rejected; // by the monitor, with a question mark
} Command;

// A cursor is drawn as a block when a screen is copied.
static bool at_line_end(Lines *lines) {
    return lines_at_end(lines) || lines_at_comment(lines) || strncmp(lines->at, "\u2588", 3) == 0;
}

static bool accept_comma(Lines *lines) {
    lines_skip_blanks(lines);
    bool found = lines_accept(lines, ',');
    lines_skip_blanks(lines);
    return found;
}

// A letter, hex numbers between commas, and nothing else.
static bool parse_command(Lines lines, Command *command) {
    *command = (Command){.letter = (char)toupper((unsigned char)*lines.at++)};
    if (!strchr("MLCG", command->letter))
        return false;
    if (command->letter == 'G')
        lines_skip_blanks(&lines);
    size_t commas = 0;
    for (size_t digits; command->count == commas && (digits = lines_count_digits(&lines));) {
        command->arguments[command->count++] = (uint16_t)lines_take_hex(&lines, digits);
        commas += command->count < MOST_ARGUMENTS && accept_comma(&lines);
    }
    command->rejected = command->count && lines.at[strcspn(lines.at, "?;# \t\n")] == '?';
    size_t needed = command->letter == 'C' ? 3 : command->letter == 'G' ? 1 : 2;
    return command->rejected || (command->count >= needed && at_line_end(&lines) &&
                                 (command->letter != 'M' || commas == 2));
}

// "0400:", "$400", "0400": without a mark it needs a decimal digit or all four, as "Add" has not.
static bool take_address(Lines *lines, uint32_t *address) {
    bool marked = lines_accept(lines, '$');
    if (lines->at[0] == '0' && toupper((unsigned char)lines->at[1]) == 'X')
        lines->at += 2, marked = true;
    size_t digits = lines_count_digits(lines);
    bool plausible = digits == 4 || (digits > 2 && strcspn(lines->at, "0123456789\n") < digits);
    *address = lines_take_hex(lines, digits);
    bool colon = lines_accept(lines, ':');
    return digits >= 1 && digits <= 8 && (lines_skip_blanks(lines) || colon) &&
           (colon || marked || plausible);
}

// How many bytes follow an address, up to the first thing that is not one.
static size_t count_bytes(Lines *lines) {
    size_t count = 0;
    for (; !at_line_end(lines) && lines_at_byte(lines); count++)
        lines_read_byte(lines, &(uint8_t){0});
    return count;
}

static bool is_whole_row(Lines lines) {
    uint32_t address;
    return take_address(&lines, &address) && count_bytes(&lines) &&
           (at_line_end(&lines) || lines_at_instruction(&lines));
}

typedef struct {
    size_t length, digits, commas; // decimal digits
    bool is_prose;                 // it has a small letter that nobody would take for a hex digit
} Word;

// Passes the word, and the blanks after it.
static Word take_word(Lines *lines) {
    Word word = {0};
    for (; *lines->at != '\n' && !lines_skip_blanks(lines); lines->at++) {
        unsigned char character = (unsigned char)*lines->at;
        word.length += (character & 0xC0) != 0x80;
        word.digits += isdigit(character) != 0;
        word.commas += character == ',';
        word.is_prose |= islower(character) && !strchr("abcdeflmoxz", character);
    }
    return word;
}

// Two bytes in a row or the commas of a command, anywhere on the line.
static bool looks_like_data(Lines lines) {
    const char *comma = lines.at + strcspn(lines.at, ",\n");
    if (*comma == ',' && !isspace((unsigned char)comma[1]) && strchr("MmCc", *lines.at) &&
        isxdigit((unsigned char)lines.at[1]) && !take_word(&(Lines){.at = lines.at}).is_prose)
        return true;
    while (!at_line_end(&lines)) {
        Lines from = lines;
        Word word = take_word(&lines);
        if (count_bytes(&from) >= 2 || (word.commas >= 2 && word.digits))
            return true;
    }
    return false;
}

// Every word could be a byte that was mistyped, or written another way: OO, ??, 0x4C, 4Ch.
static bool looks_like_bytes(Lines lines) {
    size_t count = 0;
    for (; !at_line_end(&lines) && !(count && lines_at_instruction(&lines)); count++) {
        Word word = take_word(&lines);
        if (word.digits ? word.length - word.commas > 4 : word.length > 2 || word.is_prose)
            return false;
    }
    return count > 0;
}

// Perhaps with a slip further on. No label in assembler source starts with a digit.
static bool starts_as_row(Lines lines) {
    bool is_number = isdigit((unsigned char)*lines.at);
    bool has_colon = lines.at[lines_count_digits(&lines)] == ':';
    if (!take_address(&lines, &(uint32_t){0}))
        return false;
    return (is_number && has_colon && looks_like_bytes(lines)) ||
           count_bytes(&lines) >= (is_number ? 2 : 4);
}

static bool recognise_listing(const ImageFile *file) {
    for (Lines lines = {.file = file}; lines_next(&lines);) {
        Command command;
        if (is_whole_row(lines) || starts_as_row(lines) ||
            (parse_command(lines, &command) && command.letter == 'M' && command.count == 3))
            return true;
    }
    return false;
}

// Above the data, "1979 by me" and "1981-82" are titles.
static bool may_be_title(const Listing *listing) {
    return !listing->has_data && *listing->lines.at != '0';
}

// A row of one byte, with a slip in its address or no blank after it.
static bool looks_like_short_row(const Listing *listing) {
    enum { ADDRESS_DIGITS = 4 };
    Lines rest = listing->lines;
    if (lines_count_digits(&rest) == ADDRESS_DIGITS && isgraph((uint8_t)rest.at[ADDRESS_DIGITS])) {
        rest.at += ADDRESS_DIGITS + 1;
        if (lines_at_byte(&rest) && !may_be_title(listing))
            return true;
        rest = listing->lines;
    }
    size_t digits = lines_at_byte(&rest) ? 2 : take_word(&rest).digits;
    return digits >= (listing->has_data ? 1 : ADDRESS_DIGITS - 1) && count_bytes(&rest) &&
           (at_line_end(&rest) || lines_at_instruction(&rest));
}

static bool is_meant_as_row(const Listing *listing) {
    Lines row = listing->lines;
    if (!take_address(&row, &(uint32_t){0}))
        return false;
    if (is_whole_row(listing->lines) || looks_like_data(row))
        return true;
    if (may_be_title(listing) && !memchr(row.line, ':', (size_t)(row.at - row.line)))
        return false;
    size_t hex = lines_count_digits(&row);
    Word first = take_word(&(Lines){.at = row.at});
    return looks_like_bytes(row) ||
           (hex && (first.length <= 2 || hex == first.length || (hex >= 2 && first.digits)));
}

// Whether the rest of the line is the row's bytes as characters, with dots for some, as in a dump.
static bool at_text_column(Lines lines, uint32_t address, size_t count) {
    if (!count || lines.at[-1] != ' ' || lines.at[-2] != ' ')
        return false;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = lines.image->bytes[address + i];
        if (byte == ' ')
            continue;
        if (lines_at_end(&lines) || (*lines.at != '.' && (uint8_t)*lines.at != byte))
            return false;
        lines.at++;
    }
    return lines_at_end(&lines);
}

static bool at_row_end(Lines *lines, uint32_t address, size_t count) {
    return at_line_end(lines) || (count && count <= 3 && lines_at_instruction(lines)) ||
           at_text_column(*lines, address, count);
}

static bool read_row(Listing *listing) {
    Lines *lines = &listing->lines;
    uint32_t address;
    take_address(lines, &address);
    if (listing->rows_due && address != listing->next_row) {
        lines->at = lines->line;
        return lines_error(lines, "a row is missing: after the L command, %04X should be next",
                           listing->next_row);
    }
    size_t count = 0;
    for (uint8_t byte; !at_row_end(lines, address, count); count++)
        if (!lines_read_byte(lines, &byte) || !lines_store(lines, (uint64_t)address + count, byte))
            return false;
    if (listing->rows_due && count != L_ROW_BYTES)
        return lines_error(lines, "L prints %d bytes in a row, but this has %zu", L_ROW_BYTES,
                           count);
    listing->rows_due -= listing->rows_due > 0;
    listing->next_row = (address + L_ROW_BYTES) % IMAGE_SPACE;
    listing->has_shown = false;
    listing->widest_row = count > listing->widest_row ? count : listing->widest_row;
    listing->has_data = true;
    return true;
}

// A later line corrects an earlier one. Someone who sees the right value there already presses LF,
// so that byte counts too; but not the one at which they stop.
static void modify(Listing *listing, const Command *command) {
    Image *image = listing->lines.image;
    uint16_t address = command->arguments[0];
    if (listing->has_shown && address == listing->shown_at + 1)
        image_set(image, listing->shown_at, listing->shown);
    listing->has_shown = command->count < MOST_ARGUMENTS;
    listing->shown_at = address;
    listing->shown = (uint8_t)command->arguments[1];
    if (!listing->has_shown)
        image_set(image, address, (uint8_t)command->arguments[2]);
    listing->has_data = true;
}

static bool copy(Listing *listing, Span source, uint16_t target) {
    Lines *lines = &listing->lines;
    Place place = lines_place(lines);
    listing->has_shown = false;
    if (!replay_copy(lines->image, source, target, &listing->copied))
        return lines_error(lines,
                           "this copy runs backwards, past FFFF, or past the limit on copying");
    Span run;
    if (!image_next_run(lines->image, target, &run) || run.first != target ||
        run.last - run.first < source.last - source.first)
        diag_warning(lines->diag, "gap", &place,
                     "this copies bytes that the file does not give, so they are left out");
    return true;
}

static bool obey(Listing *listing, const Command *command) {
    Image *image = listing->lines.image;
    const uint16_t *argument = command->arguments;
    if (command->letter == 'M') {
        modify(listing, command);
    } else if (command->letter == 'L') {
        listing->next_row = argument[0];
        listing->rows_due = argument[1] & 0xFF;
    } else if (command->letter == 'G') {
        image->has_start = listing->has_run = true;
        image->start = argument[0];
    } else {
        return copy(listing, (Span){argument[0], argument[1]}, argument[2]);
    }
    return true;
}

// What a BRK prints: the PC and five registers, with two spaces between them.
static bool is_register_line(Lines lines) {
    enum { LENGTH = 24 };
    if (strcspn(lines.at, "\n") < LENGTH || strncmp(lines.at + 4, "  ", 2) != 0 ||
        strncmp(lines.at + LENGTH - 4, "  ", 2) != 0)
        return false;
    return take_address(&lines, &(uint32_t){0}) && count_bytes(&lines) == 5;
}

static bool check_rows_came(Listing *listing) {
    return !listing->rows_due ||
           lines_error(&listing->lines, "the listing is cut short: the row for %04X is missing",
                       listing->next_row);
}

static bool read_line(Listing *listing) {
    Lines *lines = &listing->lines;
    Command command;
    if (at_line_end(lines) || (listing->has_run && is_register_line(*lines)))
        return true;
    if (parse_command(*lines, &command))
        return check_rows_came(listing) && (command.rejected || obey(listing, &command));
    if (is_meant_as_row(listing))
        return read_row(listing);
    if (lines->at[0] == '*' && lines->at[1] == '\n' && listing->has_data)
        return lines_error(lines,
                           "'*' stands for rows that were left out; hexdump -v prints them all");
    if (looks_like_data(*lines) || looks_like_short_row(listing))
        return lines_error(
            lines,
            "this looks like data, but it is neither an address and bytes nor a monitor command");
    return true;
}

// In a dump, a hole no wider than a row is the only sign of a byte or a row that was left out.
static void warn_of_hole(const Listing *listing) {
    const Lines *lines = &listing->lines;
    Span next;
    IMAGE_EACH_RUN (lines->image, run) {
        if (listing->widest_row >= L_ROW_BYTES &&
            image_next_run(lines->image, run.last + 1U, &next) &&
            next.first - run.last - 1U <= listing->widest_row) {
            diag_warning(lines->diag, "gap", &(Place){.file = lines->file->name},
                         "nothing is given between %04X and %04X: is a row short, missing or at "
                         "the wrong address?",
                         run.last, next.first);
            return;
        }
    }
}

static bool read_listing(const ImageFile *file, Image *image, Diag *diag) {
    Listing listing = {.lines = {.file = file, .image = image, .diag = diag}};
    while (lines_next(&listing.lines))
        if (!read_line(&listing))
            return false;
    if (!check_rows_came(&listing))
        return false;
    warn_of_hole(&listing);
    return true;
}

const ImageFormat format_listing = {
    .name = "listing", .is_text = true, .recognise = recognise_listing, .read = read_listing};
