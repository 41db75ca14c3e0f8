#include "asmpdp8/pal/expression.h"

#include <string.h>

#include "asmpdp8/pal/pald.h"
#include "asmpdp8/pal/scanner.lex.h"
#include "asmpdp8/pal/shortcut.h"
#include "asmpdp8/pal/tokens.h"
#include "lib/text/repertoire.h"

enum {
    PARSER_STACK_FULL = 2, /* what bison's parser returns */
    READ_AHEAD = 32,       /* most of a line is comment, which need not be copied */
};

void pal_expression_start(Scan *scan, Assembly *assembly) {
    scan->assembly = assembly;
    pal_scanner_lex_init_extra(scan, &scan->scanner);
}

size_t pal_expression_read(Scan *scan, char *buffer, size_t size) {
    const size_t pending = (size_t)(scan->unread.text - scan->token.text) - scan->token.length;
    const size_t count =
        pending > LONGEST_TOKEN ? 0 : MINIMUM(MINIMUM(size, READ_AHEAD), scan->unread.length);
    memcpy(buffer, scan->unread.text, count);
    scan->unread = (Span){scan->unread.text + count, scan->unread.length - count};
    return count;
}

/* The slip in a definition is reported, and the uses need not be. */
static void report_undefined(Assembly *assembly, const Symbol *symbol, Span name) {
    if (!assembly->diag->muted &&
        ((symbol->flags & SYMBOL_FLAG_MISDEFINED) == 0 || assembly->diag->errors == 0)) {
        symbols_report_undefined(&assembly->symbols, assembly->diag,
                                 place_of_part(assembly->place, name), span_of(symbol->name));
    }
}

void pal_expression_refuse_symbol(Scan *scan, const Symbol *symbol, Span name) {
    Assembly *assembly = scan->assembly;
    scan->failed = true;
    if (!symbol->defined) {
        report_undefined(assembly, symbol, name);
    } else if ((symbol->flags & (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_MACRO)) != 0) {
        pdp8_assembly_error(assembly, name, "%s is a %s, and has no value", symbol->name,
                            (symbol->flags & SYMBOL_FLAG_MACRO) != 0 ? "macro"
                                                                     : "pseudo-operation");
    } else {
        pdp8_assembly_error(assembly, name, "PAL-D needs %s to be defined above this assignment",
                            symbol->name);
    }
}

int pal_expression_name(Scan *scan, Term *token) {
    Symbol *symbol = pdp8_assembly_symbol(scan->assembly, token->text);
    token->value = (uint32_t)symbol->value.number & PDP8_WORD_MASK;
    return tokens_kind(scan, symbol, token->text);
}

int pal_expression_number(Scan *scan, Term *token) {
    scan->failed |= !pdp8_assembly_number(scan->assembly, token->text, &token->value);
    return TOKEN_TERM;
}

int pal_expression_blank(Scan *scan, const Term *token) {
    const bool ends = strchr(";/<>)]", tokens_following(token->text)) != NULL;
    return tokens_at_start(scan) || tokens_before_address(scan) || ends ? 0 : TOKEN_BLANK;
}

uint32_t pal_expression_calculate(uint32_t left, char operation, uint32_t right) {
    switch (operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '^':
        return left * right;
    case '%':
        return right == 0 ? 0 : left / right;
    case '&':
        return left & right;
    default:
        return left | right;
    }
}

Term pal_expression_operate(Scan *scan, Term left, Term operation, Term right) {
    const char c = operation.text.text[0];
    if (c == '!' && scan->assembly->rules.byte_shift) {
        left.value <<= 6;
        return pal_expression_combine(left, '+', right);
    }
    return pal_expression_combine(left, c, right);
}

/* The symbol that a term starts with, or NULL. */
static const Symbol *first_symbol(const Scan *scan, Term term) {
    size_t length = 0;
    while (length < term.text.length &&
           (ascii_is_letter(term.text.text[length]) || ascii_is_digit(term.text.text[length]))) {
        length++;
    }
    return length > 0 && ascii_is_letter(term.text.text[0])
               ? pdp8_assembly_symbol(scan->assembly, span_slice(term.text, 0, length))
               : NULL;
}

/* Bits are ORed in this way too, so the second must be a place in the program, or the first a jump.
 */
