#include "emu/debug/measure/checker.h"

#include "lib/microtan/ports.h"

#include <string.h>

typedef enum {
    FAULT_UNWRITTEN,
    FAULT_STACK,
    FAULT_PRIVATE,
    FAULT_NOT_RAM,
    FAULT_DATA,
} Fault;

enum { MAX_SPELT_INSTRUCTIONS = 16 };

// One step under inspection.
typedef struct {
    Checker *checker;
    const SourceMap *map;
    const Machine *machine;
    const CallStack *calls;
    const Step *step;
    Opcode opcode; // an interrupt counts as a BRK
    bool in_rom;
    bool has_reported;
} Inspection;

Checker *checker_new(const SourceMap *map, Diag *diag) {
    Checker *checker = memory_zeroed(1, sizeof *checker);
    checker->map = map;
    checker->diag = diag;
    return checker;
}

void checker_restart(Checker *checker, const Machine *machine) {
    const Image *image = checker->map->image;
    for (uint32_t at = 0; at < IMAGE_SPACE; at++) {
        Area area = machine_area(&machines[machine->kind], (uint16_t)at);
        bool known = area == AREA_MONITOR_VARIABLES || area == AREA_SCREEN ||
                     (image && image_has(image, (uint16_t)at));
        checker->undefined[at] = known ? 0 : 0xFF;
    }
    for (uint32_t at = STACK_PAGE + machine->cpu.s + 1U; at < 2 * STACK_PAGE; at++)
        checker->undefined[at] = 0;
    memset(checker->stored, 0, sizeof checker->stored);
    memset(checker->page_one, HOLDS_STACK, sizeof checker->page_one);
    checker->undefined_in_a = 0;
    checker->carry_is_undefined = checker->in_data = false;
    checker->stack_top = 0xFF;
}

void checker_define(Checker *checker, uint16_t address) {
    checker->undefined[address] = 0;
    checker->stored[address] = true;
}

static void add_error(const Inspection *inspection, uint16_t pc, const char *message) {
    const SourceMap *map = inspection->map;
    Diag *diag = inspection->checker->diag;
    DebugPlace line = source_line_to_show(map, pc);
    Place place = source_place(map, line);
    if (line.file == NO_INDEX)
        diag_error(diag, NULL, "at %04X: %s", pc, message);
    else
        diag_error(diag, &place, "%s", message);
    while (line.call != NO_INDEX) {
        const char *macro = map->info->calls.items[line.call].macro;
        source_leave_macro(map, &line);
        place = source_place(map, line);
        diag_note(diag, &place, "in macro '%s', called here", macro);
    }
}

// The message is `before`, the address with its name, and `after`. What ROM does is put down to the
// line that called it.
static void report(Inspection *inspection, Fault fault, const char *before, uint16_t address,
                   const char *after) {
    const Frame *frame;
    uint16_t pc =
        call_stack_origin(inspection->calls, inspection->machine, inspection->step->pc, &frame);
    if (inspection->checker->reported[pc] & 1 << fault)
        return;
    inspection->checker->reported[pc] |= (uint16_t)(1 << fault);
    inspection->has_reported = true;
    Buffer message = {0};
    buffer_printf(&message, "%s ", before);
    source_put_address(inspection->map, address, &message);
    buffer_puts(&message, after);
    if (inspection->step->kind != STEP_INSTRUCTION || (frame && frame->kind != FRAME_CALL))
        buffer_puts(&message, ", during an interrupt");
    else if (frame)
        buffer_puts(&message, ", during this call");
    add_error(inspection, pc, buffer_text(&message));
    buffer_free(&message);
}

static void report_unwritten(Inspection *inspection, uint16_t address) {
    report(inspection, FAULT_UNWRITTEN, "reads", address,
           ", which was never written: on a real board it holds noise");
}

static Mnemonic next_mnemonic(const Inspection *inspection) {
    const Machine *machine = inspection->machine;
    return opcode_decode(CPU_6502X, machine_peek(machine, machine->cpu.pc)).mnemonic;
}

static bool is_shift(Mnemonic mnemonic) {
    return mnemonic == OP_ASL || mnemonic == OP_LSR || mnemonic == OP_ROL || mnemonic == OP_ROR;
}

