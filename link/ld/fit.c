// Whether the program fits a machine; if not, by how much, and which machine would hold it.
#include "link/ld/check/check.h"
#include "link/ld/link.h"

enum { MOST_SEGMENTS_SHOWN = 8 };

// Space that is only reserved may describe the screen, ports, ROM or the whole of page one, or draw
// a warning in the monitor's page zero. It may not stray into those from free RAM.
static bool may_lie_in(const MachineInfo *machine, const Block *block, Area area) {
    if (area == AREA_FREE || block->has_bytes || area == AREA_MIRROR || area == AREA_NO_RAM)
        return area == AREA_FREE;
    if (area == AREA_MONITOR_STACK)
        return block->address == PAGE_BYTES && block->size == PAGE_BYTES;
    return machine_area(machine, (uint16_t)block->address) != AREA_FREE;
}

// The offset of the block's first byte that cannot be where it is, or its size.
static uint32_t first_stray_byte(const MachineInfo *machine, const Block *block) {
    uint32_t address = block->address, end = address + block->size;
    if (address >= machine->code.first && address <= machine->code.last)
        address = machine->code.last + 1U;
    while (address < end && address < IMAGE_SPACE &&
           may_lie_in(machine, block, machine_area(machine, (uint16_t)address)))
        address++;
    return address < end ? address - block->address : block->size;
}

static bool is_astray(const Link *link, const Block *block) {
    return block->is_fixed && first_stray_byte(link->machine, block) < block->size;
}

static bool fits(const Link *link) {
    for (size_t i = 0; i < link->blocks.count; i++)
        if (is_astray(link, &link->blocks.items[i]))
            return false;
    return !link->misfit.block;
}

static uint32_t shortfall(const Misfit *misfit) {
    return misfit->needed > misfit->free ? misfit->needed - misfit->free : 0;
}

static const MonitorInfo *monitor_for(const Link *link, const MachineInfo *machine) {
    return link->named_monitor ? link->named_monitor : monitor_default(machine);
}

// Where code shares page zero, a program that is too big may fit with its data there instead,
// since each use of that data is then a byte shorter.
static bool try_machine(Link *link, MachineKind kind) {
    link->machine = &machines[kind];
    link->monitor = monitor_for(link, link->machine);
    link->data_first = false;
    if (!lay_out(link))
        return false;
    if (!link->misfit.block || link->machine->code.first >= PAGE_BYTES)
        return true;
    uint32_t first_shortfall = shortfall(&link->misfit);
    link->data_first = true;
    if (!lay_out(link))
        return false;
    link->data_first = !link->misfit.block || shortfall(&link->misfit) < first_shortfall;
    return link->data_first || lay_out(link);
}

static void report_address(Link *link, Source source, uint32_t address) {
    link_error(link, source, "%04X cannot be used on the %s machine: it is in %s", address,
               link->machine->name,
               area_description(machine_area(link->machine, (uint16_t)address)));
}

static void report_stray(Link *link, const Block *block) {
    uint32_t offset = first_stray_byte(link->machine, block), address = block->address + offset;
    uint32_t excess = block->size - offset;
    Source source = block_source(link, block, offset);
    if (!offset) {
        report_address(link, source, address);
        return;
    }
    const char *where = area_description(machine_area(link->machine, (uint16_t)address));
    link_error(link, source,
               "the section at %04X does not fit the %s machine by %u byte%s: it runs %s%s",
               block->address, link->machine->name, excess, text_plural(excess),
               address < IMAGE_SPACE ? "into " : "past FFFF", address < IMAGE_SPACE ? where : "");
}

static void report_misfit(Link *link) {
    const Misfit *misfit = &link->misfit;
    const char *what =
        misfit->in_zero_page ? "the page-zero variables do not fit" : "the program does not fit";
    const char *segment = link->segments.items[misfit->block->segment].name;
    uint32_t excess = shortfall(misfit);
    uint32_t start = link->options->start_address;
    if (link->options->has_start_address &&
        machine_area(link->machine, (uint16_t)start) != AREA_FREE)
        report_address(link, (Source){0}, start);
    else if (excess)
        link_error(link, (Source){0}, "%s the %s machine: %u byte%s too many", what,
                   link->machine->name, excess, text_plural(excess));
    else if (misfit->size > misfit->largest_gap)
        link_error(link, block_source(link, misfit->block, 0),
                   "%s the %s machine: this part of %s needs %u bytes in a row, %u more than the "
                   "largest gap that is left",
                   what, link->machine->name, segment, misfit->size,
                   misfit->size - misfit->largest_gap);
    else
        link_error(link, block_source(link, misfit->block, 0),
                   "%s the %s machine: no gap holds this part of %s once it is aligned", what,
                   link->machine->name, segment);
}

