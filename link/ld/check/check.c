#include "link/ld/check/check.h"

#include "lib/microtan/ports.h"
#include "link/ld/check/program.h"
#include "link/ld/report/report.h"

// ca65's .org moves labels but not code, so code that starts under one may be in the wrong place.
static void check_origin(Link *link) {
    Value first = link->entry.is_address ? link->entry : first_instruction(link);
    if (!first.module || first.label == first.module->object->pieces.count)
        return;
    RunAddresses addresses = run_addresses_make(link, first.module);
    uint32_t meant = 0;
    for (PieceId id = 0; id <= first.label; id++)
        meant = run_address_of(&addresses, id);
    free(addresses.shifts);
    uint32_t placed = address_at(link, first.module, first.label);
    if (meant != placed)
        link_warning(link, "misplaced-org", piece_source(first.module, first.label),
                     "this was assembled to run at %04X, but is placed at %04X: ca65's .org places "
                     "nothing, so link with -S %X",
                     meant, placed, meant - first.module->spots[first.label].offset);
}

void check_program(Link *link, StackUse *stack) {
    if (!link->config)
        check_origin(link);
    if (!link->monitor && !link->options->want_map)
        return;
    Program program;
    program_decode(&program, link);
    if (link->monitor) {
        check_monitor_calls(&program);
        check_monitor_variables(&program);
    }
    if (link->monitor && !program.has_overlays) {
        check_overwrites(&program);
        check_registers(&program);
    }
    if (link->has_entry)
        check_stack(&program, stack);
    program_free(&program);
}

static bool is_lacking(const Link *link, const Instruction *instruction) {
    if (is_plain_transfer(instruction))
        return !link->named_monitor && instruction->target == NO_INDEX && !instruction->entry &&
               monitor_entry_at(NULL, instruction->operand);
    if (!addresses_memory(instruction) || instruction->operand < machines[MACHINE_FULL].ram_size)
        return false;
    const Port *port =
        port_at(instruction->operand, writes_operand(instruction) ? PORT_WRITE : PORT_READ);
    return port && port->machine > link->machine->kind;
}

bool needs_larger_machine(Link *link) {
    // Whatever is wrong with the bytes is reported when they are made for good.
    Diag *diag = link->diag, ignored = {.errors = DIAG_MESSAGE_LIMIT + 1};
    link->diag = &ignored;
    emit_blocks(link);
    link->diag = diag;
    diag_free(&ignored);
    Program program;
    program_decode(&program, link);
    bool lacks = false;
    for (size_t i = 0; i < program.code.count && !lacks; i++)
        lacks = is_lacking(link, &program.code.items[i]);
    program_free(&program);
    return lacks;
}
