// The keystroke planner: the monitor commands that put an image into RAM whose content is unknown.
//
//     Plan plan = {0};
//     if (check_enterable(image, machine, name, diag)) {
//         plan_make(&plan, image, &(PlanOptions){.goal = PLAN_QUICK, .keyboard = keyboard});
//         plan_keys(&plan, &keys);
//         keys_go(&keys, image->start);
//     }
//     plan_free(&plan);
//
// A plan starts and ends at the monitor's empty command line, and writes only the image's bytes.
// Keys are ASCII codes on either keyboard; keypad.h turns them into presses.
#pragma once

#include "lib/image/image.h"

typedef enum {
    PLAN_FEWEST_KEYS, // for a person
    PLAN_PLAIN,       // M alone, two digits for every byte
    PLAN_QUICK,       // for an emulator: little time spent planning, and few lines scrolled
} PlanGoal;

typedef struct {
    PlanGoal goal;
    Keyboard keyboard;
    const Image *known; // bytes that RAM is sure to hold already; may be NULL
} PlanOptions;

// A step is what is typed up to and including one CR, LF or ESC.
typedef enum {
    TYPE_OPEN,  // M address CR
    TYPE_STORE, // value, then `end`
    TYPE_PASS,  // `end` alone: the open byte is left as it is
    TYPE_POKE,  // M address , , value, then `end`: opens and stores in one line
    TYPE_COPY,  // C source , source + length - 1 , address CR
} PlanStepKind;

typedef struct {
    uint8_t kind;            // a PlanStepKind
    uint8_t end;             // KEY_LF opens the next address, KEY_ESC the one before; KEY_CR closes
    uint8_t value;           // TYPE_STORE and TYPE_POKE
    uint16_t address;        // the one that is open, or the first to be copied to
    uint16_t source, length; // TYPE_COPY
} PlanStep;

// A zeroed Plan is empty.
typedef struct {
    VEC(PlanStep) steps;
    bool two_digits; // values keep their leading zero
} Plan;

// Every byte of the image must be one that M can enter (enterable.h).
void plan_make(Plan *plan, const Image *image, const PlanOptions *options);
void plan_free(Plan *plan);

// These append keys.
void plan_step_keys(const Plan *plan, const PlanStep *step, Buffer *keys);
void plan_keys(const Plan *plan, Buffer *keys);
void keys_go(Buffer *keys, uint16_t address);
