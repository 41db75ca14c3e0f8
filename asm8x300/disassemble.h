/* From an image to source text that assembles back to it. Each instruction is assembled as it is
 * found, and words that none gives become data. */
#ifndef ISERE_ASM8X300_DISASSEMBLE_H
#define ISERE_ASM8X300_DISASSEMBLE_H

#include "lib/isa/gage.h"
#include "lib/tool/assembler.h"

/* The image has the target's stored words, perhaps with an extension. `target` is as for
 * x300_passes_run. Fails, with a message, if the text does not come back. */
bool disassemble_image(const Tool *tool, const Gage *gage, const char *target, const Object *image,
                       Buffer *text);

#endif
