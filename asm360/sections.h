/* The bases that addresses are relative to (sections and external names), the location counter,
 * and the way of text and relocations into the object. */
#ifndef ISERE_ASM360_SECTIONS_H
#define ISERE_ASM360_SECTIONS_H

#include "asm360/expression.h"
#include "lib/base/table.h"
#include "lib/object/object.h"

enum {
    HALFWORD = 2,
    FULLWORD = 4,
    DOUBLEWORD = 8,
};

typedef enum BaseKind {
    BASE_CONTROL,
    BASE_COMMON,
    BASE_DUMMY,
    BASE_EXTERNAL,
    BASE_WEAK,
} BaseKind;

typedef struct Base {
    const char *name;
    BaseKind kind;
    uint16_t id;       /* in values */
    uint32_t origin;   /* the assembled address; known in the final pass */
    uint32_t location; /* the counter, from the origin */
    uint32_t highest;  /* that the counter has been */
    int32_t
        index; /* among the object's sections, symbols or pseudo-registers; or OBJECT_NO_SECTION */
    uint32_t pseudo_alignment; /* not 0 for a dummy section that is external */
} Base;

typedef struct Sections {
    VECTOR(Base *) bases;
    Table externals;
    VECTOR(Span) offset_names; /* in Q constants */
    Base *unnamed[BASE_DUMMY + 1];
    Base *current; /* NULL until a statement of this pass needs one */
    Base *first;   /* control section; likewise */
    uint32_t start;
    bool overflowed;
    size_t text_size;
    size_t relocation_count;
} Sections;

/* Starts or resumes the section that the statement names. */
void sections_enter(Assembly *assembly, BaseKind kind);

/* Goes to the end of the first control section. */
void sections_resume_first(Assembly *assembly);

/* In the final pass: the control section of this name, which is empty for private code; or NULL. */
Section *sections_find_control(const Assembly *assembly, Span name);

/* Finds or adds an external name. NULL after an error. */
const Base *sections_external(Assembly *assembly, Span name, BaseKind kind);

bool sections_check_external_name(Assembly *assembly, Span name);

Base *sections_start_private_code(Assembly *assembly);

/* It starts private code if no section has been started. */
Value sections_here(Assembly *assembly);

/* Sets the location counter. Fails if it would pass the end of storage. */
bool sections_move(Assembly *assembly, uint64_t location);

/* With `fill`, the bytes that are skipped become zeros. */
void sections_align(Assembly *assembly, uint32_t boundary, bool fill);

/* Stores the statement's text at a location that the counter has passed. */
void sections_store(Assembly *assembly, uint32_t location, const uint8_t *bytes, size_t size,
                    LineKind kind);

/* Gives the statement the storage that it reserves. */
void sections_note_space(Assembly *assembly, uint32_t location, uint32_t size);

/* Stores text at the location counter, and moves that over it. */
void sections_emit(Assembly *assembly, const uint8_t *bytes, size_t size, LineKind kind);

/* Has the `size` bytes at `location`, which hold the expression's value, relocated. */
bool sections_relocate(Assembly *assembly, uint32_t location, uint32_t size,
                       const Expression *expression, RelocationKind kind);

/* Has the linker fill the `size` bytes at the location counter. */
void sections_add_pseudo_field(Assembly *assembly, uint32_t size, int32_t target);

/* The same for a Q constant, which makes the dummy section that it names external. */
bool sections_take_offset(Assembly *assembly, Span name, uint32_t size);

/* Between the passes: gives the sections their addresses, and puts them into the object. */
void sections_lay_out(Assembly *assembly);

/* The value as assembled, with its sections' origins. */
int64_t sections_address(const Sections *sections, const Value *value);

/* The base of a simply relocatable value, else NULL. */
const Base *sections_base_of(const Sections *sections, const Value *value);

static inline bool sections_is_external(const Base *base) {
    return base->kind == BASE_EXTERNAL || base->kind == BASE_WEAK;
}

static inline uint64_t sections_round_up(uint64_t number, uint32_t boundary) {
    return (number + boundary - 1) & ~(uint64_t)(boundary - 1);
}

#endif
