/* A GAGE description: all that an assembler knows of its processor. It lives in the arena.
 * docs/gage.md has the language. */
#ifndef ISERE_ISA_GAGE_H
#define ISERE_ISA_GAGE_H

#include "lib/asm/value.h"
#include "lib/base/file_table.h"
#include "lib/base/table.h"
#include "lib/object/object.h"
#include "lib/text/job.h"
#include "lib/text/source.h"

enum {
    GAGE_VERSION = 1,
    GAGE_OPERAND_LIMIT = 10,
    GAGE_FLOW_LIMIT = 8,         /* calls of one instruction that tell its flow */
    GAGE_INSTRUCTION_BITS = 256, /* at most */
};

typedef struct GageName {
    const char *name; /* in upper case, as are all names here */
    int64_t value;
} GageName;

/* A DENOT, an INDEX or a MNEMO; or symbols, or the marks of numbers. */
typedef struct GageGroup {
    const char *name;
    bool reserved;  /* a DENOT, whose names are no terms of an expression */
    bool has_marks; /* in a member's name */
    VECTOR(GageName) members;
} GageGroup;

typedef enum GageOperation {
    GAGE_NUMBER,
    GAGE_VALUE, /* these five are of the operand in `number`; -1 is the one being tested */
    GAGE_MODE,
    GAGE_SECTION,
    GAGE_TYPED,
    GAGE_DEFINED_ABOVE,
    GAGE_MEMO,
    GAGE_COUNTER,
    GAGE_CURRENT_SECTION,
    GAGE_IS_ABSOLUTE,
    GAGE_PARAMETER, /* only in a PROC or a FORMAT */
    GAGE_ADD,       /* from here on, they have two sides */
    GAGE_SUBTRACT,
    GAGE_MULTIPLY,
    GAGE_DIVIDE,
    GAGE_REMAINDER,
    GAGE_AND,
    GAGE_OR,
    GAGE_EXCLUSIVE_OR,
    GAGE_SHIFT_LEFT,
    GAGE_SHIFT_RIGHT,
    GAGE_EQUAL,
    GAGE_UNEQUAL,
    GAGE_LESS,
    GAGE_NOT_GREATER,
    GAGE_BOTH,
    GAGE_EITHER,
} GageOperation;

typedef struct GageFormula {
    GageOperation operation;
    int64_t number;
    const struct GageFormula *left;
    const struct GageFormula *right;
    uint32_t size;
    uint32_t operands; /* a bit for each that it mentions */
    bool mentions_tested;
    bool mentions_counter;
} GageFormula;

typedef enum GageStepKind {
    GAGE_STEP_GO,
    GAGE_STEP_ERR,
    GAGE_STEP_RETURN,
    GAGE_STEP_ASSIGN,
} GageStepKind;

/* A statement of a test that is written as in the thesis. */
typedef struct GageStep {
    GageStepKind kind;
    const GageFormula *formula; /* the condition of a GO, or the value to assign */
    const GageFormula *variable;
    const char *text; /* the label of a GO, or the message of an ERR */
    size_t next;      /* the step with that label */
    Place place;
} GageStep;

typedef VECTOR(GageStep) GageSteps;

typedef struct GageTest {
    const GageFormula *condition; /* if there are steps, it only tells which operands they use */
    const char *message; /* NULL in a TEST1, whose failure only passes on to the next format */
    GageSteps steps;
} GageTest;

typedef enum GageCheckKind {
    GAGE_CHECK_WARNING,
    GAGE_CHECK_ERROR,
    GAGE_CHECK_MEMO,
} GageCheckKind;

/* A call that generates nothing. */
typedef struct GageCheck {
    GageCheckKind kind;
    const GageFormula *formula;
    const char *message;
} GageCheck;

typedef VECTOR(GageCheck) GageChecks;

typedef enum GageFlowKind {
    GAGE_JUMPS,
    GAGE_BRANCHES,
    GAGE_CALLS,
    GAGE_DISPATCHES, /* one instruction of a table */
    GAGE_ENDS,
} GageFlowKind;

/* A call that tells the disassembler where control goes. */
typedef struct GageFlow {
    GageFlowKind kind;
    const GageFormula *address;
    const GageFormula *condition;
} GageFlow;

/* Where the processor starts by itself. */
typedef struct GageStart {
    const char *name;
    uint32_t address;
    bool is_vector; /* the word there holds the address */
} GageStart;

typedef enum GageFieldKind {
    GAGE_FIXED,
    GAGE_SIGNED_OR_NOT, /* CPL2 */
    GAGE_UNSIGNED,      /* ABS */
    GAGE_SIGNED,
    GAGE_ADDRESS, /* ADD16 */
    GAGE_IN_PAGE, /* PAGE */
} GageFieldKind;

