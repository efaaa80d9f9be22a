#include "link/load/survivors.h"

#include "lib/microtan/monitors.h"
#include "link/load/trace.h"

enum {
    PAGE = 0x100,
    STACK_TOP = 0x1FF,
    MONITOR_STACK = STACK_TOP + 1 - STACK_MARGIN_FIRST,
    LINK_SIZE = 3
};

// A pointer that may have more values than this is not known at all.
enum { FEW_VALUES = 16 };

// A byte of page zero, which may be half of a pointer.
typedef struct {
    ByteSet constants;
    bool computed;   // it is also given values that are not known
    ByteSet offsets; // from the pointer that starts here, of the stores made through it
} Cell;

typedef struct {
    const Image *image;
    Trace *trace;
    bool mirrored; // it may have run on the bare board
    bool altered[IMAGE_SPACE];
    bool unbounded, sets_links;
    bool roams_in_code; // a store that is unbounded starts out aimed at an instruction
    Cell cells[PAGE];
} Analysis;

typedef void StoreVisitor(Analysis *analysis, const Instruction *store, const Registers *registers);

// On the bare board an index that ran off the end of the screen would wreck the monitor's variables
// before it reached a program, so only a store that is aimed at a mirror is taken to land in one.
static void alter(Analysis *analysis, uint16_t base, unsigned offset, const ByteSet *values,
                  bool computed) {
    uint16_t address = (uint16_t)(base + offset);
    if (analysis->mirrored && machine_area(&machines[MACHINE_BARE], base) == AREA_MIRROR)
        address = (uint16_t)(address % machines[MACHINE_BARE].ram_size);
    analysis->altered[address] = true;
    if (address >= PAGE)
        return;
    analysis->cells[address].computed |= computed;
    if (!computed)
        set_join(&analysis->cells[address].constants, values);
}

static const ByteSet *index_of(const Instruction *store, const Registers *registers) {
    static const ByteSet zero = {{1}};
    Mode mode = store->opcode.mode;
    if (mode == MODE_ZPX || mode == MODE_ABX || mode == MODE_IZX)
        return &registers->values[REG_X];
    return mode == MODE_ZP || mode == MODE_ABS ? &zero : &registers->values[REG_Y];
}

static bool writes_memory(const Instruction *instruction) {
    return instruction_has_address(instruction) &&
           (opcode_writes(instruction->opcode) & USES_MEMORY);
}

static bool is_indirect(const Instruction *store) {
    return store->opcode.mode == MODE_IZX || store->opcode.mode == MODE_IZY;
}

static void visit_direct(Analysis *analysis, const Instruction *store, const Registers *registers) {
    if (is_indirect(store))
        return;
    Mnemonic mnemonic = store->opcode.mnemonic;
    const ByteSet *values = mnemonic == OP_STA   ? &registers->values[REG_A]
                            : mnemonic == OP_STX ? &registers->values[REG_X]
                            : mnemonic == OP_STY ? &registers->values[REG_Y]
                                                 : NULL;
    bool computed = !values || set_count(values) > FEW_VALUES;
    const ByteSet *index = index_of(store, registers);
    for (unsigned offset = 0; offset < PAGE; offset++)
        if (set_has(index, offset))
            alter(analysis, store->length == 2 ? 0 : store->operand,
                  store->length == 2 ? (uint8_t)(store->operand + offset) : offset, values,
                  computed);
    analysis->sets_links |=
        (store->operand >= MONITOR_IRQ_LINK && store->operand < MONITOR_NMI_LINK + LINK_SIZE) ||
        (store->operand >= MONITOR_SLOW_LINK && store->operand < MONITOR_SLOW_LINK + LINK_SIZE);
}

static bool points_at_code(const Trace *trace, const Cell *low, const Cell *high) {
    for (unsigned page = 0; page < PAGE; page++)
        for (unsigned offset = 0; set_has(&high->constants, page) && offset < PAGE; offset++)
            if (set_has(&low->constants, offset) && trace->is_code[page * PAGE + offset])
                return true;
    return false;
}

static void alter_through(Analysis *analysis, uint8_t pointer, const ByteSet *index) {
    Cell low = analysis->cells[pointer];
    Cell high = analysis->cells[(uint8_t)(pointer + 1)];
    bool bounded = !high.computed && set_count(&high.constants);
    analysis->unbounded |= !bounded;
    analysis->roams_in_code |= !bounded && points_at_code(analysis->trace, &low, &high);
    // Of a pointer that roams, only the places where it is set down are known.
    if (bounded && (low.computed || !set_count(&low.constants)))
        low.constants = ANY_BYTE;
    bool reached[2 * PAGE] = {0};
    for (unsigned base = 0; base < PAGE; base++)
        for (unsigned offset = 0; set_has(&low.constants, base) && offset < PAGE; offset++)
            reached[base + offset] |= set_has(index, offset);
    for (unsigned page = 0; page < PAGE; page++)
        for (unsigned offset = 0; set_has(&high.constants, page) && offset < 2 * PAGE; offset++)
            if (reached[offset])
                alter(analysis, (uint16_t)(page * PAGE), offset, NULL, true);
}

// Stores through one pointer are gathered, so that each pointer is worked out once.
static void visit_indirect(Analysis *analysis, const Instruction *store,
                           const Registers *registers) {
    const ByteSet *index = index_of(store, registers);
    if (store->opcode.mode == MODE_IZY) {
        set_join(&analysis->cells[store->operand].offsets, index);
    } else if (store->opcode.mode == MODE_IZX && set_count(index) > FEW_VALUES) {
        analysis->unbounded = true;
    } else if (store->opcode.mode == MODE_IZX) {
        for (unsigned offset = 0; offset < PAGE; offset++)
            if (set_has(index, offset))
                set_add(&analysis->cells[(uint8_t)(store->operand + offset)].offsets, 0);
    }
}

