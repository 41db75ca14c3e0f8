/* What a name is to the grammar, which depends on its symbol and on the token before it. The
 * scanner and the shortcut share this. */
#ifndef ISERE_ASMPDP8_PAL_TOKENS_H
#define ISERE_ASMPDP8_PAL_TOKENS_H

#include "asmpdp8/pal/grammar.tab.h"

static inline bool tokens_at_start(const Scan *scan) {
    return scan->last_token == TOKEN_YYEOF || scan->last_token == TOKEN_OPENING;
}

static inline bool tokens_before_address(const Scan *scan) {
    return scan->last_token == TOKEN_INSTRUCTION || scan->last_token == TOKEN_MODE;
}

/* The line ends with a NUL, so there is always a character after a token. */
static inline char tokens_following(Span token) {
    return token.text[token.length];
}

/* Whether the source has assigned it a memory-reference instruction, with no address. */
static inline bool tokens_is_bare_opcode(const Symbol *symbol) {
    const uint32_t opcode = (uint32_t)symbol->value.number >> PDP8_OPCODE_SHIFT;
    return symbol->place.file != NULL && (symbol->flags & SYMBOL_FLAG_LABEL) == 0 &&
           symbol->value.number % PDP8_INDIRECT == 0 && opcode >= PDP8_TAD && opcode <= PDP8_JMP;
}

static inline bool tokens_takes_address(const Scan *scan, const Symbol *symbol, char next) {
    return ((symbol->flags & SYMBOL_FLAG_MEMORY_REFERENCE) != 0 ||
            (scan->assembly->rules.dialect == DIALECT_MACRO8 && tokens_is_bare_opcode(symbol))) &&
           (ascii_is_blank(next) || next == '\0' || next == '(' || next == '[' || next == '.' ||
            next == '"');
}

/* Also notes the reference, and refuses a symbol that has no value. */
static inline int tokens_kind(Scan *scan, Symbol *symbol, Span name) {
    pdp8_assembly_refer(scan->assembly, symbol);
    if (!symbol->defined || (symbol->flags & (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_MACRO)) != 0 ||
        (scan->backward_only && symbol->statement > scan->assembly->number)) {
        pal_expression_refuse_symbol(scan, symbol, name);
        return TOKEN_TERM;
    }
    if ((symbol->flags & SYMBOL_FLAG_ADDRESS_MODE) != 0 && tokens_before_address(scan)) {
        return TOKEN_MODE;
    }
    return tokens_at_start(scan) && tokens_takes_address(scan, symbol, tokens_following(name))
               ? TOKEN_INSTRUCTION
               : TOKEN_TERM;
}

#endif
