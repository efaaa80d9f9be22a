// The screen as UTF-8 text, one character for each cell.
#pragma once

#include "emu/machine/machine.h"

// Chunky cells are Braille patterns, 7F is a full block, and 00-1F are Unicode's control pictures.
uint32_t screen_character(const Machine *machine, unsigned cell);
// The same, with high resolution shown coarsely wherever it would hide no text.
uint32_t screen_character_with_hires(const Machine *machine, unsigned cell);
// These append: one row without its trailing spaces, or all 16 with a newline after each.
void screen_row_text(const Machine *machine, unsigned row, Buffer *text);
void screen_text(const Machine *machine, Buffer *text);
