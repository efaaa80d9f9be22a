// What the disassembler calls an address.
#pragma once

#include "asm/dis/survey.h"

typedef struct {
    char text[40];
} AddressName;

// A name that the source must define before the code, because no label does.
typedef struct {
    const char *name, *summary;
    uint16_t address;
} Equate;

typedef struct {
    const Survey *survey;
    VEC(Equate) equates; // those that operand_name has used
} Namer;

// The label to put on the statement that starts at `address`; empty if it needs none.
AddressName label_name(const Survey *survey, uint16_t address);
// An expression for an address: "OPCHR", "L0403+1"; empty if a number is best. `access` is PORT_*,
// or 0 for the target of a jump.
AddressName operand_name(Namer *namer, uint16_t address, unsigned access);
