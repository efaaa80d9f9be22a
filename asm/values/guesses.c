// Decisions that rest on names defined further down. Each is logged as a guess and checked at the
// end of the pass; if any was wrong, the next pass is told the answers. A question is known by its
// place in the source and by how many came up there before it.
#include "asm/assembler.h"

#include <inttypes.h>

typedef struct {
    uint32_t file, offset, earlier;
} Question;

static Question next_question(Assembler *as, Position position) {
    Values *values = &as->values;
    Question question = {as->object.origins.items[position.origin].file, position.offset, 0};
    NameId site = names_intern(&values->sites, (const char *)&question, sizeof question);
    if (site == values->asked.count)
        vec_push(&values->asked, 0);
    question.earlier = values->asked.items[site]++;
    return question;
}

// NULL if no pass has met the question.
static const Answer *answer_to(const Assembler *as, Question question) {
    const Hindsight *hindsight = &as->lasting.hindsight;
    NameId known = names_find(&hindsight->questions, (const char *)&question, sizeof question);
    return known == NO_NAME ? NULL : &hindsight->answers.items[known];
}

static const Answer *recall(Assembler *as, uint32_t offset) {
    return as->lasting.hindsight.answers.count ? answer_to(as, next_question(as, here(as, offset)))
                                               : NULL;
}

Answer guess_recall(Assembler *as, uint32_t offset) {
    const Answer *answer = recall(as, offset);
    return answer ? *answer : (Answer){0};
}

void guess_record(Assembler *as, Value value, GuessCheck *check, Answer assumed, uint32_t detail) {
    vec_push(&as->values.guesses,
             (Guess){check, assumed, value.node, detail, here(as, value.offset)});
}

static void note_answer(Assembler *as, Question question, Answer answer) {
    Hindsight *hindsight = &as->lasting.hindsight;
    NameId id = names_intern(&hindsight->questions, (const char *)&question, sizeof question);
    if (id == hindsight->answers.count)
        vec_push(&hindsight->answers, answer);
    hindsight->answers.items[id] = answer;
}

static Question value_of_name(NameId name) {
    return (Question){NO_INDEX, name, 0};
}

typedef struct {
    Assembler *as;
    unsigned steps_left;
} Folding;

static bool fold(Folding *folding, NodeId id, int64_t *number);

static bool fold_entry(Folding *folding, const Entry *entry, int64_t *number) {
    if (entry->kind == ENTRY_EQUATE || entry->kind == ENTRY_ALIAS)
        return fold(folding, entry->node, number);
    bool awaited = entry->kind == ENTRY_UNDEFINED && !folding->as->finishing;
    const Answer *earlier = awaited ? answer_to(folding->as, value_of_name(entry->name)) : NULL;
    *number = earlier ? earlier->number : entry->number;
    return earlier || entry->kind == ENTRY_NUMBER;
}

static bool fold(Folding *folding, NodeId id, int64_t *number) {
    if (!folding->steps_left)
        return false;
    folding->steps_left--;
    if (id & SYMBOL_NODE)
        return fold_entry(folding, entry_at(folding->as, id), number);
    Node node = folding->as->values.nodes.items[id];
    int64_t left = 0, right = 0;
    *number = node_number(&node);
    return node.op == EXPR_NUMBER ||
           (fold(folding, node.left, &left) &&
            (expr_operand_count(node.op) == 1 || fold(folding, node.right, &right)) &&
            apply_operator(folding->as, node.op, left, right, number));
}

bool fold_constant(Assembler *as, NodeId id, unsigned steps, int64_t *number) {
    Folding folding = {as, steps};
    bool folded = fold(&folding, id, number);
    as->work_to_check -= (steps - folding.steps_left) / FEW_STEPS;
    return folded;
}

static void remember_constants(Assembler *as) {
    for (EntryId id = 1; id < as->symbols.entries.count; id++) {
        const Entry *entry = entry_at(as, id);
        int64_t number = 0;
        if (entry->flags & ENTRY_REFERENCED && entry->name != NO_NAME &&
            fold_constant(as, SYMBOL_NODE | id, FEW_STEPS, &number))
            note_answer(as, value_of_name(entry->name), (Answer){ANSWER_NUMBER, number});
    }
}

