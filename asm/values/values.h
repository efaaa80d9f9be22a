// Expressions: building them, finding out what is known of them, and deciding on what is not.
#pragma once

#include "asm/values/value.h"
#include "lib/base/names.h"
#include "lib/object/object.h"

typedef struct {
    uint8_t op; // ExprOp: EXPR_NUMBER or an operator
    bool branched_to;
    uint16_t depth; // of the tree below it
    uint32_t left, right;
} Node;

// A place in the output. Offsets take every instruction of undecided size in its long form.
typedef struct {
    uint32_t block; // index in Code.blocks
    uint32_t offset;
    PieceId piece;
} Location;

typedef enum {
    OUTCOME_LINEAR,  // `number` plus the terms
    OUTCOME_OPAQUE,  // only the linker can work it out
    OUTCOME_WAITING, // it uses a name that has no definition so far
    OUTCOME_BROKEN,  // it has a fault, which is reported elsewhere
} OutcomeState;

// What a number takes for granted about the layout of the code.
enum {
    RESTS_ON_LABELS = 1 << 0,
    RESTS_ON_DISTANCE = 1 << 1,   // that nothing between two labels is dropped
    RESTS_ON_LONG_FORMS = 1 << 2, // that the linker shortens nothing between them
    RESTS_ON_START = 1 << 3,      // those, from the start of the section
};

// A multiple of an address that the linker will choose.
typedef struct {
    uint32_t base;  // Block.base, or SYMBOL_NODE plus the index of an import
    uint32_t block; // of the label that gave it
    int64_t factor;
} Term;

enum { TERM_LIMIT = 3 };

typedef struct {
    uint8_t state; // OutcomeState
    uint8_t rests_on;
    uint8_t term_count;
    uint32_t awaited; // the symbol that OUTCOME_WAITING waits for
    int64_t number;
    Term terms[TERM_LIMIT];
} Outcome;

typedef enum { ANSWER_NONE, ANSWER_NUMBER, ANSWER_LINK_TIME, ANSWER_WIDTH } AnswerKind;

typedef struct {
    AnswerKind kind;
    int64_t number;
} Answer;

typedef struct Guess Guess;
// Gives the answer that the guess should have had, now that every name is known.
typedef Answer GuessCheck(Assembler *as, const Guess *guess);

struct Guess {
    GuessCheck *check;
    Answer assumed;
    NodeId node;
    uint32_t detail; // for `check`
    Position position;
};

// What earlier passes found out, by the place of the question and how often it came up there.
typedef struct {
    Names questions;
    VEC(Answer) answers;
} Hindsight;

typedef struct {
    VEC(Node) nodes;
    VEC(Guess) guesses;
    Names sites;         // where guesses were made
    VEC(uint32_t) asked; // how many at each
    VEC(uint32_t) postponed;
    bool lacked_number; // a demand met a value that only the linker knows
    uint32_t walk;      // marks the symbols that one walk has seen
} Values;

// build.c
// As expr_apply, but in ca65 syntax both sides of a shift are unsigned.
bool apply_operator(const Assembler *as, ExprOp op, int64_t left, int64_t right, int64_t *result);
Value value_unary(Assembler *as, ExprOp op, Value operand, uint32_t offset);
Value value_binary(Assembler *as, ExprOp op, Value left, Value right);
// A value whose fault has been reported; nothing that uses it is reported again.
Value broken_value(uint32_t offset);
NodeId value_node(Assembler *as, Value value);
// Copies the expression into the object, whose symbols are numbered at the end of the pass.
ExprId value_export(Assembler *as, Value value);
int64_t node_number(const Node *node);

// For the end of the pass: the value, with the origin put back to where it was written.
Value value_revisited(Assembler *as, NodeId node, Position position);

// evaluate.c
Outcome evaluate(Assembler *as, Value value);
Outcome evaluate_distance(Assembler *as, Value target, Location from);
// Before labels of placed code are turned into numbers, so that the terms show their section.
Outcome evaluate_terms(Assembler *as, Value value);

// A number, if the code is laid out as `rests_on` says.
static inline bool outcome_is_number(const Outcome *outcome) {
    return outcome->state == OUTCOME_LINEAR && !outcome->term_count;
}

// A number whatever the linker does.
static inline bool outcome_is_final(const Outcome *outcome) {
    return outcome_is_number(outcome) && outcome->rests_on <= RESTS_ON_LABELS;
}

// Final, or made from exact addresses that only --gc could lower.
static inline bool outcome_is_exact(const Outcome *outcome) {
    return outcome_is_number(outcome) &&
           !(outcome->rests_on & (RESTS_ON_DISTANCE | RESTS_ON_LONG_FORMS));
}

// guesses.c
// The answer from the last pass, or ANSWER_NONE. guess_record must follow with the one used.
Answer guess_recall(Assembler *as, uint32_t offset);
void guess_record(Assembler *as, Value value, GuessCheck *check, Answer assumed, uint32_t detail);
// The value of an expression without labels, if `steps` nodes decide it; nothing is reported. A
// name that is still to come has its value of the last pass.
bool fold_constant(Assembler *as, NodeId id, unsigned steps, int64_t *number);
enum { FEW_STEPS = 32 };
// Ties the labels that guessed numbers rest on; the check of a guessed size depends on it.
void guesses_tie(Assembler *as);
// Returns the first guess that was wrong, or NULL; the next pass will know better.
const Guess *guesses_check(Assembler *as);
// For a directive that needs a number now. False, and zero, if there is none or none yet.
bool demand_number(Assembler *as, Value value, int64_t *number);
bool demand_in_range(Assembler *as, Value value, int64_t lowest, int64_t highest, const char *what,
                     int64_t *number);
// For a directive that can also leave the value to the linker.
Answer demand_or_defer(Assembler *as, Value value);
