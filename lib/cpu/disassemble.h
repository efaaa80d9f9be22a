// One NMOS instruction, decoded and written as tanas reads it.
#pragma once

#include "lib/base/buffer.h"
#include "lib/cpu/opcodes.h"

enum { INSTRUCTION_MAX_BYTES = 3 };

typedef struct {
    uint16_t address;
    uint16_t operand; // a value, an address, or the target of a branch
    uint8_t bytes[INSTRUCTION_MAX_BYTES];
    uint8_t length;
    Opcode opcode; // every byte is some instruction, so see its status
} Instruction;

Instruction instruction_decode(uint16_t address, const uint8_t bytes[INSTRUCTION_MAX_BYTES]);

static inline Flow instruction_flow(const Instruction *instruction) {
    return mnemonics[instruction->opcode.mnemonic].flow;
}

// The address after it.
static inline uint16_t instruction_end(const Instruction *instruction) {
    return (uint16_t)(instruction->address + instruction->length);
}

static inline bool instruction_has_address(const Instruction *instruction) {
    return instruction->length > 1 && instruction->opcode.mode != MODE_IMM;
}

// Appends "lda ($40),y", with `operand` in place of the number unless it is NULL. The mnemonic is
// padded to `width` characters if an operand follows.
void instruction_format(const Instruction *instruction, const char *operand, int width,
                        Buffer *out);