static void remember(Assembler *as) {
    remember_constants(as);
    names_free(&as->values.sites);
    as->values.asked.count = 0;
    for (size_t i = 0; i < as->values.guesses.count; i++) {
        const Guess *guess = &as->values.guesses.items[i];
        note_answer(as, next_question(as, guess->position), guess->assumed);
    }
}

const Guess *guesses_check(Assembler *as) {
    const Guess *wrong = NULL;
    for (size_t i = 0; i < as->values.guesses.count; i++) {
        Guess *guess = &as->values.guesses.items[i];
        Answer answer = guess->check(as, guess);
        bool right = answer.kind == guess->assumed.kind && answer.number == guess->assumed.number;
        guess->assumed = answer;
        if (!right && !wrong)
            wrong = guess;
    }
    if (wrong)
        remember(as);
    return wrong;
}

static Answer answer_of(const Outcome *outcome) {
    if (outcome->state == OUTCOME_BROKEN)
        return (Answer){0};
    if (!outcome_is_number(outcome))
        return (Answer){.kind = ANSWER_LINK_TIME};
    return (Answer){ANSWER_NUMBER, outcome->number};
}

static Answer check_number(Assembler *as, const Guess *guess) {
    Outcome outcome = evaluate(as, value_revisited(as, guess->node, guess->position));
    return answer_of(&outcome);
}

static Outcome evaluate_and_tie(Assembler *as, Value value) {
    Outcome outcome = evaluate(as, value);
    if (outcome_is_number(&outcome) && !outcome_is_final(&outcome))
        tie_labels(as, value.node, outcome.rests_on);
    return outcome;
}

void guesses_tie(Assembler *as) {
    for (size_t i = 0; i < as->values.guesses.count; i++) {
        const Guess *guess = &as->values.guesses.items[i];
        if (guess->check == check_number)
            evaluate_and_tie(as, value_revisited(as, guess->node, guess->position));
    }
}

// A question that is new in this pass, as at each level of a recursion, is answered from the
// constants of the last.
static Answer guess_number(Assembler *as, Value value) {
    const Answer *recalled = recall(as, value.offset);
    int64_t number = 0;
    if (recalled)
        return recalled->kind == ANSWER_WIDTH ? (Answer){0} : *recalled;
    if (!fold_constant(as, value.node, 2 * EXPRESSION_DEPTH_LIMIT, &number))
        return (Answer){0};
    return (Answer){ANSWER_NUMBER, number};
}

Answer demand_or_defer(Assembler *as, Value value) {
    Outcome outcome = evaluate_and_tie(as, value);
    if (outcome.state != OUTCOME_WAITING)
        return answer_of(&outcome);
    if (as->parser.unevaluated)
        return (Answer){0};
    Answer answer = guess_number(as, value);
    guess_record(as, value, check_number, answer, 0);
    return answer;
}

bool demand_number(Assembler *as, Value value, int64_t *number) {
    Answer answer = demand_or_defer(as, value);
    *number = answer.number;
    if (answer.kind != ANSWER_LINK_TIME || as->parser.unevaluated)
        return answer.kind == ANSWER_NUMBER;
    as->values.lacked_number = true;
    return error_at(as, here(as, value.offset),
                    "a constant is needed here, but this depends on an address that only the "
                    "linker knows");
}

bool demand_in_range(Assembler *as, Value value, int64_t lowest, int64_t highest, const char *what,
                     int64_t *number) {
    if (!demand_number(as, value, number))
        return false;
    int64_t found = *number;
    if (found >= lowest && found <= highest)
        return true;
    *number = 0;
    return error_at(as, here(as, value.offset),
                    "%" PRId64 " is out of range for %s (%" PRId64 " to %" PRId64 ")", found, what,
                    lowest, highest);
}
