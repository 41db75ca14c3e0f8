/* The members of a JSON message, by type. A path is names with dots between them, as in
 * "range.start.line". A member that is missing, or of another type, gives the fallback, and so does
 * a NULL object. What is returned belongs to the object. */
#ifndef ISERE_WORKBENCH_PROTOCOL_MEMBER_H
#define ISERE_WORKBENCH_PROTOCOL_MEMBER_H

#include <jansson.h>

#include "lib/base/buffer.h"

/* Of any type, or NULL. */
json_t *member_find(const json_t *object, const char *path);

/* A string with a NUL in it counts as another type. */
const char *member_text(const json_t *object, const char *path, const char *fallback);

/* Any string. */
bool member_span(const json_t *object, const char *path, Span *text);

bool member_flag(const json_t *object, const char *path, bool fallback);

/* Fails, leaving the number alone, unless it is a whole one from `least` to `most`. */
bool member_integer(const json_t *object, const char *path, int64_t least, int64_t most,
                    int64_t *number);

/* A new string, of UTF-8 in which any stray byte is read as Latin-1, where json_string would fail.
 */
json_t *member_make_text(Arena *scratch, Span text);

/* A new string, of the suite's inner text (lib/text/latin1.h). */
json_t *member_make_latin1(Arena *scratch, Span text);

#endif
