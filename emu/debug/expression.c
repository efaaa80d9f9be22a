#include "emu/debug/expression.h"

#include "emu/debug/registers.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_TERMS = 256, MAX_DEPTH = 64, MAX_NAME = 255 };

typedef enum {
    TERM_NUMBER,
    TERM_REGISTER,
    TERM_CYCLES, // since cycle `value`
    // Unary.
    TERM_MEMORY, // `value` is the size
    TERM_NEGATE,
    TERM_INVERT,
    TERM_NOT,
    TERM_LOW,
    TERM_HIGH,
    // Binary.
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_AND,
    TERM_XOR,
    TERM_LEFT,
    TERM_RIGHT,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_OR,
    TERM_EQUAL,
    TERM_UNEQUAL,
    TERM_LESS,
    TERM_AT_MOST,
    TERM_GREATER,
    TERM_AT_LEAST,
    TERM_BOTH,
    TERM_EITHER,
} TermKind;

typedef struct {
    const char *text;
    TermKind kind;
    int precedence;
} Operator;

// They bind as the assembler's do. Each comes before any that it starts with.
static const Operator binary_operators[] = {
    {"||", TERM_EITHER, 1},  {"&&", TERM_BOTH, 2},        {"<<", TERM_LEFT, 5},
    {">>", TERM_RIGHT, 5},   {"==", TERM_EQUAL, 3},       {"!=", TERM_UNEQUAL, 3},
    {"<>", TERM_UNEQUAL, 3}, {"<=", TERM_AT_MOST, 3},     {">=", TERM_AT_LEAST, 3},
    {"=", TERM_EQUAL, 3},    {"<", TERM_LESS, 3},         {">", TERM_GREATER, 3},
    {"+", TERM_ADD, 4},      {"-", TERM_SUBTRACT, 4},     {"|", TERM_OR, 4},
    {"*", TERM_MULTIPLY, 5}, {"/", TERM_DIVIDE, 5},       {"&", TERM_AND, 5},
    {"^", TERM_XOR, 5},      {".mod", TERM_REMAINDER, 5},
};

static const Operator unary_operators[] = {
    {"-", TERM_NEGATE, 0}, {"~", TERM_INVERT, 0}, {"!", TERM_NOT, 0},
    {"<", TERM_LOW, 0},    {">", TERM_HIGH, 0},
};

bool scan_fail(Scanner *scanner, const char *format, ...) {
    va_list args;
    va_start(args, format);
    scanner->error->size = 0;
    buffer_vprintf(scanner->error, format, args);
    va_end(args);
    return false;
}

bool scan_expected(Scanner *scanner, const char *what) {
    if (scan_at_end(scanner))
        return scan_fail(scanner, "expected %s", what);
    uint32_t code;
    text_character(scanner->at, &code);
    int length = (int)scan_word_length(scanner);
    if (length)
        return scan_fail(scanner, "expected %s, not '%.*s'", what, length, scanner->at);
    return scan_fail(scanner, "expected %s, not %s", what, text_character_name(code).text);
}

bool scan_at_end(Scanner *scanner) {
    for (size_t blank; (blank = text_blank(scanner->at));)
        scanner->at += blank;
    scanner->mark = scanner->at;
    return !*scanner->at || *scanner->at == ';';
}

bool expect_end(Scanner *scanner) {
    return scan_at_end(scanner) || scan_expected(scanner, "the end of the command");
}

static bool is_word_character(char character) {
    return isalnum((uint8_t)character) || character == '_' || character == '@';
}

bool scan_take(Scanner *scanner, const char *text) {
    size_t length = strlen(text);
    if (scan_at_end(scanner) || strncasecmp(scanner->at, text, length) != 0 ||
        (is_word_character(text[length - 1]) && is_word_character(scanner->at[length])))
        return false;
    scanner->at += length;
    return true;
}

size_t scan_word_length(Scanner *scanner) {
    size_t length = 0;
    scan_at_end(scanner);
    for (const char *at = scanner->at;;) {
        if (is_word_character(at[length]))
            length++;
        else if (length && at[length] == ':' && at[length + 1] == ':')
            length += 2;
        else
            return length;
    }
}

