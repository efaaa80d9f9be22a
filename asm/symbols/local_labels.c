// Cheap labels, `@loop`, and unnamed ones, `:`.
//
// As in ca65, any definition starts a new run of cheap labels. One that its own run lacks is then
// sought in the outer run, which only an ordinary label outside a macro ends.
#include "asm/assembler.h"

bool in_expansion(const Assembler *as, Position position) {
    return position.origin != NO_INDEX &&
           as->object.origins.items[position.origin].kind >= ORIGIN_MACRO;
}

void start_cheap_run(Assembler *as) {
    as->symbols.run = ++as->symbols.runs;
}

// In ca65, setting a variable again goes back to the run that its first .set began.
void start_run_of(Assembler *as, Entry *entry) {
    bool variable = as->ca65 && entry->flags & ENTRY_VARIABLE;
    if (variable && entry->extent)
        as->symbols.run = entry->extent;
    else
        start_cheap_run(as);
    if (variable)
        entry->extent = as->symbols.run;
}

// A cheap label of the source itself goes before one that a macro made.
void offer_to_outer_run(Assembler *as, EntryId id) {
    const Entry *entry = entry_at(as, id);
    uint32_t *slot = symbols_slot(as, KEY_OUTER_CHEAP, as->symbols.outer_run, entry->name);
    bool expanded = in_expansion(as, entry->position);
    bool rival_expanded = in_expansion(as, entry_at(as, *slot)->position);
    if (!*slot || (rival_expanded && !expanded))
        *slot = id;
    else if (expanded == rival_expanded)
        entry_at(as, *slot)->flags |= ENTRY_AMBIGUOUS;
}

static EntryId unnamed_entry(Assembler *as, size_t index, uint32_t offset) {
    while (as->symbols.unnamed.count <= index)
        vec_push(&as->symbols.unnamed, 0);
    EntryId *slot = &as->symbols.unnamed.items[index];
    if (!*slot) {
        *slot = entry_add(as, NO_NAME, as->symbols.scope, offset);
        entry_at(as, *slot)->flags = ENTRY_HIDDEN;
    }
    return *slot;
}

void define_unnamed_label(Assembler *as, uint32_t offset) {
    set_label(as, unnamed_entry(as, as->symbols.unnamed_defined++, offset));
}

Value unnamed_label_value(Assembler *as, int64_t distance, uint32_t offset) {
    int64_t index = as->symbols.unnamed_defined + distance - (distance > 0);
    if (index >= 0)
        return entry_value(as, unnamed_entry(as, (size_t)index, offset), offset);
    error_at(as, here(as, offset), "there is no unnamed label that far back");
    return broken_value(offset);
}
