/* The state of one assembly, and what every statement does with it. Everything lives in the arena,
 * or for one pass in `scratch`.
 *
 * The source is read with messages muted until no symbol changes, and then once more for the
 * object. So a symbol may be used before its definition, anywhere. A first pass that has had
 * nothing to guess needs no second to confirm it. */
#ifndef ISERE_ASM8X300_ASSEMBLY_H
#define ISERE_ASM8X300_ASSEMBLY_H

#include "asm8x300/asm8x300.h"
#include "asm8x300/conditions.h"
#include "asm8x300/expression.h"
#include "asm8x300/extension.h"
#include "asm8x300/macros.h"
#include "lib/asm/assembly_job.h"
#include "lib/asm/line_site.h"

typedef enum SymbolFlag {
    SYMBOL_FLAG_ENTRY = 1 << 0,
    SYMBOL_FLAG_EXTERNAL = 1 << 1,
    SYMBOL_FLAG_ALIAS = 1 << 2, /* for the DENOT name that assembly->aliases holds at its value */
    SYMBOL_FLAG_LABEL = 1 << 3, /* its `length` is the number of its section */
    SYMBOL_FLAG_SEEN = 1 << 4,  /* its definition, in this pass */
    SYMBOL_FLAG_VARIABLE = 1 << 5, /* by SET: it has no value above its first */
    SYMBOL_FLAG_TYPED = 1 << 6,    /* its `length` is its second value */
    SYMBOL_FLAG_PROVIDED = 1 << 7, /* by PROVIDE: any other definition replaces it */
} SymbolFlag;

/* A section, or an external name. Its index is its base in values. */
typedef struct Base {
    const char *name;
    bool external;
    bool weak; /* an external that no module need define */
    bool absolute;
    bool used; /* in this pass */
    uint32_t location;
    uint32_t highest;
    bool stores;
    uint32_t first;  /* if it does, its lowest word; in an image, perhaps a reserved one */
    uint32_t origin; /* of the stretch that the last ORG began */
    bool stretch_stores;
    uint32_t end; /* the highest of any stretch that stores, with what it reserves */
    uint32_t alignment;
    int32_t index; /* among the object's sections or symbols, in the final pass */
} Base;

typedef struct Statement {
    Span label;
    Span operation;
    Span operands;  /* without the comment; where the target has REMARKS, an instruction's has those
                     */
    Span extension; /* with its brackets */
    uint32_t data_words; /* that it has given so far */
    bool moves_location; /* it is *=value, which stands for ORG */
} Statement;

/* Where a line has its fields, kept from one pass for the next. */
typedef struct Division {
    bool known;
    uint8_t starts[3]; /* of the label, the operation and the operands */
    uint8_t lengths[3];
} Division;

/* The listing's line, while words are added to it. */
typedef struct ListedLine {
    bool done; /* the source text has been listed, or is not to be */
    bool only_with_words;
    uint32_t words;
} ListedLine;

typedef struct X300Indexer X300Indexer;

struct Assembly {
    const AssemblyJob *job;
    const Asm8x300Options *options;
    Arena *arena;
    Arena scratch;
    Diagnostics *diag;
    const Gage *gage;
    const char *target; /* its name, if it is built in */
    Object *object;
    SymbolTable symbols;
    VECTOR(const char *) aliases;
    Table directives;
    Table sources; /* these two by path */
    Table binaries;
    Buffer folded; /* a name in upper case */

    VECTOR(Base *) bases;
    Table base_names;
    uint32_t section; /* the current one's base */
    bool section_chosen;
    bool emitted;        /* a word, in this pass */
    const Symbol *scope; /* the label to which local ones belong, or NULL */
    int64_t memo;        /* the description's, in the final pass */
    Extension extension;
    Conditions conditions;
    Macros macros;

    uint32_t pass; /* from 0 */
    bool final_pass;
    const Symbol *changed; /* the first to have, in this pass */
    Value changed_from;
    bool guessed;             /* something has depended on a name that a later line may define */
    VECTOR(uint16_t) lengths; /* of each instruction in the pass before, in words */
    size_t instructions;      /* so far in this pass */
    Place resized;            /* the last whose length has changed in it, or nowhere */
    uint64_t lines_read;      /* in all passes */
    size_t failures;          /* errors, counted even when they are muted */
    bool ended;
    bool abandoned; /* at a limit */

    uint32_t depth;  /* of included files, macros and repetitions */
    uint32_t number; /* of the line, through all the files */
    Place place;     /* a generated line has its call's file and number */
    bool generated;
    LineSite site;
    bool site_held; /* at the user's call, as a target's macro counts as one instruction */
    LineKind kind;  /* of the statement's words */
    Statement statement;
    Division *divisions; /* for each line of the main source */

    Listing *listing; /* NULL before the final pass, and if none is wanted */
    ListedLine listed;
    X300Indexer *indexer; /* NULL before the final pass, and if no index is wanted */
};

/* It knows the target's symbols, and is in no section yet. */
void x300_assembly_start(Assembly *assembly, const AssemblyJob *job, const Asm8x300Options *options,
                         const Gage *gage);

/* `part` lies in the current line. An error returns false. */
bool x300_assembly_error(Assembly *assembly, Span part, const char *format, ...) PRINTF_LIKE(3, 4);

/* Reports a character that ASCII lacks. */
bool x300_assembly_check_characters(Assembly *assembly, Span text);

/* Reports a limit in any pass, and ends the assembly. */
void x300_assembly_abandon(Assembly *assembly, const char *reason);

/* The name itself if it is in upper case; else a copy, which is good until the next call. */
Span x300_assembly_fold(Assembly *assembly, Span name);

Symbol *x300_assembly_symbol(Assembly *assembly, Span name);

static inline void x300_assembly_refer(Assembly *assembly, Symbol *symbol) {
    if (assembly->listing != NULL) {
        symbols_refer(&assembly->symbols, symbol, assembly->number);
    }
}

bool x300_assembly_check_name(Assembly *assembly, Span name);

/* Whether it is a macro's own affair, to be left out of the object and the cross-reference. */
static inline bool x300_assembly_is_hidden(const Symbol *symbol) {
    return symbol->name[0] == '_' && symbol->name[1] == '_';
}

/* NULL after an error. */
Symbol *x300_assembly_define(Assembly *assembly, Span name, Value value, uint32_t flags);

/* The same for a symbol that has been found; `name` is where messages point. */
bool x300_assembly_assign(Assembly *assembly, Symbol *symbol, Span name, Value value,
                          uint32_t flags);

/* Gives the statement's label, if it has one, the location counter's value. */
void x300_assembly_define_label(Assembly *assembly);

/* Reports a statement that lacks the label which it is to define. */
bool x300_assembly_has_label(Assembly *assembly);

/* The DENOT name that a word stands for: itself, unless EQU has made it an alias. */
Span x300_assembly_resolve_alias(Assembly *assembly, Span word);

/* Whether the word is an alias, or a DENOT name that is not also a symbol. */
bool x300_assembly_names_operand(Assembly *assembly, Span word);

#endif
