/* The character that may be the true cause of a message, as the eye cannot tell it from the one
 * that the language wants. */
#ifndef ISERE_TEXT_SUSPECT_H
#define ISERE_TEXT_SUSPECT_H

#include "lib/base/span.h"

/* `part` is what the message points at in the line. The result is empty if there is none. */
Span suspect_find(Span line, Span part);

/* For a name, which may be the cause of a message on another line. Each is empty if there is none.
 */
Span suspect_first_lookalike(Span text);
Span suspect_first_unseen(Span text);

#endif