void pal_expression_doubt_or(const Scan *scan, Term left, Term right) {
    Assembly *assembly = scan->assembly;
    const Symbol *first = first_symbol(scan, left);
    const Symbol *second = first_symbol(scan, right);
    const uint32_t flags = second == NULL ? 0 : second->flags;
    if (right.value < PDP8_PAGE_SIZE || first == NULL || !tokens_is_bare_opcode(first) ||
        (flags & (SYMBOL_FLAG_ADDRESS_MODE | SYMBOL_FLAG_PERMANENT | SYMBOL_FLAG_OPTION)) != 0) {
        return;
    }
    const bool place = (flags & SYMBOL_FLAG_LABEL) != 0 || strchr(".(", right.text.text[0]) != NULL;
    const bool jump = (first->value.number & PDP8_INDIRECT) != 0 &&
                      first->value.number >> PDP8_OPCODE_SHIFT >= PDP8_JMS;
    const bool alike = (right.value & PDP8_PAGE_MASK) == (assembly->location & PDP8_PAGE_MASK) &&
                       (left.value | right.value) ==
                           (left.value | PDP8_CURRENT_PAGE | (right.value & PDP8_OFFSET_MASK));
    if ((place || jump) && !alike) {
        pdp8_assembly_warning(assembly, right.text,
                              "this is ORed with %s, which gives %04o; if it is an address, as in "
                              "MACRO-8, give --dialect macro8 or use %s",
                              first->name, left.value | right.value,
                              assembly->rules.dialect == DIALECT_PALD ? "FIXTAB" : "FIXMRI");
    }
}

Term pal_expression_signed(Scan *scan, Term left, Term sign, Term right) {
    pdp8_assembly_warning(scan->assembly, sign.text,
                          "the blank before this sign means OR; remove it to add or subtract");
    return pal_expression_combine(
        left, '!', pal_expression_combine((Term){0, sign.text}, sign.text.text[0], right));
}

Term pal_expression_literal(Scan *scan, Term opening, Term inner) {
    const Span text = span_through(opening.text, inner.text);
    return (Term){pages_literal(scan->assembly, opening.text.text[0] == '[', inner.value, text),
                  text};
}

void pal_expression_refuse(const Scan *scan, Span token) {
    const Span lack = repertoire_first_lack(REPERTOIRE_ASCII, token);
    if (token.length == 0) {
        pdp8_assembly_error(scan->assembly, token, "a number or a symbol is missing here");
    } else if (lack.length > 0) {
        pdp8_assembly_error(scan->assembly, lack, "%s",
                            repertoire_explain(scan->assembly->arena, REPERTOIRE_ASCII, lack));
    } else if (ascii_is_blank(token.text[0]) || strchr("%^&!", token.text[0]) != NULL) {
        pdp8_assembly_error(scan->assembly, token,
                            "an operator stands between two terms, with no blanks");
    } else if (token.text[0] == '*') {
        pdp8_assembly_error(scan->assembly, token,
                            "* sets the origin, at the start of a statement; ^ multiplies");
    } else {
        pdp8_assembly_error(scan->assembly, token, "'%.*s' is out of place in this expression",
                            SPAN_PRINTF(token));
    }
}

static bool parse(Scan *scan, Span *text) {
    scan->unread = *text;
    scan->token = (Span){text->text, 0};
    pal_scanner_restart(NULL, scan->scanner);
    const int status = pal_grammar_parse(scan->scanner, scan);
    if (status == PARSER_STACK_FULL) {
        pdp8_assembly_error(scan->assembly, scan->token, "the literals are nested too deeply");
    } else if (status != 0) {
        pal_expression_refuse(scan, scan->token);
    }
    const char *end = scan->token.text + (status == 0 ? 0 : strcspn(scan->token.text, ";/<>"));
    *text = span_slice(*text, (size_t)(end - text->text), SIZE_MAX);
    return status == 0;
}

static bool take_as_pal8(Scan *scan, Span *text) {
    Shortcut shortcut;
    if (!shortcut_divide(&shortcut, text->text)) {
        scan->last_token = TOKEN_YYEOF;
        return parse(scan, text);
    }
    shortcut_evaluate(&shortcut, scan);
    *text = span_slice(*text, shortcut.length, SIZE_MAX);
    return true;
}

bool pal_expression_take(Scan *scan, Span *text, uint32_t *value) {
    scan->failed = false;
    if (scan->assembly->rules.dialect == DIALECT_PALD) {
        pald_take(scan, text, false);
    } else if (!take_as_pal8(scan, text)) {
        scan->failed = true;
    }
    *value = scan->failed ? 0 : scan->result.value;
    return !scan->failed;
}

bool pal_expression_take_word(Scan *scan, Span *text, uint32_t *value) {
    scan->failed = false;
    pald_take(scan, text, true);
    *value = scan->failed ? 0 : scan->result.value;
    return !scan->wordless;
}