// A monitor reaches through a pointer for whatever address its user names.
static bool is_monitor_command(const Inspection *inspection) {
    Mode mode = inspection->opcode.mode;
    return inspection->in_rom && (mode == MODE_IZX || mode == MODE_IZY);
}

// The bits of a byte just read that make a difference. Saving a byte on the stack and putting it
// back, or shifting a result into it, is correct whatever it held.
static uint8_t bits_used(Inspection *inspection, uint8_t undefined) {
    Mnemonic mnemonic = inspection->opcode.mnemonic, next = next_mnemonic(inspection);
    if (inspection->in_rom)
        return 0xFF;
    if ((mnemonic == OP_LDA && next == OP_PHA) || (mnemonic == OP_PLA && next == OP_STA)) {
        inspection->checker->undefined_in_a = undefined;
        return 0;
    }
    // A BIT that is given as data is there to skip the next instruction.
    const DebugSpan *span = inspection->map->span[inspection->step->pc];
    if (is_shift(mnemonic) || mnemonic == OP_NOP || (span && span->kind == SPAN_DATA))
        return 0;
    bool branches = mnemonics[next].flow == FLOW_BRANCH;
    if (mnemonic == OP_BIT && !branches && !span)
        return 0;
    if (mnemonic == OP_BIT && (next == OP_BVC || next == OP_BVS))
        return 0x40;
    return next == OP_BMI || next == OP_BPL ? 0x80 : 0xFF;
}

static void check_read(Inspection *inspection, uint16_t address) {
    uint8_t undefined = inspection->checker->undefined[address];
    // The program's author cannot mend a ROM.
    if (!undefined || machine_region(inspection->machine, address) != REGION_RAM ||
        (inspection->in_rom && inspection->map->image) || is_monitor_command(inspection))
        return;
    if (undefined & bits_used(inspection, undefined))
        report_unwritten(inspection, address);
}

// The undefined bits of what an instruction stores.
static uint8_t undefined_result(Inspection *inspection, uint16_t address) {
    Checker *checker = inspection->checker;
    Mnemonic mnemonic = inspection->opcode.mnemonic;
    uint8_t before = checker->undefined[address], in_a = checker->undefined_in_a;
    if (!inspection->in_rom && (mnemonic == OP_STA || mnemonic == OP_PHA)) {
        checker->undefined_in_a = 0;
        return in_a;
    }
    if (inspection->in_rom || !is_shift(mnemonic))
        return 0;
    bool left = mnemonic == OP_ASL || mnemonic == OP_ROL;
    bool carried = checker->carry_is_undefined && (mnemonic == OP_ROL || mnemonic == OP_ROR);
    checker->carry_is_undefined = before & (left ? 0x80 : 0x01);
    checker->carry_source = address;
    uint8_t after = (uint8_t)(left ? before << 1 | carried : before >> 1 | carried << 7);
    Mnemonic next = next_mnemonic(inspection);
    if (next == OP_BEQ || next == OP_BNE ? after
                                         : (next == OP_BMI || next == OP_BPL) && after & 0x80)
        report_unwritten(inspection, address);
    return after;
}

static void check_carry(Inspection *inspection) {
    Checker *checker = inspection->checker;
    Opcode opcode = inspection->opcode;
    switch (opcode.mnemonic) {
    case OP_BCC:
    case OP_BCS:
    case OP_ADC:
    case OP_SBC:
        report_unwritten(inspection, checker->carry_source);
        break;
    case OP_ROL:
    case OP_ROR:
        if (opcode.mode != MODE_ACC)
            return;
        report_unwritten(inspection, checker->carry_source);
        break;
    case OP_CLC:
    case OP_SEC:
    case OP_CMP:
    case OP_CPX:
    case OP_CPY:
    case OP_PLP:
    case OP_RTI:
    case OP_JSR:
        break;
    default:
        if (opcode.mode != MODE_ACC)
            return;
    }
    checker->carry_is_undefined = false;
}

