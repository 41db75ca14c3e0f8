#include "linker/library.h"

#include <string.h>

#include "lib/base/table.h"
#include "lib/format/format.h"

/* A folder may hold listings and sources too, so only its objects are read. */
static void read_library(const Job *job, const char *path, ObjectList *members) {
    Paths files = {0};
    if (file_table_kind(job->files, path) != FILE_FOLDER) {
        format_read_file(members, job, path, NULL, ARCHITECTURE_UNKNOWN);
        return;
    }
    const int error = file_table_list(job->files, job->arena, path, &files);
    if (error != 0) {
        diag_error(job->diag, place_of_file(path), "cannot read the folder: %s", strerror(error));
    }
    for (size_t i = 0; i < files.count; i++) {
        const Format *format = format_for_extension(files.items[i], ARCHITECTURE_UNKNOWN);
        if (format != NULL && format->relocatable) {
            format_read_file(members, job, files.items[i], NULL, ARCHITECTURE_UNKNOWN);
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

bool library_resolve(const Job *job, const Paths *libraries, ObjectList *modules, Paths *files) {
    Search search = {table_make(job->arena), table_make(job->arena), modules};
    ObjectList members = {0};
    const size_t earlier_errors = job->diag->errors;
    for (size_t i = 0; i < libraries->count; i++) {
        read_library(job, libraries->items[i], &members);
    }
    /* A program that was linked into the library's folder is no member of it. */
    for (size_t i = 0; i < members.count; i++) {
        if (!members.items[i]->linked &&
            members.items[i]->architecture == modules->items[0]->architecture) {
            note_definitions(&search.offered, members.items[i]);
            VECTOR_PUSH(job->arena, files, members.items[i]->origin);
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
    return job->diag->errors == earlier_errors;
}
