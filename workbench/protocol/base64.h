/* Bytes as the base 64 text of RFC 4648, in which JSON carries them. */
#ifndef ISERE_WORKBENCH_PROTOCOL_BASE64_H
#define ISERE_WORKBENCH_PROTOCOL_BASE64_H

#include "lib/base/buffer.h"

void base64_append(Buffer *text, Span bytes);

/* The padding may be left out. */
bool base64_decode(Buffer *bytes, Span text);

#endif
