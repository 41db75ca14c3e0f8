/* The one object model. Assemblers make objects, the linker joins them, the simulator loads them,
 * and every file format converts to and from them. An object lives in its arena.
 *
 * Addresses, offsets and sizes count the machine's words: bytes on the 360, 12-bit words on the
 * PDP-8 (with the field above bit 12), instructions on the 8X300. A word is kept in whole bytes,
 * big-endian. */
#ifndef ISERE_OBJECT_OBJECT_H
#define ISERE_OBJECT_OBJECT_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"
#include "lib/text/ebcdic.h"

typedef enum Architecture {
    ARCHITECTURE_UNKNOWN, /* an image that does not say, or another processor */
    ARCHITECTURE_S360,
    ARCHITECTURE_PDP8,
    ARCHITECTURE_8X300,
    ARCHITECTURE_SOLAR, /* only the simulator's: no file names it */
    ARCHITECTURE_COUNT,
} Architecture;

enum {
    OBJECT_ADDRESS_LIMIT = 1 << 24, /* every address of a named machine is below this */
    OBJECT_NO_SECTION = -1,
    OBJECT_ALL_PSEUDO_REGISTERS = -1,
};

typedef enum RelocationKind {
    RELOCATION_ADDRESS,  /* add the target's displacement, and the addend, to the field */
    RELOCATION_BRANCH,   /* the same, for a V constant */
    RELOCATION_PAGE,     /* the field is the low bits of displacement + addend; the other bits must
                            be those of the field's own address */
    RELOCATION_DISTANCE, /* as ADDRESS, and the sum must fit with its sign */
    /* These three set the field to displacement + addend, without its `dropped` low bits. */
    RELOCATION_PART,           /* cut to the field's width */
    RELOCATION_UPPER_ADDRESS,  /* which must fit */
    RELOCATION_UPPER_DISTANCE, /* which must fit with its sign */
} RelocationKind;

/* A target's displacement is how far the linker moves a section from its assembled address, or the
 * whole value of an external symbol. Several relocations may add to one field. */
typedef struct Relocation {
    uint32_t offset; /* in the section */
    RelocationKind kind;
    uint8_t size;  /* bytes, from the offset, of the big-endian number that holds the field: 1-8 */
    uint8_t shift; /* of the field's lowest bit in that number */
    uint8_t bits;  /* the field's width: 1-32 */
    uint8_t dropped; /* 0-31 */
    bool negative;   /* subtract the displacement */
    bool reversed;   /* that number is little-endian after all */
    bool external;   /* the target is a symbol's index, not a section's */
    int32_t target;  /* OBJECT_NO_SECTION, for a PAGE, means an absolute address in the addend */
    int32_t addend;
} Relocation;

static inline bool relocation_is_partial(const Relocation *relocation) {
    return relocation->kind >= RELOCATION_PART;
}

typedef struct ObjectFile {
    const char *name;   /* as the assembler was given it, or found it */
    const char *folder; /* in which the assembler ran; "" if that is not known */
} ObjectFile;

typedef enum LineKind {
    LINE_UNSAID, /* as in the files of release 0.1.0 */
    LINE_CODE,
    LINE_DATA,
    LINE_SPACE, /* reserved, and not stored */
} LineKind;

/* `count` words from `offset` came from this line, which may be in a macro's body. */
typedef struct LineRecord {
    uint32_t offset;
    uint32_t count;
    uint32_t file; /* index into the object's files */
    uint32_t line;
    uint32_t call; /* that led to the line: its number among the object's, from 1; or 0 */
    LineKind kind;
} LineRecord;

/* A line that expanded a macro, or that brought in a file. There is one for each time that it did.
 */
typedef struct LineCall {
    uint32_t file;
    uint32_t line;
    uint32_t caller;   /* the call that led to that line in turn, which is an earlier one; or 0 */
    const char *macro; /* its name; NULL for a file */
} LineCall;

/* The lines of a macro's definition, whether it was called or not. */
typedef struct LineMacro {
    uint32_t file;
    uint32_t first;
    uint32_t last;
    const char *name;
} LineMacro;

