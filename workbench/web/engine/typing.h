/* The keys of the page's terminals. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_TYPING_H
#define ISERE_WORKBENCH_WEB_ENGINE_TYPING_H

#include "workbench/web/engine/stage.h"

/* A key that is "pressed" goes to a teletype at once. Any other text is held until the guest is
 * ready for it, as that of a pipe is. */
Handler typing_type;

/* The unit's, and its index; or NULL. */
const Keyboard *typing_keyboard(const Unit *unit, size_t *index);

#endif
