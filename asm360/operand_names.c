#include "asm360/operand_names.h"

OperandNames operand_names_make(Span field, FieldKind kind) {
    return (OperandNames){.field = field, .kind = kind, .type_awaited = kind == FIELD_CONSTANTS};
}

static bool is_listed(Span word, const char *const *list) {
    while (*list != NULL && !span_equals(word, *list)) {
        list++;
    }
    return *list != NULL;
}

FieldKind operand_names_kind(Span operation) {
    static const char *const constants[] = {"DC", "DS", "DXD", NULL};
    static const char *const conditional[] = {"AIF",  "AIFB", "AGO",  "AGOB", "SETA",
                                              "SETB", "SETC", "ACTR", NULL};
    static const char *const words[] = {"PRINT", "PUSH",  "POP",   "AMODE", "RMODE", "CSECT",
                                        "DSECT", "COM",   "CXD",   "LTORG", "EJECT", "ANOP",
                                        "MEND",  "MEXIT", "MACRO", "IPK",   "PTLB",  NULL};
    return is_listed(operation, constants)     ? FIELD_CONSTANTS
           : is_listed(operation, conditional) ? FIELD_CONDITIONAL
           : is_listed(operation, words)       ? FIELD_WORDS
                                               : FIELD_EXPRESSIONS;
}

/* NUL outside the field. */
static char character_at(const OperandNames *names, size_t at) {
    return (char)(at < names->field.length ? names->field.text[at] : '\0');
}

static Span symbol_at(const OperandNames *names, size_t at) {
    const Span rest = span_slice(names->field, at, SIZE_MAX);
    return span_slice(rest, 0, statement_symbol_length(rest));
}

static bool starts_operand(const OperandNames *names, size_t at) {
    return names->depth == 0 && (at == 0 || character_at(names, at - 1) == ',');
}

/* A dot and a word that follow it are joined to it. */
static bool take_variable(OperandNames *names, Span *name) {
    *name = symbol_at(names, names->at + 1);
    names->at += 1 + name->length + (character_at(names, names->at + 1) == '&');
    if (name->length > 0 && character_at(names, names->at) == '.') {
        names->at++;
        while (ascii_is_digit(character_at(names, names->at))) {
            names->at++;
        }
        names->at += symbol_at(names, names->at).length;
    }
    return name->length > 0;
}

/* The T of T'NAME takes its quote with it. */
static bool take_attribute(OperandNames *names, Span word) {
    const char next = character_at(names, names->at + 1);
    const bool attribute =
        word.length == 1 && strchr("TLSIKN", word.text[0]) != NULL &&
        (next == '&' || next == '*' || symbol_at(names, names->at + 1).length > 0);
    names->at += attribute;
    return attribute;
}

static bool take_word(OperandNames *names, Span word, NameKind *kind) {
    static const char *const operators[] = {"EQ",  "NE", "LT",  "LE",  "GT", "GE",
                                            "AND", "OR", "NOT", "XOR", NULL};
    const size_t start = names->at;
    const char before = character_at(names, start - 1);
    names->at += word.length;
    const char after = character_at(names, names->at);
    if (names->type_awaited && names->depth == 0) {
        names->type_awaited = false;
        names->external = word.text[0] == 'V';
        return false;
    }
    if (after == '\'') {
        take_attribute(names, word);
        return false;
    }
    if (names->kind == FIELD_ARGUMENTS && after == '=' && starts_operand(names, start)) {
        *kind = NAME_KEYWORD;
        return true;
    }
    if (before == '.') {
        *kind = NAME_SEQUENCE;
        return names->kind == FIELD_CONDITIONAL;
    }
    *kind = names->external ? NAME_EXTERNAL : NAME_ORDINARY;
    return after != '&' && !ascii_is_digit(before) && names->kind != FIELD_WORDS &&
           (names->kind != FIELD_CONDITIONAL || !is_listed(word, operators)) &&
           (names->kind != FIELD_CONSTANTS || names->depth > 0);
}

static void take_mark(OperandNames *names, char mark) {
    const size_t at = names->at++;
    if (mark == '\'') {
        const size_t length = statement_enclosed_length(span_slice(names->field, at, SIZE_MAX));
        names->string_end = length == 0 ? names->field.length : at + length;
    } else if (mark == '(') {
        names->depth++;
    } else if (mark == ')') {
        names->depth -= names->depth > 0;
        names->external &= names->depth > 0;
    } else if (mark == ',' && names->depth == 0) {
        names->type_awaited = names->kind == FIELD_CONSTANTS;
        names->external = false;
    } else if (mark == '=') {
        names->type_awaited |= starts_operand(names, at) || character_at(names, at - 1) == '=';
    }
}

bool operand_names_next(OperandNames *names, Span *name, NameKind *kind) {
    while (names->at < names->field.length) {
        const char c = character_at(names, names->at);
        if (c == '&') {
            *kind = NAME_VARIABLE;
            if (take_variable(names, name)) {
                return true;
            }
        } else if (names->at < names->string_end) {
            names->at++;
        } else if ((*name = symbol_at(names, names->at)).length == 0) {
            take_mark(names, c);
        } else if (take_word(names, *name, kind)) {
            return true;
        }
    }
    return false;
}
