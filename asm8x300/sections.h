/* Sections and external names, the location counter, and the way of words into the object. */
#ifndef ISERE_ASM8X300_SECTIONS_H
#define ISERE_ASM8X300_SECTIONS_H

#include "asm8x300/assembly.h"

/* Starts in an unnamed section. */
void x300_sections_start_pass(Assembly *assembly);

void x300_sections_enter(Assembly *assembly, Span name, bool absolute);

/* The base for an external name, or 0 after an error. */
uint16_t x300_sections_external(Assembly *assembly, Span name, bool weak);

static inline Base *x300_sections_current(const Assembly *assembly) {
    return assembly->bases.items[assembly->section];
}

static inline Value x300_sections_here(const Assembly *assembly) {
    const Base *base = x300_sections_current(assembly);
    return base->absolute ? value_absolute(base->location)
                          : value_relative((uint16_t)assembly->section, base->location);
}

/* As formulas see them: the current section's number, and the mode and section of a value. */
static inline uint32_t x300_sections_number(const Assembly *assembly) {
    return x300_sections_current(assembly)->absolute ? 0 : assembly->section + 1;
}

static inline void x300_sections_classify(const Assembly *assembly, GageOperand *operand) {
    operand->mode = GAGE_MODE_ABSOLUTE;
    operand->section = 0;
    if (!value_is_absolute(&operand->value)) {
        const uint16_t base = operand->value.terms[0].base;
        operand->section = base + 1U;
        operand->mode =
            assembly->bases.items[base]->external ? GAGE_MODE_EXTERNAL : GAGE_MODE_RELOCATABLE;
    }
}

/* Sets the location counter. Fails if it would leave the storage. */
bool x300_sections_move(Assembly *assembly, int64_t location, Span text);

/* The same, for ORG. */
void x300_sections_start_stretch(Assembly *assembly, int64_t location, Span text);

/* For words that the final pass is to emit: an early one only moves on. Fails if they do not fit.
 */
bool x300_sections_take_room(Assembly *assembly, int64_t count);

/* Stores a word at the location counter, lists it, and moves on. Only one that is `checked` reports
 * that its place is taken or is not there. */
void x300_sections_emit(Assembly *assembly, uint64_t word, char mark, bool checked);

/* Gives the line the words from the location counter on, which it reserves. */
void x300_sections_note_space(const Assembly *assembly, uint32_t count);

/* `relocation` lacks its target, and its offset counts from the location counter. */
void x300_sections_relocate(const Assembly *assembly, Relocation relocation, const ValueTerm *term);

/* Before and after the final pass. */
void x300_sections_create(Assembly *assembly);
void x300_sections_finish(const Assembly *assembly);

#endif
