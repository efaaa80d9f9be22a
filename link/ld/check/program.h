// The program's instructions, and the ways in which control passes between them.
#pragma once

#include "lib/cpu/opcodes.h"
#include "link/ld/check/check.h"

typedef struct {
    const Module *module;
    PieceId piece;
    uint16_t address;
    uint16_t operand; // of a branch, its target
    uint8_t byte;
    Opcode opcode;
    // Indexes of instructions, or NO_INDEX
    uint32_t next;             // if it can go on, or once its call has returned
    uint32_t target;           // of a branch, jump or call
    const MonitorEntry *entry; // instead of `target`
    bool is_patched;           // the program writes to its bytes
    bool is_target, is_called;
    bool skips_data; // on the way to `next`: a string after a call, or the BIT that hides a load
} Instruction;

typedef struct {
    Link *link;
    VEC(Instruction) code;
    uint32_t *at; // by address: an index plus one, or 0
    // The instructions that lead to each. Edge 2i is i's `next` and 2i + 1 its `target`; these hold
    // an edge plus one, or 0.
    uint32_t *first_edge, *next_edge;
    bool has_overlays; // two instructions share an address, so targets are uncertain
} Program;

void program_decode(Program *program, Link *link);
void program_free(Program *program);

static inline Flow flow_of(const Instruction *instruction) {
    return mnemonics[instruction->opcode.mnemonic].flow;
}

static inline Source source_of(const Instruction *instruction) {
    return piece_source(instruction->module, instruction->piece);
}

// NO_INDEX if no instruction starts there.
static inline uint32_t instruction_at(const Program *program, uint32_t address) {
    return address < IMAGE_SPACE ? program->at[address] - 1 : NO_INDEX;
}

// A JSR or JMP whose operand is where it goes.
bool is_plain_transfer(const Instruction *instruction);
// Whether it reads or writes the address in its operand, perhaps indexed.
bool addresses_memory(const Instruction *instruction);
bool writes_operand(const Instruction *instruction);

void check_monitor_calls(const Program *program);
void check_monitor_variables(const Program *program);
void check_overwrites(const Program *program);
void check_registers(const Program *program);
void check_stack(const Program *program, StackUse *use);
