#include "lib/keys/plan.h"

static void plan_bytewise(Plan *plan, const Image *image) {
    IMAGE_EACH_RUN (image, run) {
        vec_push(&plan->steps, (PlanStep){TYPE_OPEN, KEY_CR, .address = run.first});
        for (uint32_t at = run.first; at <= run.last; at++)
            vec_push(&plan->steps, (PlanStep){TYPE_STORE, at == run.last ? KEY_CR : KEY_LF,
                                              image->bytes[at], .address = (uint16_t)at});
    }
}

void plan_make(Plan *plan, const Image *image, const PlanOptions *options) {
    plan->two_digits = options->goal == PLAN_PLAIN;
    plan_bytewise(plan, image);
}

void plan_free(Plan *plan) {
    vec_free(&plan->steps);
}

static void put_hex(Buffer *keys, unsigned value, unsigned least_digits) {
    unsigned digits = least_digits;
    while (value >> (4 * digits))
        digits++;
    while (digits--)
        buffer_byte(keys, (uint8_t) "0123456789ABCDEF"[(value >> (4 * digits)) & 15]);
}

void plan_step_keys(const Plan *plan, const PlanStep *step, Buffer *keys) {
    if (step->kind == TYPE_COPY)
        buffer_printf(keys, "C%X,%X,%X", step->source, step->source + step->length - 1,
                      step->address);
    if (step->kind == TYPE_OPEN || step->kind == TYPE_POKE) {
        buffer_byte(keys, 'M');
        put_hex(keys, step->address, 1);
    }
    if (step->kind == TYPE_POKE)
        buffer_puts(keys, ",,");
    if (step->kind == TYPE_STORE || step->kind == TYPE_POKE)
        put_hex(keys, step->value, plan->two_digits ? 2 : 1);
    buffer_byte(keys, step->end);
}

void plan_keys(const Plan *plan, Buffer *keys) {
    for (size_t i = 0; i < plan->steps.count; i++)
        plan_step_keys(plan, &plan->steps.items[i], keys);
}

void keys_go(Buffer *keys, uint16_t address) {
    buffer_byte(keys, 'G');
    put_hex(keys, address, 1);
    buffer_byte(keys, KEY_CR);
}
