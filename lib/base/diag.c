#include "lib/base/diag.h"

#include "lib/base/suggest.h"
#include "lib/base/text.h"

#include <string.h>

// A longer source line is shown only around its caret.
enum { EXCERPT_WIDTH = 160 };

static bool ends_line(char character) {
    return character == '\n' || character == '\0';
}

static uint32_t column_in_characters(const Place *place) {
    if (!place->text)
        return place->column;
    uint32_t column = 1, code = 0;
    for (size_t at = 0; at + 1 < place->column && !ends_line(place->text[at]); column++)
        at += text_character(place->text + at, &code);
    return column;
}

static void put_place(Diag *diag, const Place *place) {
    if (!place || !place->file) {
        if (diag->program)
            buffer_printf(&diag->text, "%s: ", diag->program);
        return;
    }
    buffer_printf(&diag->text, "%s:", place->file);
    if (place->line)
        buffer_printf(&diag->text, "%u:", place->line);
    if (place->line && place->column)
        buffer_printf(&diag->text, "%u:", column_in_characters(place));
    buffer_byte(&diag->text, ' ');
}

// Control characters are replaced, so that a source line cannot drive the terminal.
static void put_excerpt(Buffer *out, const Place *place) {
    uint32_t caret = place->column ? column_in_characters(place) : 0;
    uint32_t first = caret > EXCERPT_WIDTH ? caret - EXCERPT_WIDTH / 2 : 1;
    Buffer margin = {0};
    const char *at = place->text;
    for (uint32_t column = 1; !ends_line(*at) && column < first + EXCERPT_WIDTH; column++) {
        uint32_t code = 0;
        at += text_character(at, &code);
        if (column < first)
            continue;
        bool control = (code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0);
        text_put_utf8(out, control ? '?' : code);
        if (column < caret)
            buffer_byte(&margin, code == '\t' ? '\t' : ' ');
    }
    buffer_puts(out, ends_line(*at) ? "\n" : "...\n");
    if (caret)
        buffer_printf(out, "%s^\n", buffer_text(&margin));
    buffer_free(&margin);
}

__attribute__((format(printf, 5, 0))) static void put_message(Diag *diag, const Place *place,
                                                              const char *kind, const char *name,
                                                              const char *format, va_list args) {
    put_place(diag, place);
    buffer_printf(&diag->text, "%s: ", kind);
    buffer_vprintf(&diag->text, format, args);
    if (name)
        buffer_printf(&diag->text, " [-W%s]", name);
    buffer_byte(&diag->text, '\n');
    if (place && place->text)
        put_excerpt(&diag->text, place);
}

// Counts a message and says whether to show it.
static bool admit(Diag *diag, unsigned *count, const char *kinds) {
    diag->dropping_notes = ++*count > DIAG_MESSAGE_LIMIT;
    if (*count == DIAG_MESSAGE_LIMIT + 1) {
        put_place(diag, NULL);
        buffer_printf(&diag->text, "note: more than %d %s; the rest are not shown\n",
                      DIAG_MESSAGE_LIMIT, kinds);
    }
    return !diag->dropping_notes;
}

bool diag_error(Diag *diag, const Place *place, const char *format, ...) {
    if (admit(diag, &diag->errors, "errors")) {
        va_list args;
        va_start(args, format);
        put_message(diag, place, "error", NULL, format, args);
        va_end(args);
    }
    return false;
}

void diag_warning(Diag *diag, const char *name, const Place *place, const char *format, ...) {
    WarningLevel level = diag_warning_level(diag, name);
    bool is_error = level == WARNING_IS_ERROR;
    diag->dropping_notes = true;
    if (level == WARNING_OFF || !(is_error ? admit(diag, &diag->errors, "errors")
                                           : admit(diag, &diag->warnings, "warnings")))
        return;
    va_list args;
    va_start(args, format);
    put_message(diag, place, is_error ? "error" : "warning", name, format, args);
    va_end(args);
}

void diag_note(Diag *diag, const Place *place, const char *format, ...) {
    if (diag->dropping_notes)
        return;
    va_list args;
    va_start(args, format);
    put_message(diag, place, "note", NULL, format, args);
    va_end(args);
}

WarningLevel diag_warning_level(const Diag *diag, const char *name) {
    WarningLevel level = WARNING_ON;
    for (size_t i = 0; i < diag->settings.count; i++)
        if (!strcmp(diag->settings.items[i].name, name))
            level = diag->settings.items[i].level;
    return level == WARNING_ON && diag->warnings_are_errors ? WARNING_IS_ERROR : level;
}

static bool skip_prefix(const char **text, const char *prefix) {
    bool found = !strncmp(*text, prefix, strlen(prefix));
    if (found)
        *text += strlen(prefix);
    return found;
}

bool diag_set_warning(Diag *diag, const char *setting, const char *const *known) {
    if (!strcmp(setting, "error")) {
        diag->warnings_are_errors = true;
        return true;
    }
    WarningLevel level = WARNING_ON;
    if (skip_prefix(&setting, "no-"))
        level = WARNING_OFF;
    else if (skip_prefix(&setting, "error="))
        level = WARNING_IS_ERROR;
    Suggestion near = {.wanted = setting};
    for (; *known; known++) {
        if (!strcmp(*known, setting)) {
            vec_push(&diag->settings, (WarningSetting){*known, level});
            return true;
        }
        suggestion_offer(&near, *known);
    }
    if (near.best)
        return diag_error(diag, NULL, "no warning is named '%s'; did you mean '%s'?", setting,
                          near.best);
    return diag_error(diag, NULL, "no warning is named '%s'", setting);
}

void diag_flush(Diag *diag, FILE *stream) {
    if (diag->text.size)
        fwrite(diag->text.data, 1, diag->text.size, stream);
    diag->text.size = 0;
}

void diag_free(Diag *diag) {
    buffer_free(&diag->text);
    vec_free(&diag->settings);
}
