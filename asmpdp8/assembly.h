/* The state of one assembly, whatever its dialect, and the way of words into the object and the
 * listing. Everything lives in the arena. The source is read twice, the first time with messages
 * muted. */
#ifndef ISERE_ASMPDP8_ASSEMBLY_H
#define ISERE_ASMPDP8_ASSEMBLY_H

#include "asmpdp8/asmpdp8.h"
#include "asmpdp8/names.h"
#include "asmpdp8/occupancy.h"
#include "asmpdp8/pages.h"
#include "lib/asm/assembly_job.h"
#include "lib/asm/line_site.h"

typedef enum SymbolFlag {
    SYMBOL_FLAG_MEMORY_REFERENCE = 1 << 0,
    SYMBOL_FLAG_ADDRESS_MODE = 1 << 1, /* I and Z */
    SYMBOL_FLAG_PSEUDO = 1 << 2,       /* its value is a row of the dialect's table */
    SYMBOL_FLAG_PERMANENT = 1 << 3,
    SYMBOL_FLAG_OPTION = 1 << 4, /* known only until the source has a use of its own for the name */
    SYMBOL_FLAG_LABEL = 1 << 5,  /* its value has the field above the 12 bits */
    SYMBOL_FLAG_MACRO = 1 << 6,
    SYMBOL_FLAG_EQUATED = 1 << 7,    /* by an EQU, which may not have given it a value yet */
    SYMBOL_FLAG_FIXED = 1 << 8,      /* permanent to PAL-D, whatever value it is given */
    SYMBOL_FLAG_MISDEFINED = 1 << 9, /* a slip has spoilt its definition */
} SymbolFlag;

typedef struct Pdp8Indexer Pdp8Indexer;

struct Assembly {
    Asmpdp8Options rules;
    Arena *arena;
    Diagnostics *diag;
    Object *object;
    SymbolTable symbols;
    Names names;
    Pages pages;
    Occupancy occupancy;
    bool overflowed; /* a page has */
    bool final_pass;

    Place place;     /* of the line */
    uint32_t number; /* of the line, through all the sources */
    LineSite site;
    LineKind kind; /* of the next word; after it, data again */
    Section moved; /* only lines: of the words under RELOC, at the addresses where they will run */

    uint32_t radix;
    uint32_t field;    /* as the address of its first word */
    uint32_t location; /* the counter */
    uint32_t offset;   /* from the counter to the origins that are punched */
    uint32_t loader;   /* where a loader puts the next word: it knows only what has been punched */
    uint64_t
        words; /* in this pass; an origin lets a source fill the same storage again and again */
    bool punching;
    bool wrapped; /* the last word was at 7777, and no origin has come since */

    Pdp8Indexer *indexer; /* both are NULL in the first pass, and if none is wanted */
    Listing *listing;
    bool listing_off;
    bool line_listed;
    bool generated;   /* a macro has made the line */
    PoolUse pool_use; /* of the word being assembled */
    bool failed;      /* the line has an error, in either pass */
};

/* Knows the instructions' names, and nothing else. */
Assembly *pdp8_assembly_new(const AssemblyJob *job, const Asmpdp8Options *rules);
void pdp8_assembly_predefine(Assembly *assembly, const char *name, uint32_t value, uint32_t flags);

/* Adds pdp8_device_mnemonics, but for the rows whose bits are set. */
void pdp8_assembly_learn_devices(Assembly *assembly, uint64_t left_out);

/* The final pass has the job's listing, under the object's title. */
void pdp8_assembly_start_pass(Assembly *assembly, const AssemblyJob *job, bool final);

static inline void pdp8_assembly_start_line(Assembly *assembly, const char *file, uint32_t number,
                                            const char *text) {
    assembly->place.file = assembly->site.file = file;
    assembly->place.number = assembly->site.line = number;
    assembly->place.text = text;
    assembly->site.call = 0;
    assembly->kind = LINE_DATA;
    assembly->number++;
    assembly->line_listed = false;
    assembly->failed = false;
}

/* After the final pass. */
Object *pdp8_assembly_finish(Assembly *assembly, bool with_cross_reference);

/* `part` lies in the current line. An error returns false. */
bool pdp8_assembly_error(Assembly *assembly, Span part, const char *format, ...) PRINTF_LIKE(3, 4);
void pdp8_assembly_warning(Assembly *assembly, Span part, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* By its significant characters, in either case. */
Symbol *pdp8_assembly_symbol(Assembly *assembly, Span name);

static inline void pdp8_assembly_refer(Assembly *assembly, Symbol *symbol) {
    if (assembly->listing != NULL && (symbol->statement != 0 || !symbol->defined)) {
        symbols_refer(&assembly->symbols, symbol, assembly->number);
    }
}

void pdp8_assembly_define_label(Assembly *assembly, Symbol *symbol, Span name);
void pdp8_assembly_assign(Assembly *assembly, Symbol *symbol, Span name, uint32_t value,
                          uint32_t flags);

/* Stores a word at the location counter, lists it, and moves on. */
void pdp8_assembly_emit(Assembly *assembly, uint32_t word);

/* Six-bit characters, two to a word, cut or padded with zeros to an even `length`. */
void pdp8_assembly_pack(Assembly *assembly, Span text, size_t length);

/* The same for a TEXT in the current line, which ends in zeros. */
void pdp8_assembly_text(Assembly *assembly, Span text);

/* Reads digits in the current radix. */
bool pdp8_assembly_number(Assembly *assembly, Span digits, uint32_t *value);

/* `text` is the operand. */
void pdp8_assembly_set_origin(Assembly *assembly, uint32_t location);
void pdp8_assembly_set_page(Assembly *assembly, uint32_t number, Span text);
void pdp8_assembly_next_page(Assembly *assembly);
void pdp8_assembly_set_field(Assembly *assembly, uint32_t number, Span text);

/* Stores a word of a pool. */
void pdp8_assembly_store(Assembly *assembly, uint32_t location, uint32_t word);

#endif
