/* Between an editor's URIs and the paths of a table of files. */
#ifndef ISERE_WORKBENCH_LSP_URI_H
#define ISERE_WORKBENCH_LSP_URI_H

#include "lib/base/arena.h"

/* Always from the root. A text that is no local file, such as untitled:1, gets a folder named
 * after its scheme. */
const char *uri_to_path(Arena *arena, const char *uri);

const char *uri_from_path(Arena *arena, const char *path);

#endif