typedef enum SectionKind {
    SECTION_RELOCATABLE,
    SECTION_ABSOLUTE,
    SECTION_COMMON, /* no contents; those of one name share their storage */
} SectionKind;

/* What AMODE and RMODE tell IBM's later linkage editors, as the bits of an ESD item. */
enum {
    SECTION_AMODE_24 = 0x01,
    SECTION_AMODE_31 = 0x02,
    SECTION_AMODE_ANY = 0x03,
    SECTION_RMODE_ANY = 0x04,
};

typedef struct Section {
    const char *name; /* "" for private code and blank common */
    SectionKind kind;
    uint32_t address;   /* where it was assembled or linked */
    uint32_t size;      /* reserved words included */
    uint32_t alignment; /* that the linker keeps; 1 or more */
    uint32_t limit;     /* if not 0, the size of the storage in which it must lie */
    uint8_t modes;      /* only an object deck keeps them */
    Buffer bytes;       /* up to the last word that was stored; gaps are zero */
    Buffer filled;      /* one byte for each of those words: 1 if it was stored */
    VECTOR(Relocation) relocations;
    VECTOR(LineRecord) lines;
} Section;

typedef enum SymbolBinding {
    SYMBOL_LOCAL,    /* for maps and the debugger */
    SYMBOL_GLOBAL,   /* other modules may refer to it */
    SYMBOL_EXTERNAL, /* another module must define it */
    SYMBOL_WEAK,     /* external, and zero if no module defines it */
} SymbolBinding;

/* On the 360 a named section is also a global name, without a symbol of its own. */
typedef struct ObjectSymbol {
    const char *name;
    SymbolBinding binding;
    int32_t section; /* OBJECT_NO_SECTION for a plain number or an external */
    uint32_t value;  /* the address, not the offset */
} ObjectSymbol;

typedef struct ObjectEntry {
    bool present;
    int32_t section; /* or OBJECT_NO_SECTION */
    uint32_t address;
    const char *symbol; /* if not NULL, the entry is this external name instead */
} ObjectEntry;

/* The 360's external dummy section: an offset that the linker gives to each name. */
typedef struct PseudoRegister {
    const char *name;
    uint32_t size;
    uint32_t alignment; /* 1, 2, 4 or 8 */
} PseudoRegister;

/* A Q constant; or a CXD, which gets the size of all pseudo-registers together. */
typedef struct PseudoField {
    uint32_t section;
    uint32_t offset;
    uint32_t size;  /* 1-4 */
    int32_t target; /* among the pseudo-registers, or OBJECT_ALL_PSEUDO_REGISTERS */
} PseudoField;

typedef enum CardPosition {
    CARD_BEFORE_MODULE,
    CARD_BEFORE_RLD,
    CARD_BEFORE_END,
    CARD_AFTER_MODULE,
} CardPosition;

/* A card of a deck that is no object card, such as PUNCH makes. */
typedef struct ControlCard {
    const uint8_t *columns; /* 80, in EBCDIC */
    const CodePage *code_page;
    CardPosition position;
    uint32_t number; /* in its file, or 0 */
} ControlCard;

/* Where a word has several bytes, whether the first is its top one. */
typedef enum WordOrder {
    WORD_ORDER_UNSAID,
    WORD_ORDER_BIG,    /* the file gave the words' values */
    WORD_ORDER_LITTLE, /* so object_word gives a value's bytes in reverse */
} WordOrder;

typedef struct Object {
    Arena *arena;
    const char *origin; /* the file that it came from, for messages */
    const char *title;  /* "" if it has none */
    Architecture architecture;
    uint32_t word_bits; /* 1-64 */
    WordOrder word_order;
    bool linked;
    ObjectEntry entry;
    VECTOR(Section *) sections;
    VECTOR(ObjectSymbol) symbols;
    VECTOR(ObjectFile) files;
    VECTOR(LineCall) calls;
    VECTOR(LineMacro) macros;
    VECTOR(PseudoRegister) pseudo_registers;
    VECTOR(PseudoField) pseudo_fields;
    VECTOR(ControlCard) cards;
} Object;

