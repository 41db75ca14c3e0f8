/* A statement, cut into its fields, and the way back from a piece of it to a card and column.
 * A generated statement is one card, of any length, with its model's file and line. */
#ifndef ISERE_ASM360_STATEMENT_H
#define ISERE_ASM360_STATEMENT_H

#include "lib/base/table.h"
#include "lib/text/diag.h"

enum {
    STATEMENT_END_COLUMN = 71,
    STATEMENT_CONTINUE_COLUMN = 16,
    STATEMENT_CONTINUATION_LIMIT = 99,
    SYMBOL_LENGTH_LIMIT = 63,
};

typedef struct Field {
    uint16_t start;
    uint16_t length;
} Field;

typedef struct Card {
    const char *image; /* for display, ended by a NUL */
    struct Card *next; /* its continuation */
    uint32_t line;
    uint16_t start; /* where its part of the statement's text begins */
    uint8_t column; /* and where in the image, from 0 */
} Card;

/* What is wrong with a statement's use of column 72, or of those after it. */
typedef enum Flaw {
    FLAW_NONE,
    FLAW_OPERAND_CUT,    /* the operands run into it, and no continuation card follows */
    FLAW_REMARK_STRAYS,  /* only a remark does */
    FLAW_CARD_SWALLOWED, /* a remark seems to stray, and the next card has become a part of it */
    FLAW_TOO_MANY_CARDS,
    FLAW_OUT_OF_SEQUENCE,
} Flaw;

typedef struct Statement Statement;

/* A COPY that has been obeyed. */
typedef struct Copying {
    struct Copying *outer; /* that brought in its own line, or NULL */
    const char *file;
    uint32_t line;
    uint32_t number; /* among the object's calls, when it last led to some bytes; or 0 */
} Copying;

/* What most statements of a file have in common, and so share. One that differs has its own. */
typedef struct Details {
    const struct Details *usual; /* the file's */
    const char *file;
    Copying *copying;       /* that brought the file in, or NULL */
    const char *written;    /* the text before it was put into upper case; NULL if it was not */
    const char *image;      /* of the first card; NULL if that is what was written */
    Card *continuation;     /* the second */
    const Statement *asker; /* the user's call, if a built-in macro has generated it */
    const Span *meaning; /* what an OPSYN that was read earlier makes of its operation, or NULL */
    const char *problem; /* that its reading met, to be told if it is reached */
    uint8_t column;      /* of the image, from 0, where the text begins */
    uint8_t end_column;
    uint8_t flaw;
    bool from_cards; /* each byte of it is a column, and is meant */
} Details;

/* Every statement is kept until the end, so this is small. */
struct Statement {
    const char *text; /* the cards' statement columns, joined */
    const Details *details;
    Field name;
    Field operation; /* empty, as is the name, in a comment or a blank line */
    Field operands;
    uint32_t line : 30;
    bool variable : 1;   /* its fields hold an ampersand */
    bool has_equals : 1; /* or an equals sign, which may open a literal */
};

/* Gives the statement a copy of its details, for the caller to change. */
Details *statement_amend(Statement *statement, Arena *arena);

static inline const char *statement_written(const Statement *statement) {
    return statement->details->written != NULL ? statement->details->written : statement->text;
}

/* The first. */
static inline Card statement_card(const Statement *statement) {
    const Details *details = statement->details;
    return (Card){details->image != NULL ? details->image : statement_written(statement),
                  details->continuation, statement->line, 0, details->column};
}

/* Sets the text and finds its fields; the details must be the usual ones. If the fields hold lower
 * case outside quotes, the statement gets a copy in upper case. `synonyms` leads from an operation
 * to the Span of what it stands for. */
void statement_split(Statement *statement, Arena *arena, const Table *synonyms, Span text);

/* The synonym of its operation, or NULL. */
const Span *statement_meaning(const Statement *statement, const Table *synonyms);

/* For a generated statement, whose fields are set: ends its operands at a blank, and gives it its
 * text and its image. The text must last. */
void statement_settle(Statement *statement, Arena *arena, Span text);

/* NULs, rubouts, form feeds and vertical tabs are data between quotes. This takes away the others:
 * on cards each NUL becomes a blank, and in text the word that holds one closes up. */
void statement_clear_padding(char *text, size_t length, bool cards);

static inline bool statement_is_padding(char c) {
    return c == '\0' || c == '\f' || c == '\v' || c == '\177';
}

/* A copy with no NUL in it, for messages and the listing; the same text if it has none. */
const char *statement_image(Arena *arena, Span text);

static inline bool statement_is_comment(const Statement *statement) {
    return statement->name.length == 0 && statement->operation.length == 0;
}

/* What a statement of one card has from `offset` of its text on, without the blanks round it. */
Span statement_remark(const Statement *statement, size_t offset);

static inline Span statement_field(const Statement *statement, Field field) {
    return (Span){statement->text + field.start, field.length};
}

/* The part of its text, with the lower case that it had. */
static inline Span statement_as_written(const Statement *statement, Span part) {
    return (Span){statement_written(statement) + (part.text - statement->text), part.length};
}

/* `part` lies in the statement's text, or in what was written. If there is an asker, the place is
 * in that: where it has the same text, or else its operation. */
Place statement_place(const Statement *statement, Span part);

/* Whether the user has written the part, and not a built-in macro. */
bool statement_is_users(const Statement *statement, Span part);

/* Operands, or the values of a constant, that commas separate. Empty text holds one, empty. */
typedef struct OperandList {
    Span rest;
    bool finished;
} OperandList;

bool statement_next_operand(OperandList *list, Span *operand);

/* Fails unless the field has just so many, which is at least one. An empty field has none. */
bool statement_cut_operands(Span field, Span *operands, size_t count);

/* Whether its parentheses and its quotes come in pairs. */
bool statement_is_balanced(Span text);

/* The length of the quoted string or the parentheses that open the text; 0 if they never close. */
size_t statement_enclosed_length(Span text);

extern const bool statement_symbol_characters[UINT8_MAX + 1];

/* The length of the symbol that opens the text, or 0. */
static inline size_t statement_symbol_length(Span text) {
    size_t length = 0;
    while (length < text.length && statement_symbol_characters[(uint8_t)text.text[length]]) {
        length++;
    }
    return length > 0 && ascii_is_digit(text.text[0]) ? 0 : length;
}

bool statement_is_symbol(Span text);

/* The text in upper case, in `room`. What is too long for a symbol is cut, and stays too long. */
static inline Span statement_fold_symbol(Span text, char room[static SYMBOL_LENGTH_LIMIT + 1]) {
    const size_t length = MINIMUM(text.length, (size_t)SYMBOL_LENGTH_LIMIT + 1);
    for (size_t i = 0; i < length; i++) {
        room[i] = ascii_upper(text.text[i]);
    }
    return (Span){room, length};
}

#endif
