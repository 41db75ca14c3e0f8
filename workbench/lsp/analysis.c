#include "workbench/lsp/analysis.h"

#include "asm8x300/asm8x300.h"
#include "lib/base/path.h"
#include "workbench/launch/jcl.h"
#include "workbench/launch/language.h"

/* A table of files that notes what is asked of another. */
typedef struct Watcher {
    FileTable table;
    const FileTable *under;
    Query *query;
    Analysis *analysis;
} Watcher;

/* What the assemblers' functions share. */
typedef struct Attempt {
    Job job;
    Analysis *analysis;
    Index *index;  /* or NULL */
    Source source; /* with no lines if it cannot be read */
    bool fragment;
} Attempt;

static void note(const Watcher *watcher, const char *path) {
    table_set(&watcher->analysis->read, span_of(query_file(watcher->query, path)->path),
              watcher->analysis);
}

static int read_file(void *owner, const char *path, Buffer *contents) {
    const Watcher *watcher = owner;
    note(watcher, path);
    return file_table_read(watcher->under, path, contents);
}

static FileKind kind_of(void *owner, const char *path) {
    const Watcher *watcher = owner;
    const FileKind kind = file_table_kind(watcher->under, path);
    if (kind == FILE_MISSING) {
        note(watcher, path);
    }
    return kind;
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    return file_table_list(((const Watcher *)owner)->under, arena, folder, paths);
}

static bool has_extension(const char *path, const char *const *extensions) {
    while (*extensions != NULL &&
           !span_equals_any_case(span_of(path_extension(path)), *extensions)) {
        extensions++;
    }
    return *extensions != NULL;
}

static SourceLanguage language_of(const Query *query, const Attempt *attempt) {
    static const SourceLanguage languages[ARCHITECTURE_COUNT] = {
        [ARCHITECTURE_S360] = LANGUAGE_S360,
        [ARCHITECTURE_PDP8] = LANGUAGE_PAL,
        [ARCHITECTURE_8X300] = LANGUAGE_OF_TARGET,
    };
    const Analysis *analysis = attempt->analysis;
    const Document *document = documents_find(query->documents, analysis->root);
    if (has_extension(analysis->root, (const char *const[]){"gage", NULL})) {
        return LANGUAGE_GAGE;
    }
    if (analysis->settings.language != LANGUAGE_UNKNOWN) {
        return analysis->settings.language;
    }
    if (document != NULL && document->language != LANGUAGE_UNKNOWN) {
        return document->language;
    }
    if (language_is_named_for_pdp8(analysis->root)) {
        return LANGUAGE_PAL;
    }
    const Architecture guess = jcl_recognise(&attempt->source)
                                   ? ARCHITECTURE_S360
                                   : language_guess(query->arena, &attempt->source).architecture;
    return guess == ARCHITECTURE_UNKNOWN && analysis->settings.target != NULL ? LANGUAGE_OF_TARGET
                                                                              : languages[guess];
}

static bool is_library(const Source *source) {
    return source->lines.count > 0 && strncmp(source->lines.items[0].text, "./", 2) == 0;
}

static bool ends_with_macro(Arena *arena, const Source *source) {
    for (size_t i = source->lines.count; i > 0; i--) {
        const char *line = arena_copy_upper(arena, source_line_span(&source->lines.items[i - 1]));
        const char *operation = line + strcspn(line, " \t");
        operation += strspn(operation, " \t");
        if (line[0] != '*' && strncmp(line, ".*", 2) != 0 && operation[0] != '\0') {
            return span_equals((Span){operation, strcspn(operation, " \t")}, "MEND");
        }
    }
    return false;
}

/* A file that only makes sense within another. */
static bool is_fragment(const Attempt *attempt) {
    static const char *const members[] = {"mac", "macro", "cpy", "copy", NULL};
    const Analysis *analysis = attempt->analysis;
    const bool is_member = has_extension(analysis->root, members) || is_library(&attempt->source) ||
                           ends_with_macro(attempt->job.arena, &attempt->source);
    return analysis->settings.program.count == 0 &&
           (has_extension(analysis->root, (const char *const[]){"inc", NULL}) ||
            (is_member &&
             (analysis->language == LANGUAGE_S360 || analysis->language == LANGUAGE_UNKNOWN)));
}

