#include "link/ld/check/program.h"

#include "link/ld/code.h"
#include "link/ld/report/report.h"

// In the order in which a branch's top two bits choose them.
enum { FLAG_N = 1 << 0, FLAG_V = 1 << 1, FLAG_C = 1 << 2, FLAG_Z = 1 << 3 };

// The furthest that control is followed over data in the middle of code.
enum { LONGEST_INLINE_DATA = 256 };

typedef struct {
    unsigned known, set;
} Flags;

bool is_plain_transfer(const Instruction *instruction) {
    Flow flow = flow_of(instruction);
    return (flow == FLOW_CALL || flow == FLOW_JUMP) && instruction->opcode.mode == MODE_ABS &&
           !instruction->is_patched;
}

bool addresses_memory(const Instruction *instruction) {
    Mode mode = instruction->opcode.mode;
    return flow_of(instruction) == FLOW_NEXT && mode >= MODE_ZP && mode <= MODE_ABY;
}

bool writes_operand(const Instruction *instruction) {
    return addresses_memory(instruction) && opcode_writes(instruction->opcode) & USES_MEMORY;
}

static uint32_t end_of(const Instruction *instruction) {
    return instruction->address + mode_length(instruction->opcode.mode);
}

static void add_instruction(Program *program, Instruction instruction, const uint8_t *bytes) {
    Mode mode = instruction.opcode.mode;
    unsigned length = mode_length(mode);
    if (mode == MODE_REL || mode == MODE_ZPR)
        instruction.operand = (uint16_t)(end_of(&instruction) + (int8_t)bytes[length - 1]);
    else if (length > 1)
        instruction.operand = (uint16_t)(bytes[1] | (length > 2 ? bytes[2] << 8 : 0));
    vec_push(&program->code, instruction);
    program->has_overlays |= program->at[instruction.address] != 0;
    program->at[instruction.address] = (uint32_t)program->code.count;
}

static void decode_piece(Program *program, const Module *module, PieceId id, uint32_t address) {
    const uint8_t *bytes = bytes_of(program->link, module, id);
    uint32_t size = piece_size(module, id);
    for (uint32_t at = 0; at < size && address < IMAGE_SPACE - at;) {
        Opcode opcode = code_opcode(&module->object->pieces.items[id], bytes[at]);
        if (at + mode_length(opcode.mode) > size)
            return;
        add_instruction(program,
                        (Instruction){.module = module,
                                      .piece = id,
                                      .address = (uint16_t)(address + at),
                                      .byte = bytes[at],
                                      .opcode = opcode},
                        bytes + at);
        at += mode_length(opcode.mode);
    }
}

static void decode_module(Program *program, const Module *module) {
    RunAddresses addresses = run_addresses_make(program->link, module);
    for (PieceId id = 0; id < module->object->pieces.count; id++) {
        uint32_t address = run_address_of(&addresses, id);
        if (piece_is_code(&module->object->pieces.items[id]) && !is_dropped(module, id) &&
            address < IMAGE_SPACE)
            decode_piece(program, module, id, address);
    }
    free(addresses.shifts);
}

static void mark_patched(Program *program, uint32_t address) {
    for (uint32_t back = 0; back < 3 && back <= address; back++) {
        uint32_t index = instruction_at(program, address - back);
        if (index != NO_INDEX && end_of(&program->code.items[index]) > address)
            program->code.items[index].is_patched = true;
    }
}

static void find_next(const Program *program, Instruction *instruction) {
    const Block *block = block_at(program->link, instruction->module, instruction->piece);
    uint32_t room = block->size - instruction->module->spots[instruction->piece + 1].offset;
    uint32_t end = end_of(instruction), address = end;
    while (instruction_at(program, address) == NO_INDEX && address - end < room &&
           address - end < LONGEST_INLINE_DATA)
        address++;
    instruction->next = instruction_at(program, address);
    instruction->skips_data = address != end;
}

static void connect(Program *program, Instruction *instruction) {
    Flow flow = flow_of(instruction);
    Mode mode = instruction->opcode.mode;
    instruction->next = instruction->target = NO_INDEX;
    if (flow == FLOW_NEXT || flow == FLOW_BRANCH || flow == FLOW_CALL)
        find_next(program, instruction);
    if (!is_plain_transfer(instruction) && mode != MODE_REL && mode != MODE_ZPR)
        return;
    instruction->target = instruction_at(program, instruction->operand);
    if (instruction->target != NO_INDEX) {
        program->code.items[instruction->target].is_target = true;
        program->code.items[instruction->target].is_called |= flow == FLOW_CALL;
    } else if (program->link->monitor) {
        instruction->entry = monitor_entry_at(program->link->monitor, instruction->operand);
    }
    if (instruction->entry && instruction->entry->kind != ENTRY_SUBROUTINE && flow == FLOW_CALL)
        instruction->next = NO_INDEX;
}

