/* The macro processor's state. It stands between the reader and the passes: it runs open code once,
 * and leaves a Program. Everything lives in the arena. */
#ifndef ISERE_ASM360_MACRO_EXPANDER_H
#define ISERE_ASM360_MACRO_EXPANDER_H

#include "asm360/assembly.h"
#include "asm360/macro/library.h"
#include "asm360/program.h"

enum {
    CALL_DEPTH_LIMIT = 1000,
    CHARACTERS_PER_WORK = 32,
    GENERATED_LENGTH_LIMIT = 8000, /* of a statement, an operand or a character value */
};

/* A statement as it was read, and not generated. */
typedef Statement Line;

typedef VECTOR(Line) Lines;

typedef enum VariableKind {
    VARIABLE_ARITHMETIC,
    VARIABLE_BINARY,
    VARIABLE_CHARACTER,
    VARIABLE_POSITIONAL, /* slot 0 is the name field */
    VARIABLE_KEYWORD,
    VARIABLE_SYSLIST,
    VARIABLE_SYSNDX,
    VARIABLE_SYSECT,
    VARIABLE_FIXED, /* &SYSPARM, &SYSDATE and &SYSTIME */
} VariableKind;

typedef struct Cell {
    int32_t number;
    Buffer text;
} Cell;

/* A SET symbol's values. A local's storage serves one call after another. */
typedef struct Variable {
    uint64_t call; /* that they belong to */
    size_t used;   /* cells; the others have their first values */
    VECTOR(Cell) cells;
} Variable;

typedef struct Declaration {
    Span name; /* without its ampersand */
    VariableKind kind;
    uint32_t dimension; /* 0 for a scalar */
    uint32_t slot;
    Variable *global;
    Span standard; /* a keyword's value, unless a call gives another; or a fixed one */
} Declaration;

/* A macro's definition, or open code. */
struct Body {
    MacroDefinition definition;
    Line *lines; /* after the prototype, up to and with MEND */
    size_t count;
    Table declarations;
    Table sequence_symbols; /* to lines */
    VECTOR(const Declaration *) keywords;
    uint32_t local_count;
};

/* In its frame's text. */
typedef struct Argument {
    uint32_t start;
    uint32_t length;
    bool given;
    bool plain; /* parentheses round it make no sublist */
} Argument;

typedef struct Frame {
    const Body *body;
    const Call *call; /* NULL in open code */
    size_t next;
    int32_t branches_left;
    uint64_t index; /* &SYSNDX */
    Span section;   /* &SYSECT */
    Buffer text;
    VECTOR(Argument) positionals;
    VECTOR(Argument) keywords;
    VECTOR(Variable) locals;
} Frame;

/* What is known of ordinary symbols. It is gathered only when it is asked for. */
typedef struct Lookahead {
    bool started;
    Table prototypes;   /* of the macros that open code defines, by their names */
    Table in_open_code; /* to statements */
    Table generated;    /* or passed on as written */
    size_t steps_seen;
    Diagnostics silence;
    Assembly assembly; /* evaluates modifiers, and knows the absolute symbols so far */
} Lookahead;

typedef enum Progress {
    PROGRESS_RUNNING,
    PROGRESS_UNWINDING, /* to open code */
    PROGRESS_STOPPED,
    PROGRESS_ENDED,
} Progress;

struct Expander {
    Arena *arena;
    const CodePage *code_page;
    Library *library;
    const Asm360Definitions *definitions;
    Program program;
    Table globals;  /* to their first declarations */
    Table fixed;    /* declarations that hold wherever a body has none of that name */
    Table synonyms; /* to Spans: the OPSYNs that have been read, for what acts as it is read */
    Lookahead lookahead;

    Frame *frames[CALL_DEPTH_LIMIT + 1];
    size_t depth;
    Frame *frame;
    const Statement *statement;
    Progress progress;
    uint64_t calls;
    uint32_t nesting; /* of the expression being evaluated */
    Span section;

    uint64_t work;       /* in units of about one statement */
    uint64_t work_limit; /* moves on whenever open code reaches a new statement */
    size_t steps_kept;   /* if the work since then is abandoned */
    size_t messages_kept;
    size_t reported[SEVERITY_ERROR + 1];
    size_t copied_lines;
    Buffer text; /* a stack of strings being made */
};

/* `part` lies in the current statement. An error returns false. */
bool expander_error(Expander *expander, Span part, const char *format, ...) PRINTF_LIKE(3, 4);
void expander_warning(Expander *expander, Span part, const char *format, ...) PRINTF_LIKE(3, 4);
void expander_report(Expander *expander, Severity severity, Place place, const char *text);

/* Drops what the current statement of open code has generated, reports why, and goes on as told. */
void expander_abandon(Expander *expander, Progress progress, const char *text);

/* NULL unless a built-in macro is being expanded. */
static inline const Statement *expander_asker(const Expander *expander) {
    return expander->frame->call == NULL ? NULL : expander->frame->call->asker;
}

static inline Span expander_field(const Expander *expander, Field field) {
    return statement_field(expander->statement, field);
}

static inline Span expander_operands(const Expander *expander) {
    return expander_field(expander, expander->statement->operands);
}

static inline Span line_operation(const Line *line) {
    return line->details->meaning != NULL ? *line->details->meaning
                                          : statement_field(line, line->operation);
}

static inline bool line_is(const Line *line, const char *operation) {
    return span_equals(line_operation(line), operation);
}

#endif
