#include "workbench/lsp/outline.h"

#include <stdlib.h>

#include "workbench/lsp/analysis.h"
#include "workbench/lsp/kinds.h"

enum {
    NESTING_LIMIT = 8,
};

typedef struct Entry {
    Stretch at; /* first, for stretch_compare */
    const IndexName *name;
    size_t last_row;
} Entry;

typedef VECTOR(Entry) Entries;

/* A section may be resumed, and has an entry each time. */
static bool is_entry(const IndexMention *mention) {
    const IndexName *name = mention->name;
    return mention->defines && kinds_info(name->kind)->in_outline != 0 &&
           (name->kind != INDEX_VARIABLE ||
            (name->place.number == mention->place.number && name->owner == NULL));
}

static Entries find_entries(Query *query, const Index *index) {
    Entries entries = {0};
    for (size_t i = 0; i < index->mentions.count; i++) {
        const IndexMention *mention = &index->mentions.items[i];
        if (is_entry(mention) && query_file(query, mention->place.file) == query->cursor.text) {
            const Stretch at = query_locate(query, mention->place);
            const bool first = mention->name->place.number == mention->place.number;
            const size_t last = first ? MINIMUM(mention->name->last_line, at.text->rows.count) : 0;
            VECTOR_PUSH(query->arena, &entries,
                        (Entry){at, mention->name, MAXIMUM(last, at.row + 1) - 1});
        }
    }
    if (entries.count > 0) {
        qsort(entries.items, entries.count, sizeof(Entry), stretch_compare);
    }
    size_t kept = 0;
    for (size_t i = 0; i < entries.count; i++) {
        if (kept == 0 || stretch_compare(&entries.items[kept - 1], &entries.items[i]) != 0) {
            entries.items[kept++] = entries.items[i];
        }
    }
    entries.count = kept;
    return entries;
}

/* A section lasts until the next, unless it lies in a macro; and a label to its last local one. */
static void extend_entries(const Entries *entries) {
    Entry *section = NULL;
    Entry *label = NULL;
    size_t free_row = 0; /* the first after the last macro */
    for (size_t i = 0; i < entries->count; i++) {
        Entry *entry = &entries->items[i];
        if (entry->at.row < free_row) {
            continue;
        }
        if (entry->name->kind == INDEX_SECTION) {
            if (section != NULL) {
                section->last_row = MAXIMUM(entry->at.row, section->at.row + 1) - 1;
            }
            section = entry;
            section->last_row = entry->at.text->rows.count - 1;
        } else if (entry->name->kind == INDEX_MACRO) {
            free_row = entry->last_row + 1;
        } else if (label != NULL && entry->name->owner == label->name) {
            label->last_row = entry->at.row;
        } else if (entry->name->kind == INDEX_LABEL) {
            label = entry;
        }
    }
}

static json_t *describe(const Query *query, const Entry *entry, const Entry *parent) {
    const IndexName *name = entry->name;
    const Text *text = entry->at.text;
    const Stretch first = {text, entry->at.row, 0, 0};
    const Stretch last = {text, entry->last_row, 0, text->rows.items[entry->last_row].text.length};
    Stretch marked = entry->at;
    marked.start -= name->mark != '\0' && marked.start > 0;
    const Span written = stretch_span(marked);
    json_t *title = query_string(query, written.length > 0 ? written : span_of(name->text));
    const int kind = kinds_shown_as(name)->in_outline;
    if (!query->abilities.nested_outline) {
        return json_pack("{sosisoso*}", "name", title, "kind", kind, "location",
                         query_location(query, entry->at), "containerName",
                         parent == NULL ? NULL : query_string(query, stretch_span(parent->at)));
    }
    const char *detail = name->detail != NULL ? name->detail : name->meaning;
    return json_pack("{sosiso*soso}", "name", title, "kind", kind, "detail",
                     detail == NULL ? NULL : query_string(query, span_of(detail)), "range",
                     stretch_range(first, last), "selectionRange",
                     stretch_range(entry->at, entry->at));
}

json_t *outline_answer(Query *query) {
    const Entries entries = find_entries(query, &analysis_for_request(query)->index);
    const Entry *parents[NESTING_LIMIT + 1] = {NULL};
    json_t *lists[NESTING_LIMIT + 1] = {json_array()};
    size_t depth = 0;
    extend_entries(&entries);
    for (size_t i = 0; i < entries.count; i++) {
        const Entry *entry = &entries.items[i];
        while (depth > 0 && entry->last_row > parents[depth]->last_row) {
            depth--;
        }
        json_t *item = describe(query, entry, parents[depth]);
        json_array_append_new(lists[depth], item);
        if (entry->last_row > entry->at.row && depth < NESTING_LIMIT) {
            parents[++depth] = entry;
            lists[depth] = lists[0];
            if (query->abilities.nested_outline) {
                json_object_set_new(item, "children", lists[depth] = json_array());
            }
        }
    }
    return lists[0];
}
