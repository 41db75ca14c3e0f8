#include "asmpdp8/pal/shortcut.h"

#include "asmpdp8/pal/tokens.h"

static const char *past_blanks(const char *at) {
    while (ascii_is_blank(*at)) {
        at++;
    }
    return at;
}

static bool is_sign(char c) {
    return c == '+' || c == '-';
}

static bool ends_statement(char c) {
    return c == '\0' || c == '/' || c == ';';
}

/* Gives the term's length, or 0. */
static size_t read_term(Shortcut *shortcut, ShortcutTerm *term, const char *at) {
    size_t length = 0;
    if (ascii_is_letter(*at)) {
        term->kind = SHORTCUT_NAME;
        term->written = names_read(at);
        return term->written.text.length;
    }
    if (ascii_is_digit(*at)) {
        term->kind = SHORTCUT_NUMBER;
        while (ascii_is_digit(at[length])) {
            length++;
        }
    } else if (*at == '.') {
        term->kind = SHORTCUT_LOCATION;
        length = 1;
    } else if (*at == '"' && at[1] >= ' ' && at[1] <= '~') {
        term->kind = SHORTCUT_CHARACTER;
        shortcut->simple = false;
        length = 2;
    } else if ((*at == '(' || *at == '[') && !shortcut->literal) {
        term->kind = SHORTCUT_OPENING;
        shortcut->simple = false;
        shortcut->literal = true;
        length = 1;
    }
    term->written = (Name){{at, length}, 0};
    return length;
}

/* A name of one letter may be I or Z, which the grammar lets only a sign follow. */
static bool may_operate(const ShortcutTerm *left, char c) {
    return (c == '&' || c == '!' || c == '^' || c == '%') &&
           (left->kind != SHORTCUT_NAME || left->written.text.length > 1);
}

INLINES_ITS_CALLS bool shortcut_divide(Shortcut *shortcut, const char *text) {
    bool first = true; /* of the expression, or of its literal */
    char operation = ' ';
    const char *at = text;
    shortcut->simple = true;
    shortcut->literal = false;
    for (ShortcutTerm *term = shortcut->terms; term < shortcut->terms + SHORTCUT_TERMS; term++) {
        if (first && is_sign(*at)) {
            operation = *at++;
            shortcut->simple = false;
        }
        const size_t length = read_term(shortcut, term, at);
        const char *end = at + length;
        if (length == 0 || length > LONGEST_TOKEN) {
            return false;
        }
        term->operation = operation;
        operation = ' ';
        at = past_blanks(end);
        first = term->kind == SHORTCUT_OPENING;
        if (first) {
            continue;
        }
        const bool closed = shortcut->literal && (*at == ')' || *at == ']');
        if (closed || ends_statement(*at)) {
            end = closed ? at + 1 : end;
            shortcut->count = (size_t)(term - shortcut->terms) + 1;
            shortcut->length = (size_t)(end - text);
            return !closed || ends_statement(*past_blanks(end));
        }
        if (at == end) {
            if (!is_sign(*at) && !may_operate(term, *at)) {
                return false;
            }
            shortcut->simple &= is_sign(*at);
            operation = *at++;
        }
    }
    return false;
}

/* The terms after the instruction, so far. */
typedef struct Chain {
    uint32_t value;
    const char *start; /* NULL before the first */
    const char *end;
} Chain;

static Term term_of(Chain chain) {
    return (Term){chain.value, {chain.start, (size_t)(chain.end - chain.start)}};
}

static void evaluate(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end);

/* Gives the kind of its token. */
static ALWAYS_INLINE int take_term(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end,
                                   Chain *token) {
    Assembly *assembly = scan->assembly;
    const Span text = term->written.text;
    *token = (Chain){assembly->location, text.text, text.text + text.length};
    if (term->kind == SHORTCUT_NAME) {
        Symbol *symbol = names_symbol(&assembly->names, term->written);
        token->value = (uint32_t)symbol->value.number & PDP8_WORD_MASK;
        return tokens_kind(scan, symbol, text);
    }
    if (term->kind == SHORTCUT_NUMBER) {
        uint32_t value = 0;
        scan->failed |= !pdp8_assembly_number(assembly, text, &value);
        token->value = value;
    } else if (term->kind == SHORTCUT_CHARACTER) {
        token->value = (uint32_t)text.text[1] | CHARACTER_MARK;
    } else if (term->kind == SHORTCUT_OPENING) {
        scan->last_token = TOKEN_OPENING;
        evaluate(scan, term + 1, end);
        token->end = scan->result.text.text + scan->result.text.length;
        token->value =
            pages_literal(assembly, text.text[0] == '[', scan->result.value, term_of(*token).text);
    }
    return TOKEN_TERM;
}

static ALWAYS_INLINE uint32_t operate(Scan *scan, Chain left, char operation, Chain right) {
    if (operation == ' ') {
        return left.start == NULL ? right.value
                                  : pal_expression_or(scan, term_of(left), term_of(right)).value;
    }
    if (is_sign(operation)) {
        return (operation == '+' ? left.value + right.value : left.value - right.value) &
               PDP8_WORD_MASK;
    }
    return pal_expression_operate(scan, term_of(left), (Term){0, {right.start - 1, 1}},
                                  term_of(right))
        .value;
}

/* Into the scan's result. */
static void evaluate(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end) {
    const ShortcutTerm *first = term;
    bool is_reference = false;
    uint32_t instruction = 0;
    Chain chain = {0};
    for (; term < end; term = term->kind == SHORTCUT_OPENING ? end : term + 1) {
        Chain token;
        scan->last_token = term->operation == ' ' ? scan->last_token : TOKEN_SIGN;
        const int kind = take_term(scan, term, end, &token);
        scan->last_token = kind;
        if (kind == TOKEN_TERM) {
            chain.value = operate(scan, chain, term->operation, token);
            chain.start =
                chain.start != NULL ? chain.start : token.start - is_sign(term->operation);
            chain.end = token.end;
        } else {
            is_reference = true;
            instruction |=
                kind == TOKEN_INSTRUCTION ? token.value : pal_expression_mode(token.value);
        }
    }
    if (is_reference) {
        const Span name = first->written.text;
        chain = chain.start != NULL ? chain : (Chain){0, name.text, name.text + name.length};
        chain.value = pal_expression_address(scan, instruction, chain.value, term_of(chain).text);
        chain.start = name.text;
    }
    scan->result.value = chain.value;
    scan->result.text = term_of(chain).text;
}

uint32_t shortcut_evaluate(const Shortcut *shortcut, Scan *scan) {
    scan->failed = false;
    scan->last_token = TOKEN_YYEOF;
    evaluate(scan, shortcut->terms, shortcut->terms + shortcut->count);
    return scan->failed ? 0 : scan->result.value;
}
