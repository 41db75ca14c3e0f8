#include "workbench/web/engine/programs.h"

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
} programs[] = {
    {"asm360", asm360_main},     {"asmpdp8", asmpdp8_main},   {"asm8x300", asm8x300_main},
    {"isere-link", linker_main}, {"isere-load", loader_main},
};

json_t *programs_run(Stage *stage, const json_t *request) {
    const Paths words = stage_words(&stage->scratch, request);
    for (size_t i = 0; words.count > 0 && i < COUNT_OF(programs); i++) {
        if (strcmp(words.items[0], programs[i].name) == 0) {
            words.items[0] = arena_printf(&stage->scratch, PROGRAMS_FOLDER "%s", programs[i].name);
            stage_forget_fault(stage);
            const int status = programs[i].run((int)words.count, (char **)words.items);
            if (status != EXIT_DONE) {
                stage->fault = json_pack(
                    "{so si}", "text",
                    json_sprintf("%s has failed; the Monitor has its messages", programs[i].name),
                    "line", 0);
            }
            return json_integer(status);
        }
    }
    return NULL;
}
