#include "workbench/lsp/findings.h"

#include "lib/base/path.h"
#include "lib/text/latin1.h"
#include "lib/text/unicode.h"
#include "workbench/lsp/analysis.h"

enum {
    INCLUSION_DEPTH_LIMIT = 100,
};

/* An error or a warning, and the notes that follow it. */
typedef struct Finding {
    const Diagnostic *first;
    size_t count;
} Finding;

typedef struct Gathering {
    Query *query;
    const Analysis *analysis;
    const Analysis *indexed; /* the same again; NULL until it is needed */
    json_t *findings;
} Gathering;

/* A definition from the project file has no line. */
static bool has_file(Place place) {
    return place.file != NULL && place.file[0] == '/';
}

static void append_message(Buffer *text, const char *message) {
    if (unicode_is_utf8(span_of(message))) {
        buffer_append_text(text, message);
    } else {
        latin1_to_utf8(text, span_of(message));
    }
}

/* The assemblers' advice is for a command line. */
static void append_search(Buffer *text, const Analysis *analysis) {
    const SourceOptions *settings = &analysis->settings;
    buffer_append_text(text, settings->libraries.count == 0 ? "\nno library was searched"
                                                            : "\nit was sought in ");
    for (size_t i = 0; i < settings->libraries.count; i++) {
        buffer_printf(text, "%s%s", i == 0 ? "" : ", ", settings->libraries.items[i]);
    }
    if (settings->file != NULL) {
        buffer_printf(text, "; here a line 'library' in %s stands for -I", settings->file);
    } else {
        buffer_printf(text,
                      ", as there is no " PROJECT_FILE_NAME " in %s or above; a line 'library' in "
                      "one stands for -I",
                      path_directory(text->arena, analysis->root));
    }
}

static json_t *related(Query *query, Place place, const char *text) {
    return json_pack("{soso}", "location", query_location(query, query_locate(query, place)),
                     "message", query_string(query, span_of(text)));
}

/* With `elsewhere`, it is shown away from its own place. */
static void add(const Gathering *gathering, Finding finding, Stretch at, bool elsewhere) {
    static const int severities[] = {
        [SEVERITY_ERROR] = 1, [SEVERITY_WARNING] = 2, [SEVERITY_NOTE] = 3};
    Query *query = gathering->query;
    const Diagnostic *first = finding.first;
    Buffer text = buffer_make(query->arena);
    json_t *notes = json_array();
    if (elsewhere) {
        buffer_printf(&text, first->place.number == 0 ? "%s: " : "%s:%u: ",
                      path_base_name(first->place.file), first->place.number);
        if (first->place.column > 0 &&
            strcmp(path_base_name(first->place.file), PROJECT_FILE_NAME) == 0) {
            buffer_printf(&text,
                          "'%.*s': ", SPAN_PRINTF(stretch_span(query_locate(query, first->place))));
        }
        json_array_append_new(notes, related(query, first->place, first->text));
    }
    append_message(&text, first->text);
    for (const Diagnostic *note = first + 1; note < first + finding.count; note++) {
        if (has_file(note->place) && note->place.number > 0) {
            json_array_append_new(notes, related(query, note->place, note->text));
        } else {
            buffer_append_byte(&text, '\n');
            append_message(&text, note->text);
        }
    }
    if (strstr(first->text, " -I") != NULL) {
        append_search(&text, gathering->analysis);
    }
    if (json_object_get(gathering->findings, at.text->path) == NULL) {
        json_object_set_new_nocheck(gathering->findings, at.text->path, json_array());
    }
    json_array_append_new(json_object_get(gathering->findings, at.text->path),
                          json_pack("{sosisssoso}", "range", stretch_range(at, at), "severity",
                                    severities[first->severity], "source", "isere", "message",
                                    query_string(query, buffer_span(&text)), "relatedInformation",
                                    notes));
}

/* The statement that includes the file, or nowhere. */
static Place find_inclusion(Gathering *gathering, Place inside) {
    Query *query = gathering->query;
    if (gathering->indexed == NULL) {
        gathering->indexed = analysis_run(query, query->job.files, gathering->analysis->root, true);
    }
    const Index *index = &gathering->indexed->index;
    const IndexMention *best = NULL;
    for (size_t i = 0; i < index->mentions.count; i++) {
        const IndexMention *mention = &index->mentions.items[i];
        const Place start = mention->name->place;
        if ((mention->name->kind == INDEX_FILE || mention->name->kind == INDEX_MACRO) &&
            start.file != NULL && !mention->defines && start.number <= MAXIMUM(inside.number, 1) &&
            (best == NULL || start.number > best->name->place.number) &&
            query_file(query, start.file) == query_file(query, inside.file) &&
            query_file(query, mention->place.file) != query_file(query, inside.file)) {
            best = mention;
        }
    }
    const Place nowhere = {0};
    return best == NULL ? nowhere : best->place;
}

