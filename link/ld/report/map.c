// The map: how full memory is, what lies where, the stack, and the symbols.
#include "link/ld/config/config.h"
#include "link/ld/report/report.h"

#include <string.h>

enum { BAR_WIDTH = 48 };

// A stretch of memory that a program may use.
typedef struct {
    const char *name;
    uint32_t start, end;
} Region;

// Something that takes part of a region.
typedef struct {
    uint32_t start, end;
    const char *segment, *module, *remark;
} Tenant;

typedef VEC(Tenant) Tenants;

static uint32_t overlap(const Tenant *tenant, uint64_t start, uint64_t end) {
    uint64_t low = tenant->start > start ? tenant->start : start;
    uint64_t high = tenant->end < end ? tenant->end : end;
    return low < high ? (uint32_t)(high - low) : 0;
}

static void put_bar(Buffer *out, Region region, const Tenants *tenants) {
    uint64_t size = region.end - region.start;
    buffer_puts(out, "  [");
    for (uint64_t i = 0; i < BAR_WIDTH; i++) {
        uint64_t start = region.start + size * i / BAR_WIDTH;
        uint64_t end = region.start + (size * (i + 1) + BAR_WIDTH - 1) / BAR_WIDTH;
        bool is_used = false;
        for (size_t j = 0; j < tenants->count && !is_used; j++)
            is_used = overlap(&tenants->items[j], start, end);
        buffer_byte(out, is_used ? '#' : '.');
    }
    buffer_puts(out, "]\n");
}

static void put_row(Buffer *out, const Tenant *tenant) {
    buffer_printf(out, "  %04X-%04X %6u  ", tenant->start, tenant->end - 1,
                  tenant->end - tenant->start);
    if (tenant->module)
        buffer_printf(out, "%-9s %s%s\n", tenant->segment, tenant->module, tenant->remark);
    else
        buffer_puts(out, "free\n");
}

// The tenants are in order of address. Returns the bytes that are free.
static uint32_t put_rows(Buffer *out, Region region, const Tenants *tenants) {
    uint32_t next = region.start, free_bytes = 0;
    for (size_t i = 0; i <= tenants->count; i++) {
        const Tenant *tenant = i < tenants->count ? &tenants->items[i] : NULL;
        if (tenant && !overlap(tenant, region.start, region.end))
            continue;
        uint32_t start = tenant ? tenant->start : region.end;
        if (start > next) {
            put_row(out, &(Tenant){.start = next, .end = start});
            free_bytes += start - next;
        }
        if (tenant)
            put_row(out, tenant);
        if (tenant && tenant->end > next)
            next = tenant->end;
    }
    return free_bytes;
}

static void put_region(Buffer *out, Region region, const Tenants *tenants) {
    Buffer rows = {0};
    uint32_t free_bytes = put_rows(&rows, region, tenants);
    uint32_t used = region.end - region.start - free_bytes;
    buffer_printf(out, "\n%s %04X-%04X: %u byte%s used, %u free\n", region.name, region.start,
                  region.end - 1, used, text_plural(used), free_bytes);
    put_bar(out, region, tenants);
    buffer_append(out, rows.data, rows.size);
    buffer_free(&rows);
}

static Tenant tenant_of(const Link *link, const Block *block, uint32_t address) {
    bool is_empty = !block->has_bytes && !block_is_loaded(link, block);
    return (Tenant){address, address + block->size, link->segments.items[block->segment].name,
                    block->module->name,
                    address != block->address ? " (runs elsewhere)"
                    : is_empty                ? " (not loaded)"
                                              : ""};
}

static int compare_tenants(const void *first, const void *second) {
    const Tenant *a = first, *b = second;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    int by_segment = strcmp(a->segment, b->segment);
    return by_segment ? by_segment : strcmp(a->module, b->module);
}

static void sort_tenants(Tenants *tenants) {
    if (tenants->count)
        qsort(tenants->items, tenants->count, sizeof(Tenant), compare_tenants);
}

// The free RAM from `from` on, cut at the end of page zero unless code goes on across it.
static Region next_region(const MachineInfo *machine, uint32_t from) {
    while (from < IMAGE_SPACE && machine_area(machine, (uint16_t)from) != AREA_FREE)
        from++;
    uint32_t end = from, limit = from < PAGE_BYTES && machine->code.first >= PAGE_BYTES ? PAGE_BYTES
                                 : from < machine->code.first ? machine->code.first
                                                              : IMAGE_SPACE;
    while (end < limit && machine_area(machine, (uint16_t)end) == AREA_FREE)
        end++;
    bool is_spare = from >= PAGE_BYTES && from < machine->code.first;
    return (Region){is_spare              ? "Spare (for .org)"
                    : limit == PAGE_BYTES ? "Page zero"
                                          : "RAM",
                    from, end};
}

