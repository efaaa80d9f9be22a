// When the source relies on the distance between two places, all that lies between is tied: the
// linker may not drop it, and instructions of undecided size take their long form.
#include "asm/assembler.h"

// `label+n` beyond this is an index into data, not a count of the bytes of instructions.
enum { REACH_LIMIT = 256 };

typedef struct {
    uint32_t section;
    Tie tie;
} Stretch;

typedef VEC(Stretch) Stretches;

static void add_tie(Assembler *as, PieceId first, PieceId last) {
    if (first < last)
        vec_push(&as->object.ties, (Tie){first, last});
}

void tie_from_start(Assembler *as) {
    add_tie(as, as->code.sections.items[as->code.section].first, (PieceId)as->object.pieces.count);
}

static void include_label(Assembler *as, Stretches *stretches, Location label) {
    uint32_t section = as->code.blocks.items[label.block].section;
    size_t i = 0;
    while (i < stretches->count && stretches->items[i].section != section)
        i++;
    if (i == stretches->count)
        vec_push(stretches, (Stretch){section, {label.piece, label.piece}});
    Tie *tie = &stretches->items[i].tie;
    tie->first = label.piece < tie->first ? label.piece : tie->first;
    tie->last = label.piece > tie->last ? label.piece : tie->last;
    spend(as, i);
}

static void find_labels(Assembler *as, NodeId root, Stretches *stretches) {
    Values *values = &as->values;
    uint32_t walk = ++values->walk;
    values->postponed.count = 0;
    vec_push(&values->postponed, root);
    while (values->postponed.count && !as->stopped) {
        NodeId id = values->postponed.items[--values->postponed.count];
        Entry *entry = id & SYMBOL_NODE ? entry_at(as, entry_unaliased(as, id)) : NULL;
        spend(as, 1);
        if (!entry) {
            Node node = values->nodes.items[id];
            for (unsigned i = 0; i < expr_operand_count(node.op); i++)
                vec_push(&values->postponed, i ? node.right : node.left);
        } else if (entry->kind == ENTRY_LABEL) {
            include_label(as, stretches, entry->location);
        } else if (entry->kind == ENTRY_EQUATE && entry->walk != walk) {
            entry->walk = walk;
            vec_push(&values->postponed, entry->node);
        }
    }
}

// The gap before an alignment depends on everything since the start of the section.
void tie_labels(Assembler *as, NodeId node, unsigned rests_on) {
    Stretches stretches = {0};
    find_labels(as, node, &stretches);
    for (size_t i = 0; i < stretches.count; i++) {
        const SectionState *section = &as->code.sections.items[stretches.items[i].section];
        Tie tie = stretches.items[i].tie;
        bool aligned = rests_on & RESTS_ON_LONG_FORMS && section->last_alignment >= tie.first;
        add_tie(as, rests_on & RESTS_ON_START || aligned ? section->first : tie.first, tie.last);
    }
    vec_free(&stretches);
}

// -1 if only the linker knows, or the section ends there.
static int64_t piece_size(const Object *object, PieceId id) {
    const Piece *piece = &object->pieces.items[id];
    if (piece->kind == PIECE_CHOICE)
        return object->choices.items[piece->value].long_form.size;
    bool counted = piece->kind >= PIECE_CODE && piece->kind <= PIECE_SPACE;
    return counted ? (int64_t)piece->value : piece->kind == PIECE_RUNS_AT ? 0 : -1;
}

// The first two bytes of an instruction are in the same place in either form.
static void tie_ahead(Assembler *as, PieceId first, int64_t reach) {
    const Object *object = &as->object;
    PieceId last = first;
    for (int64_t size = 0; last < object->pieces.count && last - first < REACH_LIMIT; last++) {
        size = piece_size(object, last);
        if (size < 0 || reach < (object->pieces.items[last].kind == PIECE_CHOICE ? 2 : size))
            break;
        reach -= size;
    }
    add_tie(as, first, last);
}

static void tie_back(Assembler *as, PieceId last, int64_t reach) {
    PieceId first = last;
    for (; reach > 0 && last - first < REACH_LIMIT && piece_size(&as->object, first - 1) >= 0;
         first--)
        reach -= piece_size(&as->object, first - 1);
    add_tie(as, first, last);
}

// Where a count of `reach` bytes from `at` ends. False if that is inside a piece.
static bool count_bytes(const Object *object, PieceId *at, int64_t reach, bool short_forms) {
    int64_t left = reach < 0 ? -reach : reach;
    for (unsigned steps = 0; left > 0 && steps < REACH_LIMIT; steps++) {
        PieceId id = reach < 0 ? *at - 1 : *at;
        if (id == object->pieces.count || piece_size(object, id) < 0)
            break;
        const Piece *piece = &object->pieces.items[id];
        left -= short_forms && piece->kind == PIECE_CHOICE
                    ? object->choices.items[piece->value].short_form.size
                    : piece_size(object, id);
        *at = reach < 0 ? id : id + 1;
    }
    return left >= 0;
}

