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

Answer guess_recall(Assembler *as, uint32_t offset) {
    const Hindsight *hindsight = &as->lasting.hindsight;
    if (!hindsight->answers.count)
        return (Answer){0};
    Question question = next_question(as, here(as, offset));
    NameId known = names_find(&hindsight->questions, (const char *)&question, sizeof question);
    return known == NO_NAME ? (Answer){0} : hindsight->answers.items[known];
}

void guess_record(Assembler *as, Value value, GuessCheck *check, Answer assumed, uint32_t detail) {
    vec_push(&as->values.guesses,
             (Guess){check, assumed, value.node, detail, here(as, value.offset)});
}

static void remember(Assembler *as) {
    Hindsight *hindsight = &as->lasting.hindsight;
    names_free(&as->values.sites);
    as->values.asked.count = 0;
    for (size_t i = 0; i < as->values.guesses.count; i++) {
        const Guess *guess = &as->values.guesses.items[i];
        Question question = next_question(as, guess->position);
        NameId id = names_intern(&hindsight->questions, (const char *)&question, sizeof question);
        if (id == hindsight->answers.count)
            vec_push(&hindsight->answers, guess->assumed);
        hindsight->answers.items[id] = guess->assumed;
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

Answer demand_or_defer(Assembler *as, Value value) {
    Outcome outcome = evaluate_and_tie(as, value);
    if (outcome.state != OUTCOME_WAITING)
        return answer_of(&outcome);
    if (as->parser.unevaluated)
        return (Answer){0};
    Answer answer = guess_recall(as, value.offset);
    if (answer.kind == ANSWER_WIDTH)
        answer = (Answer){0};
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
