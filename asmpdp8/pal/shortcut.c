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

static Term evaluate(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end);

static NEVER_INLINE Term evaluate_literal(Scan *scan, const ShortcutTerm *opening,
                                          const ShortcutTerm *end) {
    scan->last_token = TOKEN_OPENING;
    const Term inner = evaluate(scan, opening + 1, end);
    return pal_expression_literal(scan, (Term){0, opening->written.text}, inner);
}

/* Gives the kind of its token. */
static ALWAYS_INLINE int take_term(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end,
                                   Term *token) {
    Assembly *assembly = scan->assembly;
    *token = (Term){assembly->location, term->written.text};
    if (term->kind == SHORTCUT_NAME) {
        return tokens_symbol(scan, names_symbol(&assembly->names, term->written), token);
    }
    if (term->kind == SHORTCUT_NUMBER) {
        uint32_t value = 0;
        scan->failed |= !pdp8_assembly_number(assembly, token->text, &value);
        token->value = value;
    } else if (term->kind == SHORTCUT_CHARACTER) {
        token->value = (uint32_t)token->text.text[1] | CHARACTER_MARK;
    } else if (term->kind == SHORTCUT_OPENING) {
        *token = evaluate_literal(scan, term, end);
    }
    return TOKEN_TERM;
}

static ALWAYS_INLINE Term extend_chain(Scan *scan, Term chain, char operation, Term term) {
    const Term before = {0, {term.text.text - 1, 1}};
    if (operation == ' ') {
        return chain.text.length == 0 ? term : pal_expression_or(scan, chain, term);
    }
    return is_sign(operation)
               ? pal_expression_combine(chain.text.length == 0 ? before : chain, operation, term)
               : pal_expression_operate(scan, chain, before, term);
}

static Term evaluate(Scan *scan, const ShortcutTerm *term, const ShortcutTerm *end) {
    Term instruction = {0};
    Term chain = {0};
    for (; term < end; term = term->kind == SHORTCUT_OPENING ? end : term + 1) {
        Term token;
        scan->last_token = term->operation == ' ' ? scan->last_token : TOKEN_SIGN;
        const int kind = take_term(scan, term, end, &token);
        scan->last_token = kind;
        if (kind == TOKEN_INSTRUCTION) {
            instruction = token;
        } else if (kind == TOKEN_MODE) {
            instruction = pal_expression_add_mode(instruction, token);
        } else {
            chain = extend_chain(scan, chain, term->operation, token);
        }
    }
    if (instruction.text.length == 0) {
        return chain;
    }
    return pal_expression_reference(scan, instruction,
                                    chain.text.length > 0 ? chain : (Term){0, instruction.text});
}

uint32_t shortcut_evaluate(const Shortcut *shortcut, Scan *scan) {
    scan->failed = false;
    scan->last_token = TOKEN_YYEOF;
    scan->result = evaluate(scan, shortcut->terms, shortcut->terms + shortcut->count);
    return scan->failed ? 0 : scan->result.value;
}