unsigned scan_memory_size(Scanner *scanner) {
    const char *start = scanner->at;
    unsigned size = scan_take(scanner, "dword") ? 4 : scan_take(scanner, "word") ? 2 : 1;
    if (size == 1)
        scan_take(scanner, "byte");
    if (scan_take(scanner, "["))
        return size;
    scanner->at = start;
    return 0;
}

typedef struct {
    Scanner *scanner;
    Expression *expression;
    Radix radix; // for the next operand
    unsigned depth;
} Parser;

static bool emit(Parser *parser, TermKind kind, int64_t value) {
    if (parser->expression->terms.count == MAX_TERMS)
        return scan_fail(parser->scanner, "the expression has more than %d terms", MAX_TERMS);
    vec_push(&parser->expression->terms, (Term){kind, value});
    parser->expression->reads_machine |= kind > TERM_NUMBER && kind <= TERM_MEMORY;
    return true;
}

static bool read_digits(const char *digits, int base, int64_t *value) {
    *value = 0;
    for (const char *at = digits; *at; at++) {
        int digit = text_hex_digit(*at);
        if (digit < 0 || digit >= base || *value > (INT64_MAX - digit) / base)
            return false;
        *value = *value * base + digit;
    }
    return *digits;
}

static void offer(void *suggestion, const char *name) {
    suggestion_offer(suggestion, name);
}

static bool refuse_word(Scanner *scanner, const char *word) {
    Suggestion near = {.wanted = word};
    int64_t value;
    source_each_name(scanner->map, offer, &near);
    if (read_digits(word, 16, &value))
        return scan_fail(scanner, "unknown name '%s'; the hex number is $%s", word, word);
    if (isdigit((uint8_t)*word))
        return scan_fail(scanner, "'%s' is not a number", word);
    if (near.best)
        return scan_fail(scanner, "unknown name '%s'; did you mean '%s'?", word, near.best);
    return scan_fail(scanner, "unknown name '%s'%s", word,
                     scanner->map->info->spans.count ? "" : " (there is no debug information)");
}

// A symbol wins over a register, and a register over a hex number.
static bool parse_word(Parser *parser, const char *word, Radix radix) {
    Scanner *scanner = parser->scanner;
    DebugSymbol symbol;
    int64_t value;
    Lookup lookup = source_find_symbol(scanner->map, word, scanner->machine->cpu.pc, &symbol);
    if (lookup == LOOKUP_AMBIGUOUS)
        return scan_fail(scanner, "there is more than one '%s'; one is %s, at %04X", word,
                         symbol.name, (uint16_t)symbol.value);
    if (lookup == LOOKUP_FOUND) {
        parser->expression->symbol = symbol;
        return emit(parser, TERM_NUMBER, symbol.value);
    }
    if (register_named(word) != REG_COUNT)
        return emit(parser, TERM_REGISTER, register_named(word));
    if (!strcasecmp(word, "cycles"))
        return emit(parser, TERM_CYCLES, (int64_t)scanner->start_cycle);
    if (!strncasecmp(word, "0x", 2) ? read_digits(word + 2, 16, &value)
                                    : read_digits(word, radix == FIRST_HEX ? 16 : 10, &value))
        return emit(parser, TERM_NUMBER, value);
    return refuse_word(scanner, word);
}

