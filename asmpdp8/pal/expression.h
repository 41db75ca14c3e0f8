/* PAL's expressions, evaluated as grammar.y parses them: from left to right, in 12 bits. */
#ifndef ISERE_ASMPDP8_PAL_EXPRESSION_H
#define ISERE_ASMPDP8_PAL_EXPRESSION_H

#include "asmpdp8/assembly.h"

enum {
    LONGEST_TOKEN = 4000,  /* well within the scanner's buffer */
    CHARACTER_MARK = 0200, /* the eighth bit, which "A has */
};

typedef struct Term {
    uint32_t value;
    Span text;
} Term;

typedef struct Scan {
    Assembly *assembly;
    void *scanner;
    Span unread;
    Span token;         /* the last one */
    int last_token;     /* its kind, which tells what a blank or a name is */
    bool failed;        /* a symbol is undefined, or a term malformed */
    bool backward_only; /* symbols must be defined on an earlier line, or on this one */
    bool wordless;      /* PAL-D has found no word in it */
    Term result;
} Scan;

void pal_expression_start(Scan *scan, Assembly *assembly);

/* Takes an expression off the start of the text, up to ; / < > or the end of the line. If it
 * fails, the value is 0, and the rest of the statement is dropped. */
bool pal_expression_take(Scan *scan, Span *text, uint32_t *value);

/* The same for a statement of PAL-D. Tells whether it makes a word. */
bool pal_expression_take_word(Scan *scan, Span *text, uint32_t *value);

/* The rest is for the scanner and the grammar, the shortcut, and PAL-D's reader. */

/* Reports a token that cannot stand where it does; an empty one, that a term is missing. */
void pal_expression_refuse(const Scan *scan, Span token);

/* Fails the scan, for a symbol that has no value here. */
void pal_expression_refuse_symbol(Scan *scan, const Symbol *symbol, Span name);

/* For two terms with a blank between them: warns if MACRO-8 would take the second for an address.
 */
void pal_expression_doubt_or(const Scan *scan, Term left, Term right);

size_t pal_expression_read(Scan *scan, char *buffer, size_t size);

/* Each is given a token's text, and returns the token's kind; 0 for a blank of no meaning. */
int pal_expression_name(Scan *scan, Term *token);
int pal_expression_number(Scan *scan, Term *token);
int pal_expression_blank(Scan *scan, const Term *token);

uint32_t pal_expression_calculate(uint32_t left, char operation, uint32_t right);

static inline Term pal_expression_combine(Term left, char operation, Term right) {
    return (Term){pal_expression_calculate(left.value, operation, right.value) & PDP8_WORD_MASK,
                  span_through(left.text, right.text)};
}

static inline Term pal_expression_or(const Scan *scan, Term left, Term right) {
    if (right.value >= PDP8_PAGE_SIZE && left.value % PDP8_INDIRECT == 0) {
        pal_expression_doubt_or(scan, left, right);
    }
    return pal_expression_combine(left, '!', right);
}

Term pal_expression_operate(Scan *scan, Term left, Term operation, Term right);
Term pal_expression_signed(Scan *scan, Term left, Term sign, Term right);
Term pal_expression_literal(Scan *scan, Term opening, Term inner);

/* The instruction's value has a bit above the 12 for each of I and Z. */
enum {
    MODE_INDIRECT = 010000,
    MODE_PAGE_ZERO = 020000,
};

/* That bit, from the value of I or of Z. */
static inline uint32_t pal_expression_mode(uint32_t value) {
    return value != 0 ? MODE_INDIRECT : MODE_PAGE_ZERO;
}

static inline Term pal_expression_add_mode(Term instruction, Term mode) {
    instruction.value |= pal_expression_mode(mode.value);
    return instruction;
}

/* The whole word. MACRO-8 ORs the address in, so that an instruction that is itself indirect may
 * use a link. */
static inline uint32_t pal_expression_address(Scan *scan, uint32_t instruction, uint32_t address,
                                              Span text) {
    const AddressMode mode = {(instruction & MODE_INDIRECT) != 0,
                              (instruction & MODE_PAGE_ZERO) != 0};
    const uint32_t opcode = instruction & PDP8_WORD_MASK;
    const uint32_t ored = scan->assembly->rules.dialect == DIALECT_MACRO8 ? opcode : 0;
    return ored |
           pages_reference(scan->assembly, opcode - ored, mode, scan->failed ? 0 : address, text);
}

static inline Term pal_expression_reference(Scan *scan, Term instruction, Term address) {
    return (Term){pal_expression_address(scan, instruction.value, address.value, address.text),
                  span_through(instruction.text, address.text)};
}

#endif
