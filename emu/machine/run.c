// Running the machine: at full speed while nothing is happening, a cycle at a time when it is.
#include "emu/machine/map.h"

enum { OPCODE_BRK = 0x00 };

typedef struct {
    Machine *machine;
    Step *step; // NULL if nobody is watching
    bool read_keyboard;
} Bus;

static uint8_t bus_read(Bus *bus, AccessKind kind, uint16_t address) {
    Machine *machine = bus->machine;
    uint8_t value = machine->memory.bytes[address];
    if (machine->memory.traps[address] & TRAP_READ) {
        value = map_read(machine, address);
        bus->read_keyboard |= kind == ACCESS_READ && machine_is_keyboard_port(machine, address);
    }
    if (kind == ACCESS_READ)
        idle_note_read(machine, address, value);
    return value;
}

static uint8_t bus_cycle(void *context, AccessKind kind, uint16_t address, uint8_t value) {
    Bus *bus = context;
    if (bus->machine->cpu.cycles >= bus->machine->next_event)
        wiring_run_events(bus->machine);
    if (!access_is_write(kind))
        return bus_read(bus, kind, address);
    map_write(bus->machine, address, value);
    return value;
}

static uint8_t observed_cycle(void *context, AccessKind kind, uint16_t address, uint8_t value) {
    Bus *bus = context;
    uint8_t before = access_is_write(kind) ? machine_peek(bus->machine, address) : 0;
    value = bus_cycle(bus, kind, address, value);
    bus->step->accesses[bus->step->count++] = (Access){address, value, before, (uint8_t)kind};
    return value;
}

// The delayed NMI falls in an opcode fetch, which every step begins with. No poll made that early
// is the last, so it may as well fall just before.
static void count_opcode_fetch(Machine *machine) {
    uint8_t *fetches = &machine->devices.fetches_to_nmi;
    if (*fetches && --*fetches == 0)
        machine->cpu.nmi = true;
}

static StepKind take_step(Bus *bus) {
    Machine *machine = bus->machine;
    idle_before_step(machine);
    count_opcode_fetch(machine);
    StepKind kind = cpu_step(&machine->cpu, bus->step ? observed_cycle : bus_cycle, bus);
    idle_after_step(machine, kind);
    return kind;
}

void machine_step(Machine *machine, Step *step) {
    step->pc = machine->cpu.pc;
    step->count = 0;
    step->kind = STEP_JAMMED;
    if (machine->cpu.jammed)
        return;
    idle_resume(machine);
    step->kind = take_step(&(Bus){.machine = machine, .step = step});
    idle_pause(machine);
}

static unsigned stops_at_pc(const Machine *machine) {
    uint16_t pc = machine->cpu.pc;
    uint8_t traps = machine->memory.traps[pc];
    unsigned stops = traps & TRAP_BREAKPOINT ? STOP_BREAKPOINT : 0;
    if (machine_peek(machine, pc) == OPCODE_BRK)
        stops |= STOP_BRK;
    if (traps & TRAP_FETCH && machine_region(machine, pc) >= REGION_EMPTY_SOCKET)
        stops |= STOP_NO_CODE;
    return stops;
}

// Each reason to stop before an instruction is given once.
static Stop stop_before_instruction(Machine *machine, unsigned wanted) {
    const Cpu *cpu = &machine->cpu;
    unsigned stops = cpu->interrupt_due ? 0 : stops_at_pc(machine) & wanted;
    if (!stops)
        return STOP_CYCLES;
    if (machine->reported.cycle != cpu->cycles || machine->reported.pc != cpu->pc)
        machine->reported = (ReportedStops){cpu->cycles, cpu->pc, 0};
    stops &= ~machine->reported.stops;
    Stop first = stops & -stops;
    machine->reported.stops |= first;
    return first;
}

static Stop reason_to_stop(Machine *machine, unsigned wanted) {
    if (machine->cpu.jammed)
        return STOP_JAM;
    if (machine->outputs.count >= OUTPUT_QUEUE_NEARLY_FULL)
        return STOP_OUTPUT;
    Stop stop = stop_before_instruction(machine, wanted);
    return !stop && wanted & STOP_WAITING && idle_is_waiting(machine) ? STOP_WAITING : stop;
}

static bool needs_every_cycle(const Machine *machine) {
    const Cpu *cpu = &machine->cpu;
    return cpu->interrupt_due || cpu->nmi || (cpu->irq && !(cpu->p & FLAG_I)) ||
           machine->devices.fetches_to_nmi || machine->idle.probe.active ||
           machine->idle.activity == ACTIVITY_STILL;
}

// Returns whether any instruction was run. None may overlap a device's event.
static bool run_plainly(Machine *machine, uint64_t until) {
    uint64_t start = machine->cpu.cycles;
    if (needs_every_cycle(machine) || machine->next_event <= start + CPU_LONGEST_INSTRUCTION)
        return false;
    until = earlier(until, machine->next_event - CPU_LONGEST_INSTRUCTION);
    cpu_run(&machine->cpu, &machine->memory, earlier(until, machine->idle.next_probe));
    return machine->cpu.cycles != start;
}

static Stop run(Machine *machine, uint64_t until, unsigned wanted) {
    Bus bus = {.machine = machine};
    uint64_t still_steps = 0; // a whole turn of a loop must be seen to hold no stop
    for (bool handed_back = false;;) {
        Stop stop = reason_to_stop(machine, wanted);
        if (stop || machine->cpu.cycles >= until)
            return stop;
        handed_back = !handed_back && run_plainly(machine, until);
        if (handed_back)
            continue;
        take_step(&bus);
        if (bus.read_keyboard && wanted & STOP_KEY_READ)
            return STOP_KEY_READ;
        still_steps = machine->idle.activity == ACTIVITY_STILL ? still_steps + 1 : 0;
        if (still_steps > machine->idle.loop_instructions)
            idle_skip(machine, until);
    }
}

Stop machine_run(Machine *machine, uint64_t until, unsigned stops) {
    idle_resume(machine);
    Stop stop = run(machine, earlier(until, MACHINE_LAST_CYCLE), stops);
    idle_pause(machine);
    return stop;
}

void machine_set_breakpoint(Machine *machine, uint16_t address, bool set) {
    uint8_t *traps = &machine->memory.traps[address];
    *traps = set ? *traps | TRAP_BREAKPOINT : *traps & (uint8_t)~TRAP_BREAKPOINT;
}
