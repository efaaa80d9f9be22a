// How far each instruction can reach from the address in its operand. An index may be anything,
// unless the instructions close by set its limit in one of the usual ways.
#include "link/ld/code.h"
#include "link/ld/gc/units.h"

enum { LONGEST_LOOP = 32, UNKNOWN = -1 };

typedef struct {
    bool is_code, is_patched;
    Opcode opcode;
    int constant;     // an immediate operand, or UNKNOWN
    PieceId target;   // the label in its operand, or 0
    unsigned entries; // ways of coming here, other than from the piece before
} Step;

typedef struct {
    unsigned bit;
    Mnemonic load, copy, up, down, compare;
} Index;

static const Index index_x = {USES_X, OP_LDX, OP_TAX, OP_INX, OP_DEX, OP_CPX};
static const Index index_y = {USES_Y, OP_LDY, OP_TAY, OP_INY, OP_DEY, OP_CPY};

// `label+1` may patch the instruction there, which counts as many ways into the next.
static void note_operand(Link *link, Module *module, Step *steps, PieceId id, ExprId operand) {
    Value value = link_evaluate(link, module, operand);
    ExprOp op = module->object->exprs.items[operand].op;
    bool is_count = !value.fault && !value.is_address && expr_operand_count(op) != 1;
    steps[id].constant =
        is_count && value.number >= 0 && value.number <= ANY_INDEX ? (int)value.number : UNKNOWN;
    if (!value.is_address || value.module != module)
        return;
    steps[id].target = value.label;
    uint64_t offset = (uint64_t)value.number - address_at(link, module, value.label);
    steps[value.label].is_patched |= offset == 1 || offset == 2;
    if (!offset)
        steps[value.label].entries++;
    else
        steps[value.label + 1].entries += 2;
}

// There is padding at the end, which is not code. Nor is the first piece, a PIECE_SECTION.
static Step *decode(Link *link, Module *module) {
    const Object *object = module->object;
    Step *steps = memory_zeroed(object->pieces.count + 3, sizeof *steps);
    size_t used = 0;
    for (PieceId id = 0; id < object->pieces.count; id++) {
        const Piece *piece = &object->pieces.items[id];
        steps[id].is_code = piece_is_code(piece);
        if (steps[id].is_code)
            steps[id].opcode = code_opcode(piece, code_first_byte(object, piece, used));
        steps[id].constant = stored_size(piece) == 2 ? object->bytes.data[used + 1] : UNKNOWN;
        if (piece->kind == PIECE_CHOICE)
            note_operand(link, module, steps, id, object->choices.items[piece->value].operand);
        used += stored_size(piece);
    }
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Fixup *fixup = &object->fixups.items[i];
        note_operand(link, module, steps, fixup->piece, fixup->value);
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        const Symbol *symbol = &object->symbols.items[i];
        if (symbol->kind == SYMBOL_LABEL && symbol_is_export(symbol))
            steps[symbol->value].entries += 2;
    }
    return steps;
}

static bool is(const Step *step, Mnemonic mnemonic) {
    return step->is_code && step->opcode.mnemonic == mnemonic;
}

static int constant_of(const Step *step, Mnemonic mnemonic) {
    return is(step, mnemonic) && step->opcode.mode == MODE_IMM ? step->constant : UNKNOWN;
}

// Whether control goes on to the next piece with the index as it was. A subroutine that is called
// inside a loop must preserve its counter.
static bool preserves(const Step *step, const Index *index, bool in_loop) {
    Flow flow = mnemonics[step->opcode.mnemonic].flow;
    return step->is_code && !(opcode_writes(step->opcode) & index->bit) &&
           (flow == FLOW_NEXT || flow == FLOW_BRANCH || (flow == FLOW_CALL && in_loop));
}

// For a loop that counts from `start` and goes back to `top`: `dex / bpl` or `inx / cpx #n / bne`.
static int loop_limit(const Step *use, const Index *index, int start, PieceId top) {
    const Step *step = use;
    while (step < use + LONGEST_LOOP && preserves(step, index, true) && !step[1].entries)
        step++;
    bool counts_down = is(step, index->down);
    const Step *branch = step + (counts_down ? 1 : 2);
    if (branch->target != top || step[1].entries || branch->entries)
        return UNKNOWN;
    if (counts_down)
        return is(branch, OP_BPL) || (is(branch, OP_BNE) && start) ? start : UNKNOWN;
    int end = constant_of(step + 1, index->compare);
    bool counts_up = is(step, index->up) && (is(branch, OP_BNE) || is(branch, OP_BCC));
    return counts_up && start < end ? end - 1 : UNKNOWN;
}

static int index_limit(const Step *steps, PieceId id, const Index *index) {
    PieceId first = id, top = 0;
    unsigned entries = 0;
    for (;; first--) {
        entries += steps[first].entries;
        top = steps[first].entries ? first : top;
        if (id - first == LONGEST_LOOP || !preserves(&steps[first - 1], index, false))
            break;
    }
    const Step *setter = &steps[first - 1];
    if (is(setter, index->copy) && !setter->entries && !entries)
        return constant_of(setter - 1, OP_AND);
    int start = constant_of(setter, index->load);
    if (start == UNKNOWN || entries > 1)
        return UNKNOWN;
    return entries ? loop_limit(&steps[id], index, start, top) : start;
}

static Use indexed(const Step *steps, PieceId id, const Index *index, uint8_t width) {
    int limit = index_limit(steps, id, index);
    return (Use){limit == UNKNOWN ? ANY_INDEX : (uint16_t)limit, width};
}

static Use use_by_mode(const Step *steps, PieceId id) {
    // clang-format off
    switch (steps[id].opcode.mode) {
    case MODE_ZP: case MODE_ABS: case MODE_REL: case MODE_ZPR:
        return (Use){0, 1};
    case MODE_IND: case MODE_IZY: case MODE_IZP:
        return (Use){0, 2};
    case MODE_ZPX: case MODE_ABX:
        return indexed(steps, id, &index_x, 1);
    case MODE_ZPY: case MODE_ABY:
        return indexed(steps, id, &index_y, 1);
    case MODE_IZX: case MODE_IAX:
        return indexed(steps, id, &index_x, 2);
    default:
        return (Use){ANY_DISTANCE, 1};
    }
    // clang-format on
}

// An operand that the program rewrites is a pointer.
static Use use_of(const Step *steps, PieceId id) {
    if (!steps[id].is_code)
        return (Use){ANY_DISTANCE, 1};
    Use use = use_by_mode(steps, id);
    use.spread = steps[id].is_patched ? ANY_DISTANCE : use.spread;
    return use;
}

Use *find_uses(Link *link, Module *module) {
    Step *steps = decode(link, module);
    Use *uses = memory_zeroed(module->object->pieces.count, sizeof *uses);
    for (PieceId id = 0; id < module->object->pieces.count; id++)
        uses[id] = use_of(steps, id);
    free(steps);
    return uses;
}
