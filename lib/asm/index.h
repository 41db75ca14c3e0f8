/* What an editor wants to know of an assembly: its names, where each is written, and the words that
 * each line has made. An assembler fills one in if its options hold one, whatever errors the source
 * has. It lives in the arena, and its text is Latin-1.
 *
 * A mention is a name as it is written. So the bodies of macros, their arguments and the lines that
 * a condition skips have mentions, and generated lines have none. */
#ifndef ISERE_ASM_INDEX_H
#define ISERE_ASM_INDEX_H

#include "lib/base/table.h"
#include "lib/base/vector.h"
#include "lib/text/diag.h"

enum {
    INDEX_WORDS_KEPT = 32, /* of a line */
};

typedef enum IndexKind {
    INDEX_LABEL,
    INDEX_CONSTANT,
    INDEX_SECTION,
    INDEX_EXTERNAL,
    INDEX_MACRO,
    INDEX_PARAMETER, /* or a name that each call makes its own */
    INDEX_KEYWORD,   /* a parameter that a call names */
    INDEX_VARIABLE,
    INDEX_SEQUENCE, /* a target of conditional assembly */
    INDEX_FILE,
    INDEX_INSTRUCTION,
    INDEX_DIRECTIVE,
    INDEX_OPERAND, /* a word of the target's, such as a register */
    INDEX_DECLARATION,
    INDEX_KIND_COUNT,
} IndexKind;

typedef struct IndexName {
    const char *text; /* as the language compares it */
    IndexKind kind;
    char mark;                     /* that is written before it, and is no part of a mention */
    bool exported;                 /* the linker knows it */
    bool common;                   /* the modules that define it mean one thing by it */
    bool of_data;                  /* a label that is not of instructions */
    const char *detail;            /* its value, or its forms, one to a line; or NULL */
    const char *meaning;           /* the directive of which it is a synonym, or NULL */
    const char *pinned;            /* why it cannot be renamed, or NULL */
    const struct IndexName *owner; /* the macro, or label, outside which it is unknown; or NULL */
    Place place;                   /* of its definition; nowhere if it is undefined or built in */
    uint32_t last_line;            /* of a definition that has several */
} IndexName;

typedef struct IndexMention {
    const IndexName *name;
    Place place;
    bool defines;
    bool broken; /* it goes on in the next line */
} IndexMention;

/* What a line generates comes straight after it. */
typedef struct IndexLine {
    Place place;
    bool generated;
    uint32_t address; /* of its first word */
    size_t word_count;
    size_t first_word; /* in the index's, which has at most INDEX_WORDS_KEPT of them */
} IndexLine;

typedef struct Index {
    Arena *arena;
    VECTOR(IndexName *) names;
    VECTOR(IndexMention) mentions;
    VECTOR(IndexLine) lines;
    VECTOR(uint64_t) words;
    uint64_t digest; /* of all words and their addresses, to tell whether two programs differ */
    uint32_t word_bits;
    char comment; /* the mark that opens one anywhere in a line, or NUL */
} Index;

/* Adds a name, with a copy of the text. */
IndexName *index_add(Index *index, Span text, IndexKind kind);

/* Finds it in the table, or adds it to both. */
IndexName *index_intern(Index *index, Table *scope, Span text, IndexKind kind);

/* The place's text must last. The first mention that defines a name gives it its place. */
void index_mention(Index *index, IndexName *name, Place place, bool defines);

/* Starts a line. It copies the text of one that is generated. */
void index_start_line(Index *index, Place place, bool generated);

/* Adds to the last line. */
void index_word(Index *index, uint32_t address, uint64_t word);

#endif