// What a push to this address destroys, or NULL.
static const char *stack_victim(const Inspection *inspection, uint16_t address) {
    const DebugSpan *span = inspection->map->span[address];
    const Image *image = inspection->map->image;
    uint16_t top = (uint16_t)(STACK_PAGE + inspection->checker->stack_top);
    if (span && span->kind == SPAN_CODE)
        return "the stack overwrites code at";
    // Space at the top of the stack was set aside for it.
    if (span)
        return span == inspection->map->span[top] ? NULL : "the stack overwrites data at";
    bool is_program = image && image_has(image, address) && !image_has(image, top);
    return is_program ? "the stack overwrites the program at" : NULL;
}

static void check_stack(Inspection *inspection) {
    int pushed =
        inspection->opcode.mnemonic == OP_BRK ? 3 : mnemonics[inspection->opcode.mnemonic].pushes;
    int after = inspection->machine->cpu.s, before = after + pushed;
    if (inspection->opcode.mnemonic == OP_TXS && !inspection->in_rom && !inspection->calls->depth)
        inspection->checker->stack_top = (uint8_t)after;
    for (int i = 1; i <= pushed; i++) {
        uint16_t address = (uint16_t)(STACK_PAGE + (uint8_t)(after + i));
        const char *victim = stack_victim(inspection, address);
        if (victim)
            report(inspection, FAULT_STACK, victim, address, "");
    }
    // Without a monitor, nothing says where the stack began.
    if (!machines[inspection->machine->kind].has_monitor || inspection->in_rom)
        return;
    if (before > 0xFF)
        report(inspection, FAULT_STACK, "the stack overflows below", STACK_PAGE, "");
    else if (before < 0)
        report(inspection, FAULT_STACK, "pulls more than was pushed: the stack is empty at",
               STACK_PAGE + 0xFF, "");
}

// A variable that the source does not reserve shows itself only when it is read back.
static void check_page_one(Inspection *inspection, uint8_t offset, bool is_write) {
    uint8_t *use = &inspection->checker->page_one[offset];
    Mnemonic mnemonic = inspection->opcode.mnemonic;
    bool is_free = offset <= inspection->machine->cpu.s && !inspection->in_rom;
    if (mnemonics[mnemonic].pushes || mnemonic == OP_BRK) {
        if (is_write && *use == HOLDS_VARIABLE)
            *use = HOLDS_STACK_OVER_VARIABLE;
    } else if (is_write) {
        *use = is_free ? HOLDS_VARIABLE : HOLDS_STACK;
    } else if (is_free && *use == HOLDS_STACK_OVER_VARIABLE &&
               !inspection->map->span[STACK_PAGE + offset]) {
        report(inspection, FAULT_STACK, "the stack has overwritten what was stored at",
               STACK_PAGE + offset, "");
    }
}

static void check_write(Inspection *inspection, uint16_t address, uint16_t unmirrored) {
    const Machine *machine = inspection->machine;
    Region region = machine_region(machine, address);
    const MonitorInfo *monitor = inspection->map->monitor;
    if (is_monitor_command(inspection))
        return;
    if ((region == REGION_RAM || region == REGION_IO) && unmirrored != address) {
        char after[64];
        snprintf(after, sizeof after, ", a mirror of %04X on this machine", unmirrored);
        report(inspection, FAULT_NOT_RAM, "writes to", address, after);
    } else if (region != REGION_RAM && region != REGION_IO) {
        const Port *port = port_at(address, PORT_WRITE);
        if (!port || (!inspection->in_rom && port->machine > machine->kind))
            report(inspection, FAULT_NOT_RAM, "writes to", address,
                   region == REGION_ROM ? ", which is ROM" : ", where there is no RAM");
    } else if (monitor && !inspection->in_rom && address < STACK_PAGE) {
        const MonitorVariable *variable = monitor_variable_at(monitor, address);
        if (variable && variable->is_private)
            report(inspection, FAULT_PRIVATE, "overwrites", address,
                   ", one of the monitor's private variables");
    }
}

// Whether data is an instruction spelt in bytes: a skip, an opcode whose operand is a variable, or
// one that the assembler refuses.
static bool is_spelt_instruction(const Inspection *inspection, const DebugSpan *span, uint16_t pc) {
    Instruction instruction = peek_instruction(inspection->machine, pc);
    Mnemonic mnemonic = instruction.opcode.mnemonic;
    if (span->kind != SPAN_DATA || span->address != pc ||
        instruction_flow(&instruction) == FLOW_STOP)
        return false;
    if (!source_name_at(inspection->map, pc))
        return span->size <= instruction.length;
    if (span->size == instruction.length && instruction.opcode.status != OPCODE_DOCUMENTED)
        return instruction.length > 1;
    return span->size <= instruction.length &&
           (mnemonic == OP_BIT || mnemonic == OP_JMP || mnemonic == OP_JSR);
}

