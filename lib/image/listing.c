// Hex as people keep it: what L printed, an M dialogue, or lines such as `0400: A9 2A`.
// With no checksum to rely on, whatever looks like a damaged line of data is an error.
#include "lib/image/lines.h"

#include <ctype.h>
#include <string.h>

enum { MOST_ARGUMENTS = 3 };

typedef struct {
    Lines lines;
    uint32_t rows_due, next_row; // after an L command
    size_t copied;
    bool has_data, has_run;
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
    for (size_t digits; command->count < MOST_ARGUMENTS && (digits = lines_count_digits(&lines));) {
        command->arguments[command->count++] = (uint16_t)lines_take_hex(&lines, digits);
        if (command->count == MOST_ARGUMENTS || !accept_comma(&lines))
            break;
    }
    command->rejected = command->count && lines.at[strcspn(lines.at, "?\n")] == '?';
    size_t needed = command->letter == 'C' ? 3 : command->letter == 'G' ? 1 : 2;
    return command->rejected || (command->count >= needed && at_line_end(&lines));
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

static bool recognise_listing(const ImageFile *file) {
    for (Lines lines = {.file = file}; lines_next(&lines);) {
        Command command;
        Lines row = lines;
        if (is_whole_row(lines) || (take_address(&row, &(uint32_t){0}) && count_bytes(&row) > 3) ||
            (parse_command(lines, &command) && command.letter == 'M' && command.count == 3))
            return true;
    }
    return false;
}

// Two bytes in a row, anywhere on the line; or the commas of an M line.
static bool looks_like_data(Lines lines) {
    const char *comma = lines.at + strcspn(lines.at, ", \n");
    if (toupper((unsigned char)*lines.at) == 'M' && *comma == ',' &&
        isxdigit((unsigned char)lines.at[1]) && !isspace((unsigned char)comma[1]))
        return true;
    while (!at_line_end(&lines)) {
        Lines from = lines;
        if (count_bytes(&from) >= 2)
            return true;
        while (*lines.at != '\n' && !lines_skip_blanks(&lines))
            lines.at++;
    }
    return false;
}

// One byte, alone or after a word with a digit in it: the short last row, with a slip in its
// address.
static bool looks_like_last_row(Lines lines) {
    size_t length = strcspn(lines.at, " \t\n");
    if (!lines_at_byte(&lines) && strcspn(lines.at, "0123456789\n") < length)
        lines.at += length;
    return count_bytes(&lines) && at_line_end(&lines);
}

// Above the data, "1979 by me" is a title.
static bool is_meant_as_row(const Listing *listing) {
    Lines row = listing->lines;
    if (!take_address(&row, &(uint32_t){0}))
        return false;
    size_t digits = lines_count_digits(&row);
    size_t length = strcspn(row.at, " \t\n");
    bool may_be_title = !listing->has_data && !memchr(row.line, ':', (size_t)(row.at - row.line));
    return is_whole_row(listing->lines) || looks_like_data(row) ||
           (!may_be_title && digits && (length <= 2 || digits == length));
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
    for (uint8_t byte; !at_line_end(lines) && !(count <= 3 && lines_at_instruction(lines)); count++)
        if (!lines_read_byte(lines, &byte) || !lines_store(lines, (uint64_t)address + count, byte))
            return false;
    if (listing->rows_due && count != L_ROW_BYTES)
        return lines_error(lines, "L prints %d bytes in a row, but this has %zu", L_ROW_BYTES,
                           count);
    listing->rows_due -= listing->rows_due > 0;
    listing->next_row = (address + L_ROW_BYTES) % IMAGE_SPACE;
    listing->has_data = true;
    return true;
}

static bool obey(Listing *listing, const Command *command) {
    Image *image = listing->lines.image;
    const uint16_t *argument = command->arguments;
    if (command->letter == 'M' && command->count == 3) {
        // A later line corrects an earlier one.
        image_set(image, argument[0], (uint8_t)argument[2]);
        listing->has_data = true;
    } else if (command->letter == 'L') {
        listing->next_row = argument[0];
        listing->rows_due = argument[1] & 0xFF;
    } else if (command->letter == 'G') {
        image->has_start = listing->has_run = true;
        image->start = argument[0];
    } else if (command->letter == 'C' && !replay_copy(image, (Span){argument[0], argument[1]},
                                                      argument[2], &listing->copied)) {
        return lines_error(&listing->lines,
                           "this copy runs backwards, past FFFF, or past the limit on copying");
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
    if (looks_like_data(*lines) || (listing->has_data && looks_like_last_row(*lines)))
        return lines_error(
            lines,
            "this looks like data, but it is neither an address and bytes nor a line from M");
    return true;
}

static bool read_listing(const ImageFile *file, Image *image, Diag *diag) {
    Listing listing = {.lines = {.file = file, .image = image, .diag = diag}};
    while (lines_next(&listing.lines))
        if (!read_line(&listing))
            return false;
    return check_rows_came(&listing);
}

const ImageFormat format_listing = {
    .name = "listing", .is_text = true, .recognise = recognise_listing, .read = read_listing};
