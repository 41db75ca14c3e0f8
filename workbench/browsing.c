#include "workbench/browsing.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/path.h"

#ifdef __APPLE__
#define DESKTOP_OPENER "open"
#else
#define DESKTOP_OPENER "xdg-open"
#endif

extern char **environ;

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value != NULL && value[0] != '\0';
}

/* NULL where there is no desktop, or where a script wants the path. */
static const char *opener(void) {
    if (isatty(STDOUT_FILENO) == 0) {
        return NULL;
    }
    if (is_set("BROWSER")) {
        return getenv("BROWSER");
    }
    return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || strcmp(DESKTOP_OPENER, "open") == 0
               ? DESKTOP_OPENER
               : NULL;
}

/* A build has it beside its `share`, and an installation within. */
static const char *find_page(const Tool *tool) {
    const char *installed = job_data_path(tool->job, "web/isere.html");
    const char *built = path_resolve(tool->arena, tool->job->data_folder, "../../web/isere.html");
    return file_is_regular(installed) ? installed : file_is_regular(built) ? built : NULL;
}

ExitStatus browsing_run(const Tool *tool, const Paths *operands) {
    if (operands->count > 0 || tool->arguments.options.count > 0) {
        return tool_usage_error(tool, "web takes no files or options: drop your files on the page");
    }
    const char *page = find_page(tool);
    const char *program = opener();
    if (page == NULL) {
        diag_error(tool->diag, (Place){0},
                   "the page has not been built; 'make setup-web web' builds it, and 'make "
                   "install' then installs it");
        return EXIT_FAILED;
    }
    tool_write(tool, "-", span_of(arena_printf(tool->arena, "%s\n", page)));
    if (program != NULL) {
        char *const words[] = {arena_printf(tool->arena, "%s", program),
                               arena_printf(tool->arena, "%s", page), NULL};
        const int error = posix_spawnp(&(pid_t){0}, program, NULL, NULL, words, environ);
        if (error != 0) {
            diag_warning(tool->diag, (Place){0}, "cannot start %s: %s; open that file in a browser",
                         program, strerror(error));
        }
    }
    return EXIT_DONE;
}
