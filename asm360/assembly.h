/* The state of one assembly, and what every kind of statement does with it: report, and define its
 * name. Everything lives in the arena.
 *
 * Each statement is assembled twice. The first pass, with messages muted, gives symbols their
 * values; the final one makes the text. Whatever moves the location counter may use only symbols
 * of earlier statements, in both passes, and so they cannot disagree. */
#ifndef ISERE_ASM360_ASSEMBLY_H
#define ISERE_ASM360_ASSEMBLY_H

#include "asm360/asm360.h"
#include "asm360/equate.h"
#include "asm360/expression.h"
#include "asm360/listing.h"
#include "asm360/literals.h"
#include "asm360/origins.h"
#include "asm360/sections.h"
#include "asm360/using.h"

typedef enum SymbolFlag {
    SYMBOL_FLAG_IN_ERROR = 1 << 0, /* its definition failed, so its uses fail without a message */
    SYMBOL_FLAG_ENTRY = 1 << 1,
    SYMBOL_FLAG_ESD = 1 << 2,     /* the name of a section or an external */
    SYMBOL_FLAG_PENDING = 1 << 3, /* its EQU waits for another symbol */
    SYMBOL_FLAG_AWAITED = 1 << 4, /* an EQU waits for it */
} SymbolFlag;

typedef struct S360Indexer S360Indexer;

struct Assembly {
    Arena *arena;
    Diagnostics *diag;
    const CodePage *code_page;
    Object *object;
    bool final_pass;
    bool any_registers; /* as in the options */
    Asm360Traits traits;
    bool only_360;   /* likewise */
    bool incomplete; /* statements are missing, so missing symbols and USINGs are not worth a
                        message */
    bool stripped;   /* as in the options */
    bool ended;

    const Statement *statement;
    Origins origins;
    const Statement *blamed;  /* the last asker that has had an error */
    uint32_t number;          /* the statement's in the listing, where literals count too */
    uint32_t own_length;      /* the length attribute of * */
    const Symbol *own_symbol; /* of a DC or DS, which may use it as though it were an earlier one */
    const Literal *literal;   /* the one being assembled, whose * is that of its instruction */

    SymbolTable symbols;
    Scan scan;
    Sections sections;
    Equates equates;
    Usings usings;
    VECTOR(Usings) pushed_usings;
    VECTOR(PrintOptions) pushed_prints;
    Literals literals;
    StatementListing listed;
    S360Indexer *indexer; /* NULL in the first pass, and if no index is wanted */
    Buffer text;          /* of the constants being assembled */
    Buffer value;         /* one of their values, or a string */
};

/* The assembly must not move afterwards. */
/* An absolute symbol that no statement defines. */
void assembly_predefine(Assembly *assembly, Span name, int32_t value);

void assembly_start(Assembly *assembly, Arena *arena, Diagnostics *diag, const CodePage *code_page,
                    const char *origin, const Asm360Definitions *definitions);

/* A built-in macro may use an operand many times, so only the first error of a call is told. */
bool assembly_has_blamed_call(const Assembly *assembly);

/* `part` lies in the current statement. An error returns false. */
bool assembly_error(Assembly *assembly, Span part, const char *format, ...) PRINTF_LIKE(3, 4);
void assembly_warning(Assembly *assembly, Span part, const char *format, ...) PRINTF_LIKE(3, 4);

/* It starts private code if no section has been started. */
static inline Base *sections_current(Assembly *assembly) {
    Base *current = assembly->sections.current;
    return LIKELY(current != NULL) ? current : sections_start_private_code(assembly);
}

static inline Span assembly_name(const Assembly *assembly) {
    return statement_field(assembly->statement, assembly->statement->name);
}

static inline Span assembly_operation(const Assembly *assembly) {
    return statement_field(assembly->statement, assembly->statement->operation);
}

static inline Span assembly_operands(const Assembly *assembly) {
    return statement_field(assembly->statement, assembly->statement->operands);
}

/* Reports that there are not `count` operands, which `form` shows. Returns false. */
bool assembly_refuse_operands(Assembly *assembly, size_t count, const char *form);

/* Splits the operand field, which must hold exactly `count`. */
static inline bool assembly_take_operands(Assembly *assembly, Span *operands, size_t count,
                                          const char *form) {
    return statement_cut_operands(assembly_operands(assembly), operands, count) ||
           assembly_refuse_operands(assembly, count, form);
}

bool assembly_check_symbol(Assembly *assembly, Span name);

/* NULL if the name is empty, malformed, or defined by another statement. */
Symbol *assembly_define(Assembly *assembly, Span name, Value value, uint32_t length);

void assembly_define_here(Assembly *assembly, uint32_t length);

/* Gives the statement's name, if it has one, the location counter's value; and lists that. */
static inline void assembly_define_label(Assembly *assembly, uint32_t length) {
    if (assembly->statement->name.length > 0 || assembly->listed.listing != NULL ||
        assembly->sections.current == NULL) {
        assembly_define_here(assembly, length);
    }
}

/* Defines the name of a statement that has failed. */
void assembly_define_in_error(Assembly *assembly);

/* Notes a use of the symbol, for the cross-reference. */
void assembly_refer(Assembly *assembly, Symbol *symbol);

void assembly_report_undefined(Assembly *assembly, Span name);

/* The characters between a string's quotes, with '' and && made single, in `value`. */
bool assembly_read_string(Assembly *assembly, Span inside);

/* The same for an operand that is one string, with its quotes. */
bool assembly_read_quoted(Assembly *assembly, Span operand);

/* Reports a character that EBCDIC lacks. A string is checked as it is read; a quoted operand is
 * not, as a title or a message may have any. */
bool assembly_check_characters(Assembly *assembly, Span text);

#endif