static bool parse_leaf(Parser *parser, Radix radix) {
    Scanner *scanner = parser->scanner;
    const char *at = scanner->at;
    if (at[0] == '\'' && at[1] && at[2] == '\'') {
        scanner->at += 3;
        return emit(parser, TERM_NUMBER, (uint8_t)at[1]);
    }
    int base = scan_take(scanner, "$") ? 16 : scan_take(scanner, "%") ? 2 : 0;
    size_t length = scan_word_length(scanner);
    char word[MAX_NAME + 1];
    int64_t value;
    if (!length)
        return scan_expected(scanner, "a value");
    if (length > MAX_NAME)
        return scan_fail(scanner, "a name or number is longer than %d characters", MAX_NAME);
    snprintf(word, sizeof word, "%.*s", (int)length, scanner->at);
    scanner->at += length;
    if (!base)
        return parse_word(parser, word, radix);
    // gdb writes $pc, and a 6502 programmer may mean ten by $a.
    if (base == 16 && !strcmp(word, "a"))
        return scan_fail(scanner, "$a is ambiguous: write A for the register, or $0A for ten");
    if (base == 16 && strcmp(word, "A") != 0 && register_named(word) != REG_COUNT)
        return emit(parser, TERM_REGISTER, register_named(word));
    return read_digits(word, base, &value)
               ? emit(parser, TERM_NUMBER, value)
               : scan_fail(scanner, "'%c%s' is not a number", *at, word);
}

static bool parse_binary(Parser *parser, int precedence);

static bool parse_enclosed(Parser *parser, Radix radix, const char *closer, const char *quoted) {
    parser->radix = radix;
    return parse_binary(parser, 1) &&
           (scan_take(parser->scanner, closer) || scan_expected(parser->scanner, quoted));
}

static bool parse_operand(Parser *parser);

static bool parse_nested_operand(Parser *parser, Radix radix) {
    Scanner *scanner = parser->scanner;
    for (size_t i = 0; i < COUNT_OF(unary_operators); i++)
        if (scan_take(scanner, unary_operators[i].text))
            return parse_operand(parser) && emit(parser, unary_operators[i].kind, 0);
    bool reads = scan_take(scanner, "*");
    if (reads || scan_take(scanner, "&")) {
        parser->radix = FIRST_HEX;
        return parse_operand(parser) && (!reads || emit(parser, TERM_MEMORY, 1));
    }
    if (scan_take(scanner, "("))
        return parse_enclosed(parser, radix, ")", "')'");
    unsigned size = scan_memory_size(scanner);
    if (size)
        return parse_enclosed(parser, FIRST_HEX, "]", "']'") && emit(parser, TERM_MEMORY, size);
    scan_at_end(scanner);
    return parse_leaf(parser, radix);
}

static bool parse_operand(Parser *parser) {
    Radix radix = parser->radix;
    parser->radix = FIRST_DECIMAL;
    if (++parser->depth > MAX_DEPTH)
        return scan_fail(parser->scanner, "the expression is nested more than %d deep", MAX_DEPTH);
    bool ok = parse_nested_operand(parser, radix);
    parser->depth--;
    return ok;
}

static const Operator *take_operator(Scanner *scanner, int precedence) {
    const char *start = scanner->at;
    for (size_t i = 0; i < COUNT_OF(binary_operators); i++) {
        if (!scan_take(scanner, binary_operators[i].text))
            continue;
        if (binary_operators[i].precedence >= precedence)
            return &binary_operators[i];
        break;
    }
    scanner->at = start;
    return NULL;
}

static bool parse_binary(Parser *parser, int precedence) {
    bool ok = parse_operand(parser);
    for (const Operator *next; ok && (next = take_operator(parser->scanner, precedence));)
        ok = parse_binary(parser, next->precedence + 1) && emit(parser, next->kind, 0);
    return ok;
}

bool expression_parse(Expression *expression, Scanner *scanner, Radix radix) {
    *expression = (Expression){0};
    return parse_binary(&(Parser){scanner, expression, radix, 0}, 1);
}

void expression_free(Expression *expression) {
    vec_free(&expression->terms);
}

bool scan_value(Scanner *scanner, Radix radix, int64_t *value, DebugSymbol *symbol) {
    Expression expression;
    bool ok = expression_parse(&expression, scanner, radix) &&
              (expression_value(&expression, scanner->machine, value) ||
               scan_fail(scanner, "division by zero"));
    if (symbol)
        *symbol = expression_is_symbol(&expression) ? expression.symbol : (DebugSymbol){0};
    expression_free(&expression);
    return ok;
}