static void assemble_s360(Attempt *attempt) {
    Asm360Options options;
    Product product;
    Jcl jcl = {0};
    source_options_for_s360(&attempt->job, &attempt->analysis->settings, &options);
    options.index = attempt->index;
    options.fragment = attempt->fragment;
    if (!jcl_recognise(&attempt->source)) {
        asm360_assemble(&attempt->job, attempt->analysis->root, &options, &product);
    } else if (jcl_read(&jcl, &attempt->job, &attempt->source)) {
        for (size_t i = 0; i < jcl.programs.count; i++) {
            options.first_line = jcl.programs.items[i].first;
            options.end_line = jcl.programs.items[i].end;
            asm360_assemble(&attempt->job, attempt->analysis->root, &options, &product);
        }
    }
}

/* A program's sources are read as one, less those that are for another machine. */
static void assemble_pdp8(Attempt *attempt) {
    Analysis *analysis = attempt->analysis;
    const Paths *program = &analysis->settings.program;
    Asmpdp8Options options = analysis->settings.pdp8;
    Paths paths = {0};
    Product product;
    for (size_t i = 0; i < program->count; i++) {
        if (strcmp(path_extension(program->items[i]), path_extension(analysis->root)) == 0) {
            VECTOR_PUSH(attempt->job.arena, &paths, program->items[i]);
        }
    }
    if (paths.count == 0) {
        VECTOR_PUSH(attempt->job.arena, &paths, analysis->root);
    }
    options.index = attempt->index;
    const Dialect dialect = options.dialect != DIALECT_OF_SOURCE
                                ? options.dialect
                                : asmpdp8_dialect_of(&attempt->source);
    if (analysis->language == LANGUAGE_ASSPDP || dialect == DIALECT_ASSPDP) {
        analysis->language = LANGUAGE_ASSPDP;
        options.dialect = DIALECT_ASSPDP;
    }
    asmpdp8_assemble(&attempt->job, paths.items, paths.count, &options, &product);
}

static void assemble_for_target(Attempt *attempt) {
    const SourceOptions *settings = &attempt->analysis->settings;
    const Asm8x300Options options = {.target = settings->target,
                                     .folders = settings->libraries,
                                     .definitions = settings->definitions,
                                     .index = attempt->index};
    Product product;
    asm8x300_assemble(&attempt->job, attempt->analysis->root, &options, &product);
}

static void read_description(Attempt *attempt) {
    asm8x300_check_description(&attempt->job, attempt->analysis->root, attempt->index);
}

static void give_up(Attempt *attempt) {
    diag_note(attempt->job.diag, place_of_file(attempt->analysis->root),
              "this does not tell which machine it is for; a line 'language' in " PROJECT_FILE_NAME
              " can");
}

/* Only asm360 knows what to pass over in a fragment, and it does not know a library's controls. A
 * text that is still blank is no mistake. */
static void assemble(const Query *query, Attempt *attempt) {
    static void (*const assemblers[])(Attempt *) = {
        [LANGUAGE_UNKNOWN] = give_up,
        [LANGUAGE_S360] = assemble_s360,
        [LANGUAGE_PAL] = assemble_pdp8,
        [LANGUAGE_ASSPDP] = assemble_pdp8,
        [LANGUAGE_OF_TARGET] = assemble_for_target,
        [LANGUAGE_GAGE] = read_description,
    };
    Analysis *analysis = attempt->analysis;
    Diagnostics unheard = diag_make(query->arena, NULL, NULL);
    const bool blank =
        !source_read_in_page(&attempt->source, query->arena, &unheard, attempt->job.files,
                             attempt->job.code_page, analysis->root);
    attempt->source.lines.count = blank ? 0 : attempt->source.lines.count;
    analysis->language = language_of(query, attempt);
    attempt->fragment = is_fragment(attempt);
    const size_t earlier = analysis->list.messages.count;
    assemblers[analysis->language](attempt);
    if (blank || (attempt->fragment &&
                  (analysis->language != LANGUAGE_S360 || is_library(&attempt->source)))) {
        analysis->list.messages.count = earlier;
    }
}

