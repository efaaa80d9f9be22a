// What rewrites the stream of tokens: macros, .define, .repeat, conditions and token functions.
#pragma once

#include "asm/tokens/tokens.h"

typedef struct {
    NameId name;
    StringId object_name;
    const Token *body;
    const NameId *locals;
    uint32_t length, parameter_count;
    uint32_t file;
    Position position;
    bool broken; // its heading had a fault, so calls are passed over
} Macro;

typedef struct {
    VEC(Macro) all;
    uint32_t calls;
} Macros;

typedef enum {
    BRANCH_TAKEN,
    BRANCH_SOUGHT,  // none so far, so an .else would be
    BRANCH_PASSED,  // one was taken, or the whole lies in skipped text
    BRANCH_UNKNOWN, // the condition has no value, so every branch is skipped
} Branch;

typedef struct {
    Branch branch;
    bool had_else;
    bool within_unknown;
    Position position;
    bool is_test; // a .test block, which is skipped as a false .if is
    PieceId first_piece;
} Condition;

typedef struct {
    VEC(Condition) open;
    bool skipping;
} Conditions;

// The argument of do_if, after the directive's name.
typedef enum { IF_VALUE, IF_BLANK, IF_CONSTANT, IF_DEFINED, IF_REFERENCED, IF_CPU } IfKind;
enum { IF_KIND_MASK = 7, IF_NOT = 8, IF_CPU_SHIFT = 4 };

// The directives that are taken out as a body is recorded; elsewhere they go to do_misplaced.
typedef enum { CLOSES_MACRO, CLOSES_REPEAT, DECLARES_LOCAL } BodyMark;

// macros.c
void do_macro(Assembler *as);
void do_define(Assembler *as);
void do_delete_macro(Assembler *as); // the argument says whether it is a .define
void do_repeat(Assembler *as);
void do_misplaced(Assembler *as);
Value variable_paramcount(Assembler *as);
// Whether a .define may expand to a name.
bool define_is_alias(const Assembler *as, NameId name);

// expand.c
void macro_call(Assembler *as, NameId name, uint32_t offset);
void define_expand(Assembler *as, Token name);
bool macro_exit(Assembler *as); // false if no macro is running
void do_exit_macro(Assembler *as);

// conditions.c
void do_if(Assembler *as);
void do_else_if(Assembler *as);
void do_else(Assembler *as);
void do_end_if(Assembler *as);
void condition_open(Assembler *as, Branch branch);
void conditions_cut(Assembler *as, size_t count);
// Passes over skipped text, and returns the next T_CONDITIONAL or T_END.
Token conditions_skip(Assembler *as);
void conditions_finish(Assembler *as);

// token_functions.c: each is called after its opening bracket, and adds its result to the list.
void tokens_left(Assembler *as, TokenList *result);
void tokens_right(Assembler *as, TokenList *result);
void tokens_mid(Assembler *as, TokenList *result);
void tokens_concat(Assembler *as, TokenList *result);
void tokens_ident(Assembler *as, TokenList *result);
void tokens_string(Assembler *as, TokenList *result);
void token_function_expand(Assembler *as, Token function);
// These give a value instead.
Value function_blank(Assembler *as);
Value function_tcount(Assembler *as);
Value function_match(Assembler *as);
Value function_xmatch(Assembler *as);
Value function_strlen(Assembler *as);
Value function_strat(Assembler *as);
Value function_defined_macro(Assembler *as);

// sprintf.c
void tokens_sprintf(Assembler *as, TokenList *result);