// Data passes for instructions only if they jump away, or lead back into the program's code.
static bool spells_code(const Inspection *inspection, uint16_t pc) {
    for (int count = 0; count < MAX_SPELT_INSTRUCTIONS; count++) {
        const DebugSpan *span = inspection->map->span[pc];
        if (!span || span->kind == SPAN_CODE || !is_spelt_instruction(inspection, span, pc))
            return span && span->kind == SPAN_CODE;
        Instruction instruction = peek_instruction(inspection->machine, pc);
        if (instruction_flow(&instruction) > FLOW_BRANCH)
            return true;
        pc += instruction.length;
    }
    return true;
}

// Code that the program has put in place may be jumped to, but not fallen into.
static const char *why_not_code(const Inspection *inspection, uint16_t pc) {
    const DebugSpan *span = inspection->map->span[pc];
    uint16_t address = machine_unmirror(inspection->machine, pc);
    bool fell_in = source_is_code(inspection->map, inspection->step->pc) &&
                   pc == (uint16_t)(inspection->step->pc + mode_length(inspection->opcode.mode)) &&
                   mnemonics[inspection->opcode.mnemonic].flow <= FLOW_BRANCH;
    if (!span && !inspection->checker->stored[address] && inspection->map->info->spans.count &&
        machine_area(&machines[inspection->machine->kind], address) == AREA_SCREEN)
        return "runs into the screen at";
    if (!span)
        return inspection->checker->undefined[address] &&
                       machine_region(inspection->machine, pc) == REGION_RAM
                   ? "runs into RAM that was never written, at"
                   : NULL;
    if (spells_code(inspection, pc) || (inspection->checker->stored[address] && !fell_in))
        return NULL;
    return "runs into data at";
}

static void check_destination(Inspection *inspection) {
    uint16_t pc = inspection->machine->cpu.pc;
    // The G command, and any return from an interrupt, go where they are told.
    if (inspection->in_rom || inspection->opcode.mnemonic == OP_BRK)
        return;
    const char *why_not = why_not_code(inspection, pc);
    if (why_not && !inspection->checker->in_data && !inspection->has_reported)
        report(inspection, FAULT_DATA, why_not, pc, "");
    inspection->checker->in_data = why_not;
}

static void check_accesses(Inspection *inspection) {
    Checker *checker = inspection->checker;
    // Once the program is lost in data, what it does there is not news.
    bool quiet = checker->in_data || inspection->has_reported;
    for (unsigned i = 0; i < inspection->step->count; i++) {
        const Access *access = &inspection->step->accesses[i];
        if (access->kind != ACCESS_READ && access->kind != ACCESS_WRITE)
            continue;
        uint16_t address = machine_unmirror(inspection->machine, access->address);
        if (!quiet)
            access->kind == ACCESS_READ ? check_read(inspection, address)
                                        : check_write(inspection, access->address, address);
        if (address >> 8 == STACK_PAGE >> 8 && !quiet)
            check_page_one(inspection, (uint8_t)address, access->kind == ACCESS_WRITE);
        if (access->kind == ACCESS_WRITE) {
            checker->undefined[address] = undefined_result(inspection, address);
            checker->stored[address] = true;
        }
    }
}

bool checker_follow(Checker *checker, const Machine *machine, const CallStack *calls,
                    const Step *step) {
    if (step->kind == STEP_JAMMED)
        return false;
    Inspection inspection = {checker, checker->map, machine, calls, step, .has_reported = false};
    inspection.opcode =
        step->kind == STEP_INSTRUCTION ? step_opcode(step) : (Opcode){.mnemonic = OP_BRK};
    inspection.in_rom = machine_region(machine, step->pc) == REGION_ROM;
    if (checker->carry_is_undefined && !inspection.in_rom)
        check_carry(&inspection);
    if (!checker->in_data)
        check_stack(&inspection);
    check_accesses(&inspection);
    check_destination(&inspection);
    return inspection.has_reported;
}
