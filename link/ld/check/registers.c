// Finds registers that are used after a monitor call has lost them. What each instruction leads to
// is worked out backwards, through the program's own subroutines, until nothing changes.
#include "link/ld/check/program.h"

#include <string.h>

enum { REGISTERS = REGISTER_A | REGISTER_X | REGISTER_Y, PROLOGUE_LENGTH = 6, MOST_REPORTS = 50 };

// Sets of registers, for the paths from one instruction on. On some path, each is:
typedef struct {
    uint8_t used;   // read before it is written
    uint8_t kept;   // untouched when the routine returns
    uint8_t loaded; // holding something of use when it returns
    uint8_t lost;   // holding nothing of use when it returns
} Fate;

typedef struct {
    const Program *program;
    const Instruction *code;
    uint8_t *reads, *reported; // by instruction
    Fate *fates;
} Analysis;

static const Fate returning = {.kept = REGISTERS};

static const Instruction *after(const Analysis *analysis, const Instruction *instruction) {
    return instruction->next == NO_INDEX ? NULL : &analysis->code[instruction->next];
}

static bool is(const Instruction *instruction, Mnemonic first, Mnemonic second) {
    return instruction &&
           (instruction->opcode.mnemonic == first || instruction->opcode.mnemonic == second);
}

// Some instructions read a register without caring what is in it.
static unsigned real_reads(const Analysis *analysis, const Instruction *instruction) {
    unsigned reads = opcode_reads(instruction->opcode) & REGISTERS;
    const Instruction *next = after(analysis, instruction);
    bool is_immediate = instruction->opcode.mode == MODE_IMM;
    if (mnemonics[instruction->opcode.mnemonic].pushes > 0 ||
        (is(instruction, OP_TXA, OP_TYA) && is(next, OP_PHA, OP_PHA)))
        return 0;
    if ((is(instruction, OP_BIT, OP_BIT) && !is(next, OP_BEQ, OP_BNE)) ||
        (is(instruction, OP_AND, OP_AND) && is_immediate && instruction->operand == 0) ||
        (is(instruction, OP_ORA, OP_ORA) && is_immediate && instruction->operand == 0xFF))
        return reads & ~REGISTER_A;
    // Writing to most of the board's ports is a signal, whatever the value.
    bool is_signal = instruction->opcode.mode == MODE_ABS && writes_operand(instruction) &&
                     instruction->operand >= PORT_BASE && instruction->operand < PORT_BASE + 4 &&
                     instruction->operand != PORT_BASE + 2;
    return is_signal ? 0 : reads;
}

static bool is_simple(const Instruction *instruction) {
    return instruction->opcode.mode == MODE_ZP || instruction->opcode.mode == MODE_ABS;
}

// A subroutine that starts by storing a register, to load it back later, is only preserving it.
static void excuse_saves(Analysis *analysis) {
    const Program *program = analysis->program;
    uint8_t *reloaded = memory_zeroed(IMAGE_SPACE, 1);
    for (size_t i = 0; i < program->code.count; i++) {
        const Instruction *load = &analysis->code[i];
        uint8_t into = opcode_writes(load->opcode) & REGISTERS;
        if (!is(load, OP_LDX, OP_LDY) && !is(load, OP_LDA, OP_LDA))
            continue;
        if (is_simple(load))
            reloaded[load->operand] |= into;
        else if (load->opcode.mode == MODE_IMM && load->is_patched)
            reloaded[(uint16_t)(load->address + 1)] |= into;
    }
    for (size_t i = 0; i < program->code.count; i++) {
        const Instruction *step = analysis->code[i].is_called ? &analysis->code[i] : NULL;
        for (unsigned n = 0; n < PROLOGUE_LENGTH && step && flow_of(step) == FLOW_NEXT; n++) {
            if (writes_operand(step) && is_simple(step))
                analysis->reads[step - analysis->code] &= ~reloaded[step->operand];
            step = after(analysis, step);
        }
    }
    free(reloaded);
}

static Fate either(Fate a, Fate b) {
    return (Fate){a.used | b.used, a.kept | b.kept, a.loaded | b.loaded, a.lost | b.lost};
}

static Fate in_turn(Fate first, Fate then) {
    uint8_t returns = first.kept | first.loaded | first.lost ? REGISTERS : 0;
    return (Fate){first.used | (first.kept & then.used), first.kept & then.kept,
                  (then.loaded & returns) | (first.loaded & then.kept),
                  (then.lost & returns) | (first.lost & then.kept)};
}

static Fate step_of(unsigned used, unsigned loaded, unsigned lost) {
    return (Fate){(uint8_t)used, REGISTERS & ~(loaded | lost), (uint8_t)loaded, (uint8_t)lost};
}

// Code that cannot be followed is taken to load every register.
static Fate fate_of_target(const Analysis *analysis, const Instruction *instruction) {
    const MonitorEntry *entry = instruction->entry;
    if (instruction->target != NO_INDEX)
        return analysis->fates[instruction->target];
    if (!entry)
        return step_of(0, REGISTERS, 0);
    if (entry->kind != ENTRY_SUBROUTINE)
        return (Fate){.used = entry->reads};
    unsigned lost = entry_lost(analysis->program->link->monitor, entry);
    return step_of(entry->reads, (entry->results | entry->lost) & ~lost, lost);
}