typedef struct GageField {
    GageFieldKind kind;
    uint32_t bits;
    const GageFormula *value;
    bool ends_call;
    uint32_t offset; /* in bits, from the top of the instruction as it is described */
    uint32_t
        unit_ends; /* the first and the last word that LITTLE_ENDIAN turns round with it, added */
} GageField;

typedef VECTOR(GageField) GageFields;

typedef enum GageItemKind {
    GAGE_ITEM_TEXT,
    GAGE_ITEM_BLANK, /* between two fields of the statement */
    GAGE_ITEM_GROUP,
    GAGE_ITEM_EXPRESSION,
} GageItemKind;

/* A piece of an instruction's source form. */
typedef struct GageItem {
    GageItemKind kind;
    uint32_t operand; /* its number, or 0 */
    const char *text; /* a word or a mark */
    const GageGroup
        *group; /* for an expression: the symbols that the disassembler may use, or NULL */
    const GageName *usual; /* when the group's field is left out */
    VECTOR(const GageTest *) tests;
} GageItem;

typedef struct GageFormat {
    VECTOR(GageItem) items;
    size_t needed_items; /* those after them may be left out, all together */
    uint32_t operands;
    bool has_test1;
    bool has_test2;
    GageFields fields;
    GageChecks checks;
    VECTOR(GageFlow) flows;
    const GageFormula *label; /* the value for the statement's label, or NULL */
    const GageFormula *type;  /* its second value, or NULL */
    uint32_t words;
    Place place;
} GageFormat;

typedef struct GageChoice {
    const char *mnemonic;
    const GageFormat *format;
    int64_t value; /* V0 */
} GageChoice;

typedef struct GageMnemonic {
    VECTOR(GageChoice) choices; /* in the order in which they are tried */
    bool only_takes_room;       /* all have one length, and none gives its label a value */
} GageMnemonic;

/* The target's own name for one of the assembler's directives. */
typedef struct GageSynonym {
    const char *name;
    const char *directive;
    Place place;
} GageSynonym;

/* How tightly an operator binds. */
typedef enum GageLevel {
    GAGE_LEVEL_EITHER,
    GAGE_LEVEL_BOTH,
    GAGE_LEVEL_COMPARISON,
    GAGE_LEVEL_OR,
    GAGE_LEVEL_AND,
    GAGE_LEVEL_SPARE, /* of no operator, unless PRECEDENCE gives it by its number */
    GAGE_LEVEL_SHIFT,
    GAGE_LEVEL_SUM,
    GAGE_LEVEL_PRODUCT,
} GageLevel;

/* An operator of the source. One that stands before a term has only its text and a formula. */
typedef struct GageOperator {
    const char *text;
    GageLevel level;
    GageOperation operation;
    bool swapped; /* its operands */
    const GageFormula *formula;
} GageOperator;

typedef VECTOR(GageOperator) GageOperators;

/* The settings of INSTRUCT that have no value. */
typedef enum GageHabit {
    GAGE_LITTLE_ENDIAN = 1 << 0,
    GAGE_ABSOLUTE = 1 << 1,
    GAGE_BLANKS = 1 << 2,
    GAGE_REMARKS = 1 << 3,
    GAGE_OPEN_QUOTE = 1 << 4,
    GAGE_NO_END = 1 << 5,
    GAGE_FREE = 1 << 6,
    GAGE_CASE = 1 << 7,
    GAGE_NUMBERED_LABELS = 1 << 8,
    GAGE_ESCAPES = 1 << 9,
    GAGE_INDIRECT = 1 << 10,
    GAGE_BY_NUMBER = 1 << 11,
    GAGE_IMAGE = 1 << 12,
    GAGE_STEADY_LOCATION = 1 << 13,
    GAGE_KEEP_SIGN = 1 << 14,
    GAGE_OF_THESIS = 1 << 15, /* no setting: the description has no version line */
} GageHabit;

typedef struct Gage {
    const char *title;
    Paths files;        /* from which it was read */
    const char *macros; /* the path of its macro file, or NULL */
    uint32_t habits;
    uint32_t extension_bits; /* that a source may add to each word */
    Architecture architecture;
    uint32_t word_bits;
    uint32_t storage_words; /* 0 if it is not limited */
    char comment;
    char quote;
    char location;
    char local;             /* the mark that opens a local label, or NUL */
    const char *name_marks; /* that names may hold, or NULL */
    GageOperators infixes;
    GageOperators unaries;
    Paths primed;       /* words of the formats that a quote follows, as in AF' */
    GageGroup prefixes; /* of numbers, with their radixes */
    GageGroup suffixes;
    Table mnemonics;
    VECTOR(GageChoice) choices; /* of all of them */
    Table reserved;             /* the names of all DENOTs */
    VECTOR(GageName) symbols;
    VECTOR(GageName) types; /* the second values of some of those */
    VECTOR(GageSynonym) synonyms;
    VECTOR(GageStart) starts;
    bool tells_flow; /* some instruction does */
} Gage;

