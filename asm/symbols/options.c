// Symbols that the command line defines.
#include "asm/assembler.h"

#include <string.h>

static Token option_number(const Assembler *as, const char *text) {
    bool negative = text[0] == '-';
    text += negative;
    bool hex = text[0] == '0' && (text[1] | 0x20) == 'x';
    unsigned base = hex || text[0] == '$' ? 16 : text[0] == '%' ? 2 : 10;
    text += hex ? 2 : base != 10;
    Token token = number_token(as, text, strlen(text), base);
    if (!text[0] || text[strspn(text, "0123456789ABCDEFabcdef")])
        token.kind = T_BAD;
    token.value = negative ? -token.value : token.value;
    return token;
}

void define_from_option(Assembler *as, const char *definition) {
    size_t length = strcspn(definition, "=");
    Token name = word_token(as, definition, length);
    Token number = {.kind = T_NUMBER, .value = !as->ca65};
    if (definition[length])
        number = option_number(as, definition + length + 1);
    if (name.kind != T_NAME || !text_is_name(as, definition, length))
        error_at(as, NOWHERE, "-D %s: that is not a name", definition);
    else if (number.kind != T_NUMBER)
        error_at(as, NOWHERE, "-D %s: the value must be a number, such as 10 or $0A", definition);
    else
        define_value(as, single_name((NameId)name.value, 0), number_value(number.value, 0), 0);
}