Analysis *analysis_run(Query *query, const FileTable *files, const char *root, bool indexed) {
    Analysis *analysis = ARENA_NEW(query->arena, Analysis);
    analysis->root = query_file(query, root)->path;
    analysis->diag = diag_list_start(&analysis->list, query->arena);
    analysis->read = table_make(query->arena);
    analysis->index.arena = query->arena;
    Watcher watcher = {
        {&watcher, read_file, kind_of, list_folder, files->charset}, files, query, analysis};
    Attempt attempt = {query->job, analysis, indexed ? &analysis->index : NULL, .fragment = false};
    attempt.job.diag = &analysis->diag;
    attempt.job.files = &watcher.table;
    if (strcmp(path_base_name(root), PROJECT_FILE_NAME) == 0) {
        project_check(&attempt.job, analysis->root);
    } else {
        project_settings(&attempt.job, analysis->root, &analysis->settings);
        assemble(query, &attempt);
    }
    return analysis;
}

static const Analysis *analysis_of_root(Query *query, const char *root) {
    Analysis *analysis = table_find(&query->analyses, span_of(root));
    if (analysis == NULL) {
        analysis = analysis_run(query, query->job.files, root, false);
        table_set(&query->analyses, span_of(analysis->root), analysis);
    }
    return analysis;
}

/* A description is read by its sources, but is no part of them; nor is a project file. */
static const Analysis *try_root(Query *query, const char *root, const Document *document) {
    if (root == NULL || strcmp(root, document->path) == 0 ||
        strcmp(path_base_name(document->path), PROJECT_FILE_NAME) == 0 ||
        has_extension(document->path, (const char *const[]){"gage", NULL})) {
        return NULL;
    }
    const Analysis *analysis = analysis_of_root(query, root);
    return table_find(&analysis->read, span_of(document->path)) != NULL &&
                   (document->language != LANGUAGE_GAGE || analysis->language == LANGUAGE_GAGE)
               ? analysis
               : NULL;
}

/* The project's programs are tried only when the document is new, or all have been touched. */
const Analysis *analysis_of_document(Query *query, const Document *document) {
    const Analysis *found = try_root(query, json_string_value(document->root), document);
    for (size_t i = 0; found == NULL && i < query->documents->open.count; i++) {
        const Document *other = query->documents->open.items[i];
        if (json_object_get(other->read, document->path) != NULL) {
            found = try_root(query, json_string_value(other->root), document);
        }
    }
    if (found != NULL) {
        return found;
    }
    const Analysis *own = analysis_of_root(query, document->path);
    const Paths *sources = &own->settings.sources;
    const bool searches = document->root == NULL && own->settings.program.count == 0;
    for (size_t i = 0; searches && found == NULL && i < sources->count; i++) {
        found = try_root(query, sources->items[i], document);
    }
    return found != NULL ? found : own;
}

Analysis *analysis_for_request(Query *query) {
    const char *root = json_string_value(query->document->root);
    return analysis_run(query, query->job.files, root != NULL ? root : query->document->path, true);
}

static void add_root(Table *seen, Roots *roots, const char *root) {
    if (root != NULL && table_find(seen, span_of(root)) == NULL) {
        table_set(seen, span_of(root), roots);
        VECTOR_PUSH(seen->arena, roots, root);
    }
}

Roots analysis_other_roots(const Query *query, const Analysis *analysis) {
    Table seen = table_make(query->arena);
    Roots roots = {0};
    table_set(&seen, span_of(analysis->root), &roots);
    for (size_t i = 0; i < query->documents->open.count; i++) {
        add_root(&seen, &roots, json_string_value(query->documents->open.items[i]->root));
    }
    for (size_t i = 0; i < analysis->settings.sources.count; i++) {
        add_root(&seen, &roots, analysis->settings.sources.items[i]);
    }
    return roots;
}
