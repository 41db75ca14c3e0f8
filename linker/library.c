#include "linker/library.h"

#include <string.h>

#include "lib/base/table.h"
#include "lib/format/format.h"
#include "lib/tool/file.h"

/* A folder may hold listings and sources too, so only its objects are read. */
static void read_library(const Tool *tool, const char *path, ObjectList *members) {
    Paths files = {0};
    if (!file_is_directory(path)) {
        format_read_file(members, tool->job, path, NULL, ARCHITECTURE_UNKNOWN);
        return;
    }
    const int error = file_list(tool->arena, path, &files);
    if (error != 0) {
        diag_error(tool->diag, place_of_file(path), "cannot read the folder: %s", strerror(error));
    }
    for (size_t i = 0; i < files.count; i++) {
        const Format *format = format_for_extension(files.items[i], ARCHITECTURE_UNKNOWN);
        if (format != NULL && format->relocatable) {
            format_read_file(members, tool->job, files.items[i], NULL, ARCHITECTURE_UNKNOWN);
        }
    }
}

static void note_name(Table *definers, const char *name, Object *module) {
    if (name[0] != '\0' && table_find(definers, span_of(name)) == NULL) {
        table_set(definers, span_of(name), module);
    }
}

static void note_definitions(Table *definers, Object *module) {
    for (size_t i = 0; i < module->sections.count && module->architecture == ARCHITECTURE_S360;
         i++) {
        if (module->sections.items[i]->kind != SECTION_COMMON) {
            note_name(definers, module->sections.items[i]->name, module);
        }
    }
    for (size_t i = 0; i < module->symbols.count; i++) {
        if (module->symbols.items[i].binding == SYMBOL_GLOBAL) {
            note_name(definers, module->symbols.items[i].name, module);
        }
    }
}

typedef struct Search {
    Table offered;
    Table defined;
    ObjectList *modules;
} Search;

static void call_for(Search *search, const char *name) {
    Object *member = table_find(&search->offered, span_of(name));
    if (member != NULL && table_find(&search->defined, span_of(name)) == NULL) {
        note_definitions(&search->defined, member);
        VECTOR_PUSH(member->arena, search->modules, member);
    }
}

bool library_resolve(const Tool *tool, ObjectList *modules, Paths *files) {
    Search search = {table_make(tool->arena), table_make(tool->arena), modules};
    ObjectList members = {0};
    for (size_t i = 0; i < tool->arguments.options.count; i++) {
        const GivenOption *given = &tool->arguments.options.items[i];
        if (given->option->letter == 'L') {
            read_library(tool, given->value, &members);
        }
    }
    /* A program that was linked into the library's folder is no member of it. */
    for (size_t i = 0; i < members.count; i++) {
        if (!members.items[i]->linked &&
            members.items[i]->architecture == modules->items[0]->architecture) {
            note_definitions(&search.offered, members.items[i]);
            VECTOR_PUSH(tool->arena, files, members.items[i]->origin);
        }
    }
    for (size_t i = 0; i < modules->count; i++) {
        note_definitions(&search.defined, modules->items[i]);
    }
    for (size_t i = 0; i < modules->count; i++) {
        const Object *module = modules->items[i];
        for (size_t j = 0; j < module->symbols.count; j++) {
            if (module->symbols.items[j].binding == SYMBOL_EXTERNAL) {
                call_for(&search, module->symbols.items[j].name);
            }
        }
    }
    return tool->diag->errors == 0;
}