// With long forms `bcc *+4` would land inside `inc v`, so its author counted short ones. Then all
// that it passes is kept, but the sizes stay the linker's.
static bool tie_counted_short(Assembler *as, PieceId from, int64_t reach) {
    const Object *object = &as->object;
    PieceId if_long = from, if_short = from;
    if (count_bytes(object, &if_long, reach, false))
        return false;
    count_bytes(object, &if_short, reach, true);
    PieceId first = reach < 0 ? if_short : from, last = reach < 0 ? from : if_short;
    for (PieceId id = first; id < last; id++) {
        if (object->pieces.items[id].kind == PIECE_CHOICE) {
            add_tie(as, first, id);
            first = id + 1;
        }
    }
    add_tie(as, first, last);
    return true;
}

void note_branch_target(Assembler *as, Value target) {
    if (target.node && !(target.node & SYMBOL_NODE))
        as->values.nodes.items[target.node].branched_to = true;
}

static bool constant_of(Assembler *as, NodeId id, int64_t *number) {
    return fold_constant(as, id, FEW_STEPS, number) && *number >= -REACH_LIMIT &&
           *number <= REACH_LIMIT;
}

// Finds the label in `label+1+2`, and how far from it that is.
static const Entry *label_and_reach(Assembler *as, NodeId id, int64_t *reach) {
    for (unsigned steps = 0; steps < 8; steps++) {
        const Entry *entry = id & SYMBOL_NODE ? entry_at(as, entry_unaliased(as, id)) : NULL;
        if (entry && entry->kind != ENTRY_EQUATE)
            return entry->kind == ENTRY_LABEL ? entry : NULL;
        Node node = entry ? (Node){0} : as->values.nodes.items[id];
        int64_t step = 0;
        if (entry)
            id = entry->node;
        else if ((node.op == EXPR_ADD || node.op == EXPR_SUBTRACT) &&
                 constant_of(as, node.right, &step))
            id = node.left;
        else if (node.op == EXPR_ADD && constant_of(as, node.left, &step))
            id = node.right;
        else
            return NULL;
        *reach += node.op == EXPR_SUBTRACT ? -step : step;
    }
    return NULL;
}

// `table-1` and `routine-1` do not mean the byte before; `*-2` and `next-2` do.
static void tie_offsets(Assembler *as) {
    for (NodeId id = 1; id < as->values.nodes.count && !as->stopped; id++) {
        int64_t reach = 0;
        const Entry *label = label_and_reach(as, id, &reach);
        if (!label)
            continue;
        PieceId piece = label->location.piece;
        bool at_code = piece < as->object.pieces.count &&
                       (as->object.pieces.items[piece].kind == PIECE_CODE ||
                        as->object.pieces.items[piece].kind == PIECE_CHOICE);
        spend(as, (size_t)(reach < 0 ? -reach : reach) / 16);
        if (as->values.nodes.items[id].branched_to && tie_counted_short(as, piece, reach))
            continue;
        if (reach > 0)
            tie_ahead(as, piece, reach);
        else if (label->name == NO_NAME || (at_code && reach < -1))
            tie_back(as, piece, -reach);
    }
}

bool choice_is_pinned(const Choice *choice) {
    return choice->short_form.size == choice->long_form.size;
}

// Those within the ties from `first_tie` on.
static void pin_choices(Assembler *as, size_t first_tie) {
    Object *object = &as->object;
    PieceId *reach = memory_zeroed(object->pieces.count, sizeof *reach);
    PieceId *until = memory_zeroed(object->sections.count, sizeof *until);
    for (size_t i = first_tie; i < object->ties.count; i++) {
        Tie tie = object->ties.items[i];
        reach[tie.first] = tie.last > reach[tie.first] ? tie.last : reach[tie.first];
    }
    for (PieceId id = 0, section = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        until[section] = reach[id] > until[section] ? reach[id] : until[section];
        if (piece->kind == PIECE_SECTION)
            section = piece->value;
        if (piece->kind == PIECE_CHOICE && id < until[section])
            object->choices.items[piece->value].short_form =
                object->choices.items[piece->value].long_form;
    }
    free(reach);
    free(until);
}

void ties_finish(Assembler *as) {
    const Object *object = &as->object;
    size_t distance_ties = object->ties.count;
    tie_offsets(as);
    if (!object->ties.count || !object->choices.count)
        return;
    pin_choices(as, distance_ties);
    as->code.counted_over = arena_alloc(&as->arena, object->choices.count * sizeof(bool));
    for (size_t i = 0; i < object->choices.count; i++)
        as->code.counted_over[i] = choice_is_pinned(&object->choices.items[i]);
    pin_choices(as, 0);
}
