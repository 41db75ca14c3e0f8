/* Statements from cards: the column rules, continuation and sequence numbers. It reports nothing by
 * itself, so that a statement's flaw can be told in its turn among the other messages. */
#ifndef ISERE_ASM360_READER_H
#define ISERE_ASM360_READER_H

#include "asm360/statement.h"
#include "lib/text/source.h"

/* As ICTL gives them, from 1. */
typedef struct Columns {
    uint8_t begin;
    uint8_t end;
    uint8_t resume; /* 0 if there are no continuation cards */
} Columns;

typedef struct SequenceCheck {
    uint8_t first; /* column; 0 if there is no check */
    uint8_t last;
    const char *previous; /* card */
} SequenceCheck;

typedef struct Reader {
    Arena *arena;
    const CodePage *code_page;
    const Source *source;
    size_t next_line;
    size_t end_line;
    Columns columns;
    Details *usual;
    SequenceCheck sequence;
    Buffer joined;
    const Table *synonyms; /* as statement_split takes them */
} Reader;

/* For the source's lines from `first`, up to but without `end`. */
Reader reader_make(Arena *arena, const CodePage *code_page, const Source *source, size_t first,
                   size_t end);

void reader_set_columns(Reader *reader, Columns columns);

/* A line must be left. What the statement points to lives in the arena. */
void reader_next(Reader *reader, Statement *statement);

/* Makes the next card, whatever it holds, the statement's second, and its bytes the statement's
 * operands. False at the end. */
bool reader_take_card(Reader *reader, Statement *statement);

const char *reader_explain_flaw(const Statement *statement, Arena *arena, Place *place);

#endif