/* Where the root leads to a message in another file: its call, its COPY, or else its first line. */
static Place find_cause(Gathering *gathering, Finding finding) {
    Query *query = gathering->query;
    const Text *root = query_file(query, gathering->analysis->root);
    Place place = finding.first->place;
    for (size_t i = 1; i < finding.count; i++) {
        const Diagnostic *note = &finding.first[i];
        place = has_file(note->place) && strstr(note->text, "called here") != NULL ? note->place
                                                                                   : place;
    }
    for (size_t depth = 0; depth < INCLUSION_DEPTH_LIMIT && has_file(place); depth++) {
        if (query_file(query, place.file) == root) {
            return place;
        }
        place = find_inclusion(gathering, place);
    }
    return place_of_file(root->path);
}

/* The sources of a PDP-8 program are equals, and none includes another. */
static bool is_companion(const Analysis *analysis, const char *path) {
    bool found = false;
    for (size_t i = 0; i < analysis->settings.program.count; i++) {
        found |= strcmp(analysis->settings.program.items[i], path) == 0;
    }
    return found;
}

static void gather(Gathering *gathering, Finding finding) {
    Query *query = gathering->query;
    const Analysis *analysis = gathering->analysis;
    const Place place =
        has_file(finding.first->place) ? finding.first->place : place_of_file(analysis->root);
    const Stretch at = query_locate(query, place);
    const bool is_own = at.text == query_file(query, analysis->root);
    if (is_own || (!query_is_of_suite(query, at.text) &&
                   file_table_kind(query->job.files, at.text->path) == FILE_REGULAR)) {
        add(gathering, finding, at, false);
    }
    const Stretch cause = is_own ? at : query_locate(query, find_cause(gathering, finding));
    if (!is_own && !is_companion(analysis, at.text->path)) {
        add(gathering, finding, cause, true);
    }
    const Diagnostic *last = &finding.first[finding.count - 1];
    if (is_own && has_file(last->place) && strstr(last->text, "called here") != NULL &&
        query_file(query, last->place.file) == at.text) {
        add(gathering, finding, query_locate(query, last->place), true);
    }
}

static json_t *findings_of(Query *query, const Analysis *analysis) {
    Gathering gathering = {query, analysis, NULL, json_object()};
    const Diagnostic *messages = analysis->list.messages.items;
    const size_t count = analysis->list.messages.count;
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (end = first + 1; end < count && messages[end].severity == SEVERITY_NOTE;) {
            end++;
        }
        gather(&gathering, (Finding){&messages[first], end - first});
    }
    return gathering.findings;
}

void findings_note_files(const Document *document, json_t *changed) {
    json_object_set_new_nocheck(changed, document->path, json_null());
    for (void *at = json_object_iter(document->findings); at != NULL;
         at = json_object_iter_next(document->findings, at)) {
        json_object_set_new_nocheck(changed, json_object_iter_key(at), json_null());
    }
}

static void replace(json_t **kept, json_t *value) {
    json_decref(*kept);
    *kept = value;
}

static void refresh(Query *query, Document *document, json_t *changed) {
    const Analysis *analysis = analysis_of_document(query, document);
    findings_note_files(document, changed);
    replace(&document->root, json_string_nocheck(analysis->root));
    replace(&document->findings, findings_of(query, analysis));
    replace(&document->read, json_object());
    for (size_t i = 0; i < analysis->read.capacity; i++) {
        const TableEntry *entry = &analysis->read.entries[i];
        if (entry->name != NULL) {
            json_object_setn_new_nocheck(document->read, entry->name, entry->length, json_null());
        }
    }
    findings_note_files(document, changed);
    document->stale = false;
}

/* Whether it stands alone, though a program that is open has come to include it. */
static bool is_adopted(const Documents *documents, const Document *document) {
    const char *root = json_string_value(document->root);
    bool found = false;
    for (size_t i = 0;
         root != NULL && strcmp(root, document->path) == 0 && i < documents->open.count; i++) {
        const Document *other = documents->open.items[i];
        found |= other->stale && !json_equal(other->root, document->root) &&
                 json_object_get(other->read, document->path) != NULL;
    }
    return found;
}

void findings_refresh(Query *query, json_t *changed) {
    const Documents *documents = query->documents;
    for (size_t i = 0; i < documents->open.count; i++) {
        if (documents->open.items[i]->stale) {
            refresh(query, documents->open.items[i], changed);
            documents->open.items[i]->stale = true;
        }
    }
    for (size_t i = 0; i < documents->open.count; i++) {
        if (is_adopted(documents, documents->open.items[i])) {
            refresh(query, documents->open.items[i], changed);
        }
    }
    for (size_t i = 0; i < documents->open.count; i++) {
        documents->open.items[i]->stale = false;
    }
}

static bool has_equal(const json_t *array, const json_t *value) {
    bool found = false;
    for (size_t i = 0; !found && i < json_array_size(array); i++) {
        found = json_equal(json_array_get(array, i), value);
    }
    return found;
}

json_t *findings_of_file(const Query *query, const char *path) {
    const Document *own = documents_find(query->documents, path);
    json_t *all = json_array();
    for (size_t i = 0; i < query->documents->open.count; i++) {
        const json_t *found = json_object_get(query->documents->open.items[i]->findings, path);
        for (size_t j = 0; j < json_array_size(found); j++) {
            if (!has_equal(all, json_array_get(found, j))) {
                json_array_append(all, json_array_get(found, j));
            }
        }
    }
    return json_pack("{ssso*so}", "uri", query_uri(query, path), "version",
                     own == NULL ? NULL : json_integer(own->version), "diagnostics", all);
}