static Flags learn(Flags flags, unsigned which, unsigned set) {
    return (Flags){flags.known | which, (flags.set & ~which) | (set & which)};
}

static Flags flags_after(const Instruction *instruction, Flags flags) {
    bool is_constant = instruction->opcode.mode == MODE_IMM && !instruction->is_patched;
    unsigned loaded =
        (instruction->operand ? 0 : FLAG_Z) | (instruction->operand & 0x80 ? FLAG_N : 0);
    Flags carried = {flags.known & (FLAG_C | FLAG_V), flags.set};
    // clang-format off
    switch (instruction->opcode.mnemonic) {
    case OP_LDA: case OP_LDX: case OP_LDY:
        return learn(carried, is_constant ? FLAG_N | FLAG_Z : 0, loaded);
    case OP_ORA:
        return learn(carried, is_constant && instruction->operand ? FLAG_Z : 0, 0);
    case OP_CLC: case OP_SEC:
        return learn(flags, FLAG_C, instruction->opcode.mnemonic == OP_SEC ? FLAG_C : 0);
    case OP_CLV:
        return learn(flags, FLAG_V, 0);
    case OP_LSR:
        return (Flags){FLAG_N, 0};
    case OP_STA: case OP_STX: case OP_STY: case OP_PHA: case OP_PHP: case OP_NOP:
        return flags;
    case OP_AND: case OP_EOR: case OP_INC: case OP_INX: case OP_INY: case OP_DEC: case OP_DEX:
    case OP_DEY: case OP_TAX: case OP_TAY: case OP_TXA: case OP_TYA: case OP_PLA:
        return carried;
    default:
        return (Flags){0};
    }
    // clang-format on
}

// 6502 programs often jump with a branch whose flag is known, such as `lda #1 / bne`. Following
// the way that it never goes would lead to false alarms.
static void cut_impossible_paths(Program *program) {
    Flags flags = {0};
    for (uint32_t i = 0; i < program->code.count; i++) {
        Instruction *instruction = &program->code.items[i];
        if (!i || instruction->is_target || instruction[-1].next != i || instruction[-1].skips_data)
            flags = (Flags){0};
        if (instruction->opcode.mode != MODE_REL || flow_of(instruction) != FLOW_BRANCH ||
            instruction->is_patched) {
            flags = flags_after(instruction, flags);
            continue;
        }
        unsigned flag = 1U << (instruction->byte >> 6),
                 wanted = instruction->byte & 0x20 ? flag : 0;
        if (flags.known & flag && (flags.set & flag) == wanted)
            instruction->next = NO_INDEX;
        flags = learn(flags, flag, ~wanted);
    }
}

static void find_edges(Program *program) {
    program->first_edge = memory_zeroed(program->code.count, sizeof(uint32_t));
    program->next_edge = memory_zeroed(2 * program->code.count, sizeof(uint32_t));
    for (uint32_t edge = 0; edge < 2 * program->code.count; edge++) {
        const Instruction *from = &program->code.items[edge / 2];
        uint32_t to = edge % 2 ? from->target : from->next;
        if (to != NO_INDEX) {
            program->next_edge[edge] = program->first_edge[to];
            program->first_edge[to] = edge + 1;
        }
    }
}

void program_decode(Program *program, Link *link) {
    *program = (Program){.link = link, .at = memory_zeroed(IMAGE_SPACE, sizeof *program->at)};
    for (size_t i = 0; i < link->modules.count; i++)
        decode_module(program, link->modules.items[i]);
    for (size_t i = 0; i < program->code.count; i++) {
        const Instruction *instruction = &program->code.items[i];
        Mode mode = instruction->opcode.mode;
        if (writes_operand(instruction) && (mode == MODE_ZP || mode == MODE_ABS))
            mark_patched(program, instruction->operand);
    }
    for (size_t i = 0; i < program->code.count; i++)
        connect(program, &program->code.items[i]);
    cut_impossible_paths(program);
    find_edges(program);
}

void program_free(Program *program) {
    vec_free(&program->code);
    free(program->at);
    free(program->first_edge);
    free(program->next_edge);
}