static Fate fate_of_next(const Analysis *analysis, const Instruction *instruction) {
    if (instruction->skips_data && flow_of(instruction) == FLOW_NEXT)
        return step_of(0, REGISTERS, 0);
    bool is_followed = instruction->next != NO_INDEX && !instruction->skips_data;
    return is_followed ? analysis->fates[instruction->next] : (Fate){0};
}

static Fate work_out(const Analysis *analysis, uint32_t index) {
    const Instruction *instruction = &analysis->code[index];
    Fate next = fate_of_next(analysis, instruction);
    switch (flow_of(instruction)) {
    case FLOW_NEXT:
        return in_turn(
            step_of(analysis->reads[index], opcode_writes(instruction->opcode) & REGISTERS, 0),
            next);
    case FLOW_BRANCH:
        return either(fate_of_target(analysis, instruction), next);
    case FLOW_JUMP:
        return fate_of_target(analysis, instruction);
    case FLOW_CALL:
        return in_turn(fate_of_target(analysis, instruction),
                       instruction->skips_data ? step_of(0, REGISTERS, 0) : next);
    case FLOW_RETURN:
        return returning;
    default:
        return (Fate){0};
    }
}

// The sets only grow, so each instruction is looked at a bounded number of times.
static void solve(Analysis *analysis) {
    VEC(uint32_t) work = {0};
    for (uint32_t i = 0; i < analysis->program->code.count; i++)
        vec_push(&work, i);
    while (work.count) {
        uint32_t index = work.items[--work.count];
        Fate old = analysis->fates[index], now = either(old, work_out(analysis, index));
        if (!memcmp(&old, &now, sizeof old))
            continue;
        analysis->fates[index] = now;
        for (uint32_t edge = analysis->program->first_edge[index]; edge;
             edge = analysis->program->next_edge[edge - 1])
            vec_push(&work, (edge - 1) / 2);
    }
    vec_free(&work);
}

// The nearest instruction from `start` on that reads the register, or calls what does.
static const Instruction *find_use(const Analysis *analysis, uint32_t start, unsigned which) {
    bool *is_seen = memory_zeroed(analysis->program->code.count, sizeof *is_seen);
    VEC(uint32_t) queue = {0};
    vec_push(&queue, start);
    const Instruction *use = NULL;
    for (size_t i = 0; i < queue.count && !use; i++) {
        uint32_t index = queue.items[i];
        if (index == NO_INDEX || is_seen[index] || !(analysis->fates[index].used & which))
            continue;
        is_seen[index] = true;
        const Instruction *step = &analysis->code[index];
        bool is_call = flow_of(step) == FLOW_CALL || step->entry;
        if ((analysis->reads[index] | (is_call ? fate_of_target(analysis, step).used : 0)) & which)
            use = step;
        vec_push(&queue, step->next);
        vec_push(&queue, is_call ? NO_INDEX : step->target);
    }
    vec_free(&queue);
    free(is_seen);
    return use ? use : &analysis->code[start];
}

static void report(const Analysis *analysis, const Instruction *call, unsigned which) {
    Link *link = analysis->program->link;
    const char *name = which == REGISTER_A ? "A" : which == REGISTER_X ? "X" : "Y";
    const Instruction *user = find_use(analysis, call->next, which);
    uint8_t *reported = &analysis->reported[user - analysis->code];
    if (*reported & which)
        return;
    *reported |= (uint8_t)which;
    Source use = source_of(user);
    if (call->entry)
        link_warning(link, "lost-register", use, "%s is used here, but %s has lost it", name,
                     call->entry->name);
    else
        link_warning(link, "lost-register", use,
                     "%s is used here, but a monitor call inside a subroutine has lost it", name);
    bool wants_key = call->entry && call->entry->waits_for_key && which == REGISTER_A;
    link_note(link, source_of(call), "%s is lost in this call%s", name,
              wants_key ? "; the key is in ICHAR" : "");
}

// A subroutine of the program's own counts only if it loses the register on every path.
static void report_all(const Analysis *analysis) {
    unsigned reports = 0;
    for (size_t i = 0; i < analysis->program->code.count && reports < MOST_REPORTS; i++) {
        const Instruction *call = &analysis->code[i];
        if (flow_of(call) != FLOW_CALL)
            continue;
        Fate callee = fate_of_target(analysis, call);
        unsigned misused =
            callee.lost & ~callee.kept & ~callee.loaded & fate_of_next(analysis, call).used;
        for (unsigned which = REGISTER_A; which <= REGISTER_Y; which <<= 1) {
            if (misused & which) {
                report(analysis, call, which);
                reports++;
            }
        }
    }
}

static bool calls_monitor(const Program *program) {
    for (size_t i = 0; i < program->code.count; i++)
        if (program->code.items[i].entry)
            return true;
    return false;
}

void check_registers(const Program *program) {
    if (!calls_monitor(program))
        return;
    Arena arena = {0};
    size_t count = program->code.count;
    Analysis analysis = {.program = program,
                         .code = program->code.items,
                         .reads = arena_alloc(&arena, count),
                         .reported = arena_alloc(&arena, count),
                         .fates = arena_alloc(&arena, count * sizeof(Fate))};
    for (size_t i = 0; i < count; i++)
        analysis.reads[i] = (uint8_t)real_reads(&analysis, &analysis.code[i]);
    excuse_saves(&analysis);
    solve(&analysis);
    report_all(&analysis);
    arena_free(&arena);
}
