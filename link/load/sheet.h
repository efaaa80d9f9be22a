// The typing sheet as a document, which sheet.c writes and sheet_text.c and sheet_html.c lay out.
// Every instruction in it keeps its keys, so that tests can follow the sheet as a typist would.
#pragma once

#include "lib/keys/plan.h"

enum { ROW_CELLS = 8 };

typedef struct {
    const char *keys; // ASCII codes
    const char *held; // beside LF alone: the byte that is there already; else NULL
} SheetCell;

typedef struct {
    const char *text; // as on the screen; a dot is a digit that cannot be known
    const char *note; // may be NULL
} SheetLine;

typedef enum {
    ITEM_HEADING,
    ITEM_TEXT,
    ITEM_ROW,     // a few cells, and the last line of the screen after them
    ITEM_COMMAND, // one cell, and all that it prints
} ItemKind;

typedef struct {
    ItemKind kind;
    const char *text; // a row's address, a command's title
    SheetCell cells[ROW_CELLS];
    size_t cell_count;
    SheetLine *lines;
    size_t line_count;
    bool look_first; // a row's line is to be compared before its CR is pressed
} SheetItem;

typedef struct {
    const char *title, *signature;
    Keyboard keyboard;
    VEC(SheetItem) items;
    Arena arena;
} Sheet;

typedef enum { CHECKER_IF_WORTHWHILE, CHECKER_ALWAYS, CHECKER_NEVER } CheckerUse;

typedef struct {
    const char *name;
    const char *since; // the name of the program that is in RAM, or NULL
    bool since_is_unsure;
    const MachineInfo *machine;
    Keyboard keyboard;
    CheckerUse checker;
    bool no_run;
} SheetOptions;

// `sheet` must be zeroed, and freed whatever the result.
bool sheet_make(Sheet *sheet, const Image *image, const Plan *plan, const SheetOptions *options,
                Diag *diag);
void sheet_free(Sheet *sheet);

void sheet_write_text(const Sheet *sheet, Buffer *out);
void sheet_write_html(const Sheet *sheet, Buffer *out);

// A run of keys that stand for themselves, or one that has a name.
typedef struct {
    char text[sizeof "C0000,0000,0000"];
    bool is_named; // CR, LF, SHIFT
} KeyWord;

enum { CELL_WORDS = 6 };

// Splits a cell's keys into what is printed for them. Returns how many.
size_t sheet_spell(const char *keys, Keyboard keyboard, KeyWord words[CELL_WORDS]);
