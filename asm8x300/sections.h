/* Sections and external names, the location counter, and the way of words into the object. */
#ifndef ISERE_ASM8X300_SECTIONS_H
#define ISERE_ASM8X300_SECTIONS_H

#include "asm8x300/assembly.h"

/* Starts in an unnamed section. */
void x300_sections_start_pass(Assembly *assembly);

void x300_sections_enter(Assembly *assembly, Span name, bool absolute);

/* The base for an external name, or 0 after an error. */
uint16_t x300_sections_external(Assembly *assembly, Span name, bool weak);

Base *x300_sections_current(const Assembly *assembly);
Value x300_sections_here(const Assembly *assembly);

/* As formulas see them: the current section's number, and the mode and section of a value. */
uint32_t x300_sections_number(const Assembly *assembly);
void x300_sections_classify(const Assembly *assembly, GageOperand *operand);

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