static void put_machine(const Link *link, Buffer *out) {
    Tenants tenants = {0};
    for (size_t i = 0; i < link->blocks.count; i++)
        if (link->blocks.items[i].size)
            vec_push(&tenants,
                     tenant_of(link, &link->blocks.items[i], link->blocks.items[i].address));
    sort_tenants(&tenants);
    for (Region region = next_region(link->machine, 0); region.start < region.end;
         region = next_region(link->machine, region.end))
        put_region(out, region, &tenants);
    bool has_heading = false;
    for (size_t i = 0; i < tenants.count; i++) {
        if (machine_area(link->machine, (uint16_t)tenants.items[i].start) == AREA_FREE)
            continue;
        buffer_puts(out, has_heading ? "" : "\nOutside free RAM\n");
        put_row(out, &tenants.items[i]);
        has_heading = true;
    }
    vec_free(&tenants);
}

static void put_area(const Link *link, uint32_t index, Buffer *out) {
    const MemoryArea *area = &link->config->areas.items[index];
    Tenants tenants = {0};
    for (size_t i = 0; i < area->rules.count; i++) {
        const SegmentRule *rule = &link->config->rules.items[area->rules.items[i]];
        const Segment *segment = find_segment(link, rule->name);
        for (size_t j = 0; segment && j < segment->blocks.count; j++) {
            const Block *block = &link->blocks.items[segment->blocks.items[j]];
            uint32_t shift = rule->run_area == index ? 0 : segment->load_address - segment->address;
            if (block->size)
                vec_push(&tenants, tenant_of(link, block, block->address + shift));
        }
    }
    sort_tenants(&tenants);
    if (area->capacity)
        put_region(out, (Region){area->name, area->address, area->address + area->capacity},
                   &tenants);
    vec_free(&tenants);
}

static void put_summary(const Link *link, const DebugInfo *info, const StackUse *stack,
                        Buffer *out) {
    if (link->config)
        buffer_printf(out, "Config   %s\n", link->options->config_name);
    else
        buffer_printf(out, "Machine  %s (%s)\n", link->machine->name, link->machine->summary);
    if (link->monitor)
        buffer_printf(out, "Monitor  %s (%s)\n", link->monitor->name, link->monitor->summary);
    if (info->has_entry)
        buffer_printf(out, "Entry    %04X\n", info->entry);
    if (stack->summary)
        buffer_printf(out, "Stack    %s\n", stack->summary);
    if (link->options->gc)
        buffer_printf(out, "Dropped  %u byte%s\n", link->dropped_bytes,
                      text_plural(link->dropped_bytes));
}

typedef VEC(const DebugSymbol *) SymbolList;

static int compare_symbols(const void *first, const void *second) {
    const DebugSymbol *a = *(const DebugSymbol *const *)first;
    const DebugSymbol *b = *(const DebugSymbol *const *)second;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (a > b) - (a < b);
}

// Labels and exports, or with `all` everything, in order of value.
static SymbolList list_symbols(const DebugInfo *info, bool all) {
    SymbolList list = {0};
    for (size_t i = 0; i < info->symbols.count; i++) {
        const DebugSymbol *symbol = &info->symbols.items[i];
        if (all || symbol->is_exported || (symbol->kind != DEBUG_CONSTANT && !symbol->is_cheap))
            vec_push(&list, symbol);
    }
    if (list.count)
        qsort(list.items, list.count, sizeof(DebugSymbol *), compare_symbols);
    return list;
}

static void put_symbols(const DebugInfo *info, bool all, Buffer *out) {
    SymbolList list = list_symbols(info, all);
    buffer_puts(out, list.count ? "\nSymbols\n  Value  Size  Name\n" : "");
    for (size_t i = 0; i < list.count; i++) {
        const DebugSymbol *symbol = list.items[i];
        buffer_printf(out, "  %04X ", (uint32_t)symbol->value);
        if (symbol->size)
            buffer_printf(out, "%6u  ", symbol->size);
        else
            buffer_fill(out, ' ', 8);
        if (symbol->place.file == NO_INDEX)
            buffer_printf(out, "%s\n", symbol->name);
        else
            buffer_printf(out, "%-24s %s:%u\n", symbol->name,
                          info->files.items[symbol->place.file].path, symbol->place.line);
    }
    vec_free(&list);
}

void write_map(const Link *link, const StackUse *stack, Linked *linked) {
    Buffer *out = &linked->map;
    put_summary(link, &linked->debug, stack, out);
    if (!link->config)
        put_machine(link, out);
    for (uint32_t i = 0; link->config && i < link->config->areas.count; i++)
        put_area(link, i, out);
    linked->map_overview_size = out->size;
    put_symbols(&linked->debug, link->options->verbose_map, out);
}

void write_labels(const DebugInfo *info, Buffer *out) {
    for (size_t i = 0; i < info->symbols.count; i++) {
        const DebugSymbol *symbol = &info->symbols.items[i];
        const char *scope_end = strrchr(symbol->name, ':');
        if (symbol->is_exported || symbol->kind != DEBUG_CONSTANT)
            buffer_printf(out, "al %06X .%s\n", (uint32_t)symbol->value,
                          scope_end ? scope_end + 1 : symbol->name);
    }
}
