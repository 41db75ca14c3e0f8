/* From an image to source text that assembles back to it. Each instruction is assembled as it is
 * found, and words that none gives become data. */
#ifndef ISERE_ASM8X300_DISASSEMBLE_H
#define ISERE_ASM8X300_DISASSEMBLE_H

#include "lib/isa/gage.h"
#include "lib/object/object.h"

/* The image has the target's stored words, perhaps with an extension. `target` is its name if it is
 * built in, and else NULL. Fails, with a message, if the text does not come back. */
bool disassemble_image(const Job *common, const Gage *gage, const char *target, const Object *image,
                       Buffer *text);

#endif