// With `unfound`, tries every byte that was not seen to start an instruction, knowing nothing.
static void each_store(Analysis *analysis, StoreVisitor *visit, bool unfound) {
    const Registers unknown = {.values = {ANY_BYTE, ANY_BYTE, ANY_BYTE}};
    const Trace *trace = analysis->trace;
    IMAGE_EACH_RUN (analysis->image, run) {
        for (uint32_t at = run.first; at <= run.last; at++) {
            Instruction instruction = instruction_in(analysis->image, (uint16_t)at);
            bool wanted = trace->at[at].reached || (unfound && !trace->is_code[at] &&
                                                    instruction.opcode.status == OPCODE_DOCUMENTED);
            // Code that was not found may enter any other with any values.
            if (wanted && writes_memory(&instruction))
                visit(analysis, &instruction, unfound ? &unknown : &trace->at[at]);
        }
    }
}

static void follow_pointers(Analysis *analysis, bool unfound) {
    each_store(analysis, visit_indirect, unfound);
    // One pointer may write another, which may write the first.
    for (int round = 0; round < 2; round++)
        for (unsigned pointer = 0; pointer < PAGE; pointer++)
            if (set_count(&analysis->cells[pointer].offsets))
                alter_through(analysis, (uint8_t)pointer, &analysis->cells[pointer].offsets);
}

// What was traced is not what runs, if the program rewrites it.
static bool rewrites_itself(Analysis *analysis) {
    bool rewrites = false;
    for (uint32_t at = 0; at < IMAGE_SPACE; at++) {
        if (!analysis->trace->at[at].reached)
            continue;
        Instruction instruction = instruction_in(analysis->image, (uint16_t)at);
        bool altered = false;
        for (unsigned i = 0; i < instruction.length; i++)
            altered |= analysis->altered[(uint16_t)(at + i)];
        if (altered && writes_memory(&instruction)) {
            analysis->unbounded = true;
            analysis->roams_in_code |=
                !is_indirect(&instruction) && analysis->trace->is_code[instruction.operand];
        }
        rewrites |= altered;
    }
    return rewrites;
}

// No deeper than every push and call in the program at once. A stack that reached the program's
// code would be a crash, so beyond what the monitor uses only data is at risk.
static void alter_stack(Analysis *analysis) {
    unsigned depth = MONITOR_STACK;
    for (uint32_t at = 0; at < IMAGE_SPACE; at++) {
        const Registers *registers = &analysis->trace->at[at];
        if (!registers->reached)
            continue;
        Instruction instruction = instruction_in(analysis->image, (uint16_t)at);
        int pushes = instruction_flow(&instruction) == FLOW_CALL
                         ? 2
                         : mnemonics[instruction.opcode.mnemonic].pushes;
        const ByteSet *x = &registers->values[REG_X];
        bool moves =
            instruction.opcode.mnemonic == OP_TXS && !(set_count(x) == 1 && set_has(x, 0xFF));
        depth += moves ? PAGE : pushes > 0 ? (unsigned)pushes : 0;
    }
    for (unsigned i = 0; i < depth && i < PAGE; i++)
        analysis->altered[STACK_TOP - i] |=
            i < MONITOR_STACK || !analysis->trace->is_code[STACK_TOP - i];
}

static void analyse_program(Analysis *analysis) {
    each_store(analysis, visit_direct, false);
    follow_pointers(analysis, false);
    if (rewrites_itself(analysis) || analysis->trace->lost_the_way || analysis->sets_links) {
        // Knowing no registers, this takes every pointer to roam.
        bool roams_in_code = analysis->roams_in_code;
        each_store(analysis, visit_direct, true);
        follow_pointers(analysis, true);
        analysis->roams_in_code = roams_in_code;
    }
    alter_stack(analysis);
}

static Survival analyse(Analysis *analysis) {
    const Image *image = analysis->image;
    for (unsigned at = 0; at < PAGE; at++)
        if (image_has(image, (uint16_t)at))
            set_add(&analysis->cells[at].constants, image->bytes[at]);
    if (!image->has_start && analysis->trace->met_nonsense) {
        each_store(analysis, visit_direct, true);
        return SURVIVAL_OF_DATA_ASSUMED;
    }
    // Without a start address, the first byte was only a guess.
    analysis->trace->lost_the_way |= !image->has_start;
    analyse_program(analysis);
    return analysis->unbounded && !analysis->roams_in_code ? SURVIVAL_OF_CODE_ASSUMED
                                                           : SURVIVAL_SURE;
}

Survival keep_survivors(Image *old) {
    Span extent = {0, 0};
    image_extent(old, &extent);
    Analysis *analysis = memory_zeroed(1, sizeof *analysis);
    analysis->image = old;
    analysis->trace = trace_program(old, old->has_start ? old->start : extent.first);
    analysis->mirrored = extent.last < machines[MACHINE_BARE].ram_size;
    Survival survival = analyse(analysis);
    for (uint32_t at = extent.first; at <= extent.last; at++)
        if (analysis->altered[at] || analysis->roams_in_code ||
            (analysis->unbounded && !analysis->trace->is_code[at]))
            image_unset(old, (uint16_t)at);
    free(analysis->trace);
    free(analysis);
    return survival;
}

void keep_free_ram(Image *old, const MachineInfo *machine) {
    for (uint32_t at = 0; at < IMAGE_SPACE; at++)
        if (machine_area(machine, (uint16_t)at) != AREA_FREE)
            image_unset(old, (uint16_t)at);
}
