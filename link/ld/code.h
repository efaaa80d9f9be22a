// The little that --gc and placement need to know about instructions. With check/, gc/uses.c and
// the listing, this is all of the linker that knows the 6502.
#pragma once

#include "lib/cpu/opcodes.h"
#include "lib/object/object.h"

Opcode code_opcode(const Piece *piece, uint8_t first_byte);
// The first byte of a PIECE_CHOICE, or of a PIECE_CODE that starts at `at` in Object.bytes.
uint8_t code_first_byte(const Object *object, const Piece *piece, size_t at);
// Whether the next instruction can follow this one.
bool code_runs_on(const Piece *piece, uint8_t first_byte);
bool code_is_jump(const Piece *piece, uint8_t first_byte);