static void note_sizes(Link *link) {
    Buffer list = {0};
    unsigned count = 0;
    for (size_t i = 0; i < link->segments.count; i++) {
        const Segment *segment = &link->segments.items[i];
        uint32_t size = 0;
        for (size_t j = 0; j < segment->blocks.count; j++)
            size = capped_sum(size, link->blocks.items[segment->blocks.items[j]].size);
        if (size && count++ < MOST_SEGMENTS_SHOWN)
            buffer_printf(&list, "%s%s %u", list.size ? ", " : "", segment->name, size);
    }
    if (count > 1)
        link_note(link, (Source){0}, "bytes in each segment: %s%s", buffer_text(&list),
                  count > MOST_SEGMENTS_SHOWN ? "..." : "");
    buffer_free(&list);
}

// A section that .org or -S has put low down may outgrow page one on every machine.
static const MachineInfo *machine_if_moved(const Link *link) {
    uint32_t total = 0;
    bool outgrows = link->misfit.block && !link->misfit.in_zero_page &&
                    link->options->has_start_address && link->options->start_address < SCREEN_BASE;
    for (size_t i = 0; i < link->blocks.count; i++) {
        const Block *block = &link->blocks.items[i];
        total = capped_sum(total, block->size);
        outgrows |= block->address < SCREEN_BASE && is_astray(link, block) &&
                    first_stray_byte(link->machine, block);
    }
    for (MachineKind kind = MACHINE_TANEX; outgrows && kind < MACHINE_FLAT; kind++)
        if (total <= machines[kind].code.last + 1U - machines[kind].code.first)
            return &machines[kind];
    return NULL;
}

// With no monitor, `flat` holds anything. It is picked for a program that is too big for the
// others, but not for one that is in the monitor's way or its ROM, which is more likely a slip.
static bool is_only_too_big(const Link *link) {
    for (size_t i = 0; i < link->blocks.count; i++) {
        const Block *block = &link->blocks.items[i];
        if (is_astray(link, block) &&
            (block->address < link->machine->code.first || !first_stray_byte(link->machine, block)))
            return false;
    }
    return !link->misfit.block || !link->misfit.in_zero_page;
}

static void note_free_memory(Link *link, const MachineInfo *machine) {
    Span low = machines[MACHINE_BARE].code;
    const char *high =
        machine->code.first == low.first
            ? ""
            : arena_printf(&link->arena, " and %04X-%04X", machine->code.first, machine->code.last);
    link_note(
        link, (Source){0},
        "on the %s machine, programs have %04X-%04X%s; firmware is linked with --machine flat",
        machine->name, low.first, low.last, high);
}

static void suggest_machine(Link *link) {
    const MachineInfo *given = link->machine, *roomy = machine_if_moved(link);
    if (roomy) {
        link_note(link, (Source){0}, "--machine %s (%s) would hold it from %04X", roomy->name,
                  roomy->summary, roomy->code.first);
        return;
    }
    bool has_misfit = link->misfit.block;
    for (MachineKind kind = given->kind + 1; kind < MACHINE_COUNT; kind++) {
        if (kind == MACHINE_FLAT && !is_only_too_big(link)) {
            if (!has_misfit)
                note_free_memory(link, given);
            return;
        }
        if (try_machine(link, kind) && fits(link)) {
            link_note(link, (Source){0}, "--machine %s (%s) would hold it", machines[kind].name,
                      machines[kind].summary);
            return;
        }
    }
    link_note(link, (Source){0}, "no machine would hold it");
}

static bool report_faults(Link *link) {
    unsigned errors = link->diag->errors;
    BlockList fixed = {0};
    for (size_t i = 0; i < link->blocks.count; i++)
        if (link->blocks.items[i].is_fixed)
            vec_push(&fixed, &link->blocks.items[i]);
    check_overlaps(link, &fixed);
    vec_free(&fixed);
    if (!fits(link)) {
        for (size_t i = 0; i < link->blocks.count && link->diag->errors <= DIAG_MESSAGE_LIMIT; i++)
            if (is_astray(link, &link->blocks.items[i]))
                report_stray(link, &link->blocks.items[i]);
        if (link->misfit.block) {
            report_misfit(link);
            note_sizes(link);
        }
        suggest_machine(link);
    }
    return link->diag->errors == errors;
}

static bool pick_machine(Link *link) {
    for (MachineKind kind = MACHINE_BARE; kind < MACHINE_FLAT; kind++) {
        if (!try_machine(link, kind))
            return false;
        if (fits(link) && (kind == MACHINE_FULL || !needs_larger_machine(link)))
            return true;
    }
    return !is_only_too_big(link) || try_machine(link, MACHINE_FLAT);
}

bool lay_out_on_machine(Link *link) {
    const LinkOptions *options = link->options;
    for (size_t i = 0; i < link->modules.count; i++)
        find_aligns(link, link->modules.items[i]);
    bool settled =
        options->smallest_machine ? pick_machine(link) : try_machine(link, options->machine);
    return settled && check_sizes(link) && report_faults(link);
}