typedef struct GageInclusion {
    Place place;
    const char *path;
} GageInclusion;

/* Where a description has its parts, for an editor. */
typedef struct GagePlaces {
    VECTOR(Place) tokens;
    VECTOR(GageInclusion) inclusions;
} GagePlaces;

/* NULL if errors were reported. The files that it names lie beside it, or else in `library`.
 * `places` may be NULL. */
const Gage *gage_read(const Job *job, const char *path, const char *library, GagePlaces *places);

static inline bool gage_has(const Gage *gage, GageHabit habit) {
    return (gage->habits & (uint32_t)habit) != 0;
}

/* The lowest number, from 1, in a set of operands; or 0. */
uint32_t gage_first_operand(uint32_t operands);

/* From 1 to 64 ones. */
static inline uint64_t gage_mask(uint32_t bits) {
    return UINT64_MAX >> (64 - bits);
}

typedef struct GageRange {
    int64_t lowest;
    int64_t highest;
} GageRange;

GageRange gage_field_range(const GageField *field);

/* Words are in the order of their addresses. `bit` counts from the top of the field. */
uint32_t gage_field_word(const Gage *gage, const GageField *field, uint32_t bit);
void gage_put_field(const Gage *gage, const GageField *field, uint64_t *words, uint64_t value);
uint64_t gage_take_field(const Gage *gage, const GageField *field, const uint64_t *words);

/* An object is big-endian, so it holds a little-endian word with its bytes turned round. The same
 * call turns them back. */
uint64_t gage_stored_word(const Gage *gage, uint64_t word);
uint32_t gage_stored_bits(const Gage *gage, uint32_t extension_bits);

/* NULL if the name, in either case, is not a member. */
const GageName *gage_member(const GageGroup *group, Span name);

/* M(i), as the thesis numbers them. */
typedef enum GageMode {
    GAGE_MODE_ABSOLUTE = 1,
    GAGE_MODE_RELOCATABLE,
    GAGE_MODE_EXTERNAL,
    GAGE_MODE_IN_ERROR,
} GageMode;

/* Some bits of an address that only the linker will know. Zeroed, it is the whole. */
typedef struct GagePart {
    uint8_t dropped; /* from the low end */
    uint8_t bits;    /* that are kept above those; 0 for all */
    int32_t lowest;  /* with `bits`, the part is the number from here up that ends with them */
} GagePart;

typedef struct GageQuantity {
    Value value;
    GagePart part;
} GageQuantity;

static inline bool gage_is_whole(GagePart part) {
    return part.dropped == 0 && part.bits == 0;
}

typedef struct GageOperand {
    Value value;
    GageMode mode;
    uint32_t section; /* 0 for all that is absolute */
    Span text;
    GagePart part;
    bool ahead;    /* it has a symbol that is defined further down */
    bool numbered; /* an expression, where the format has a group */
    bool vouched;  /* a test has made it absolute, and fields take its low bits */
    bool has_type;
    int64_t type; /* its value where symbols stand for their second values */
} GageOperand;

/* What formulas see of the statement being assembled. */
typedef struct GageContext {
    GageOperand operands[GAGE_OPERAND_LIMIT + 1]; /* the mnemonic is the first */
    uint32_t tested;
    Value counter;
    uint32_t section;
    int64_t memo;
} GageContext;

/* A bit for each of the first `count`. */
static inline uint32_t gage_operands_in_error(const GageContext *context, uint32_t count) {
    uint32_t operands = 0;
    for (uint32_t i = 1; i <= count; i++) {
        operands |= (uint32_t)(context->operands[i].mode == GAGE_MODE_IN_ERROR) << i;
    }
    return operands;
}

/* Only sums and differences stay relocatable. Anything else takes an address by its offset, and
 * sets *lost. */
Value gage_evaluate(const GageFormula *formula, const GageContext *context, bool *lost);

/* Only the number of that. */
int64_t gage_compute(const GageFormula *formula, const GageContext *context);

/* Whether the operand `tested` passes. If it does not, a TEST2 leaves its message. */
bool gage_passes(const GageTest *test, GageContext *context, const char **message);

/* These two keep what the linker can finish: sums of addresses, and then parts of those. They fail
 * on anything else. */
bool gage_combine(GageQuantity *left, GageOperation operation, const GageQuantity *right);
bool gage_reduce(const GageFormula *formula, const GageContext *context, GageQuantity *result);

/* That part of a number. */
int64_t gage_part_of(GagePart part, int64_t number);

/* The n of 2 to the n, or else -1. */
int gage_exponent(uint64_t number);

/* The arithmetic of formulas and of operands. It wraps, and a division by zero gives zero. */
int64_t gage_calculate(GageOperation operation, int64_t left, int64_t right);

#endif