typedef VECTOR(Object *) ObjectList;

/* Names and paths given to these functions must live as long as the object. */
Object *object_new(Arena *arena, const char *origin, Architecture architecture, uint32_t word_bits);
Section *object_add_section(Object *object, const char *name, SectionKind kind, uint32_t address);
int32_t object_add_symbol(Object *object, ObjectSymbol symbol);

/* Store words, and extend the section's size over them. A later store replaces an earlier one.
 * The caller keeps offset + count within OBJECT_ADDRESS_LIMIT, and the end within object_reach. */
void object_store(const Object *object, Section *section, uint32_t offset, const uint8_t *bytes,
                  uint32_t count);
void object_store_word(const Object *object, Section *section, uint32_t offset, uint64_t word);

/* Zero where nothing was stored. */
uint64_t object_word(const Object *object, const Section *section, uint32_t offset);

/* The caller may fill in the rest of the record, until the next is added. */
LineRecord *object_add_line(Object *object, Section *section, uint32_t offset, uint32_t count,
                            const char *file, uint32_t line);

/* Returns the call's number. */
uint32_t object_add_call(Object *object, const char *file, uint32_t line, uint32_t caller,
                         const char *macro);
void object_add_macro(Object *object, const char *file, uint32_t first, uint32_t last,
                      const char *name);

/* The record with the file and line of the outermost macro call that led to it, if any did. */
LineRecord object_line_in_open_code(const Object *object, LineRecord record);

/* The source that the assembler was reading, with no macro called and no file brought in. */
uint32_t object_outermost_file(const Object *object, const LineRecord *record);

/* How far one object's numbers of files and calls move when they follow another's. */
typedef struct LineShift {
    uint32_t files;
    uint32_t calls;
} LineShift;

/* Appends the other's files, calls and macros. Its line records must then be shifted. */
LineShift object_take_sources(Object *object, const Object *other);

static inline LineRecord object_shift_line(LineRecord record, LineShift shift) {
    record.file += shift.files;
    record.call += record.call == 0 ? 0 : shift.calls;
    return record;
}

/* Moves an absolute section's address up to its first stored word. */
void object_trim_section(const Object *object, Section *section);

/* Consecutive stored words. */
typedef struct Run {
    uint32_t offset;
    uint32_t count;
} Run;

/* Finds the run after `run`, which starts zeroed, cut to at most `longest` words. */
bool object_next_run(const Section *section, Run *run, uint32_t longest);

bool object_has_contents(const Object *object);

static inline size_t object_word_size(const Object *object) {
    return (object->word_bits + 7) / 8;
}

/* Every address lies below this. Another processor's may take 32 bits, counted in bytes; but then
 * the words that a program stores must all lie within OBJECT_ADDRESS_LIMIT of one another. */
static inline uint32_t object_reach(const Object *object) {
    return object->architecture == ARCHITECTURE_UNKNOWN
               ? UINT32_MAX / (uint32_t)object_word_size(object)
               : OBJECT_ADDRESS_LIMIT;
}

static inline bool object_symbol_is_external(const ObjectSymbol *symbol) {
    return symbol->binding == SYMBOL_EXTERNAL || symbol->binding == SYMBOL_WEAK;
}

/* How a machine is named, and how it writes addresses. */
typedef struct ArchitectureInfo {
    const char *name;
    uint32_t radix;
    uint32_t address_digits;
    uint32_t address_limit;
    uint32_t word_bits; /* 0 where it varies */
} ArchitectureInfo;

const ArchitectureInfo *architecture_info(Architecture architecture);

/* The address in the machine's own notation, such as 001A40 or 27200. */
const char *architecture_address(Arena *arena, Architecture architecture, uint64_t address);

/* Reads a number in the machine's radix, or in hexadecimal after 0x. */
bool architecture_parse_number(Architecture architecture, Span text, uint64_t most,
                               uint64_t *number);

#endif