bool scan_address(Scanner *scanner, uint16_t *address, DebugSymbol *symbol) {
    int64_t value = 0;
    if (scan_at_end(scanner))
        return scan_expected(scanner, "an address");
    const char *start = scanner->at;
    if (!scan_value(scanner, FIRST_HEX, &value, symbol))
        return false;
    *address = (uint16_t)value;
    return *address == value || scan_fail(scanner, "%.*s is not an address from 0000 to FFFF",
                                          (int)(scanner->at - start), start);
}

bool symbol_is_variable(const Scanner *scanner, const DebugSymbol *symbol) {
    uint16_t address = (uint16_t)symbol->value;
    return symbol->name && symbol->kind == DEBUG_LABEL && address == symbol->value &&
           !source_is_code(scanner->map, address) &&
           machine_region(scanner->machine, address) == REGION_RAM;
}

uint32_t peek_number(const Machine *machine, uint16_t address, unsigned size) {
    uint32_t number = 0;
    while (size--)
        number = number << 8 | machine_peek(machine, (uint16_t)(address + size));
    return number;
}

// clang-format off
static int64_t apply_unary(Term term, int64_t operand, const Machine *machine) {
    switch (term.kind) {
    case TERM_MEMORY: return peek_number(machine, (uint16_t)operand, (unsigned)term.value);
    case TERM_NEGATE: return (int64_t)(0 - (uint64_t)operand);
    case TERM_INVERT: return ~operand;
    case TERM_NOT:    return !operand;
    case TERM_LOW:    return (uint8_t)operand;
    default:          return (uint8_t)((uint64_t)operand >> 8);
    }
}

// Overflow wraps.
static int64_t apply_binary(TermKind kind, int64_t left, int64_t right) {
    uint64_t first = (uint64_t)left, second = (uint64_t)right;
    switch (kind) {
    case TERM_MULTIPLY:  return (int64_t)(first * second);
    case TERM_DIVIDE:    return right == -1 ? (int64_t)(0 - first) : left / right;
    case TERM_REMAINDER: return right == -1 ? 0 : left % right;
    case TERM_AND:       return left & right;
    case TERM_XOR:       return left ^ right;
    case TERM_LEFT:      return second < 64 ? (int64_t)(first << second) : 0;
    case TERM_RIGHT:     return second < 64 ? (int64_t)(first >> second) : 0;
    case TERM_ADD:       return (int64_t)(first + second);
    case TERM_SUBTRACT:  return (int64_t)(first - second);
    case TERM_OR:        return left | right;
    case TERM_EQUAL:     return left == right;
    case TERM_UNEQUAL:   return left != right;
    case TERM_LESS:      return left < right;
    case TERM_AT_MOST:   return left <= right;
    case TERM_GREATER:   return left > right;
    case TERM_AT_LEAST:  return left >= right;
    case TERM_BOTH:      return left && right;
    default:             return left || right;
    }
}
// clang-format on

// Evaluates the operand that ends just before terms[*end], and moves `end` to its start.
static bool evaluate(const Term *terms, size_t *end, const Machine *machine, int64_t *value) {
    Term term = terms[--*end];
    int64_t left, right;
    if (term.kind < TERM_MEMORY) {
        *value = term.kind == TERM_NUMBER     ? term.value
                 : term.kind == TERM_REGISTER ? register_get(&machine->cpu, (Register)term.value)
                                              : (int64_t)machine->cpu.cycles - term.value;
        return true;
    }
    if (!evaluate(terms, end, machine, &right))
        return false;
    if (term.kind < TERM_MULTIPLY) {
        *value = apply_unary(term, right, machine);
        return true;
    }
    if (!evaluate(terms, end, machine, &left) ||
        (!right && (term.kind == TERM_DIVIDE || term.kind == TERM_REMAINDER)))
        return false;
    *value = apply_binary(term.kind, left, right);
    return true;
}

bool expression_value(const Expression *expression, const Machine *machine, int64_t *value) {
    size_t end = expression->terms.count;
    return evaluate(expression->terms.items, &end, machine, value);
}
