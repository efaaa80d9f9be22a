// The pieces that a sheet is put together from.
#pragma once

#include "link/load/sheet.h"

// Moves the text into the sheet's memory.
const char *sheet_keep(Sheet *sheet, Buffer *text);
void sheet_add_heading(Sheet *sheet, const char *text);
void sheet_add_text(Sheet *sheet, const char *format, ...) PRINTF_LIKE(2);
void sheet_add_rows(Sheet *sheet, const Plan *plan);
// With room for `line_count` lines, which the caller fills in.
SheetItem *sheet_add_command(Sheet *sheet, const char *title, const char *keys, size_t line_count);
// An L command, and what it prints.
void sheet_add_l_command(Sheet *sheet, const char *title, const Image *image, unsigned first,
                         unsigned rows);
// The L commands that show `span` and as little else as possible.
void sheet_add_listing(Sheet *sheet, const char *title, const Image *image, Span span);
