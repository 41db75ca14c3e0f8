/* What the commands that punch a deck share. */

#include "lib/base/path.h"
#include "lib/object/image.h"
#include "loader/commands.h"

bool files_read_modules(const Tool *tool, const Files *files, ObjectList *modules) {
    for (size_t i = 0; i < files->count; i++) {
        format_read_file(modules, tool->job, files->paths[i], files->format, ARCHITECTURE_S360);
    }
    for (size_t i = 0; i < modules->count; i++) {
        modules->items[i] = image_adopt(modules->items[i], ARCHITECTURE_S360, tool->diag);
    }
    return tool->diag->errors == 0;
}

const char *files_output_path(const Tool *tool, const Files *files, const char *extension) {
    const char *path = options_value(&tool->arguments, "output");
    if (path != NULL) {
        return path;
    }
    return path_is_standard(files->paths[0])
               ? "-"
               : path_with_extension(tool->arena, files->paths[0], extension);
}
