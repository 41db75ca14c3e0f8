#include "workbench/lsp/navigation.h"

#include <stdlib.h>

#include "workbench/protocol/member.h"

typedef enum Wanted {
    WANTED_DEFINITIONS = 1 << 0,
    WANTED_USES = 1 << 1,
} Wanted;

/* The cursor may be on the name's mark, or just after it, unless the next name starts there. */
const IndexMention *navigation_mention(Query *query, const Analysis *analysis, Stretch *stretch) {
    const Stretch cursor = query->cursor;
    const IndexMention *found = NULL;
    for (size_t i = 0; i < analysis->index.mentions.count; i++) {
        const IndexMention *mention = &analysis->index.mentions.items[i];
        if (mention->place.number != cursor.row + 1 ||
            query_file(query, mention->place.file) != cursor.text) {
            continue;
        }
        const Stretch at = text_locate(cursor.text, mention->place);
        if (cursor.start + (mention->name->mark != '\0') >= at.start && cursor.start <= at.end &&
            (found == NULL || at.start > stretch->start)) {
            found = mention;
            *stretch = at;
        }
    }
    return found;
}

const IndexName *navigation_name_at(Query *query, const Analysis *analysis,
                                    const Stretches *stretches) {
    for (size_t i = 0; stretches->count > 0 && i < analysis->index.mentions.count; i++) {
        const IndexMention *mention = &analysis->index.mentions.items[i];
        if (query_file(query, mention->place.file)->rows.count == 0) {
            continue;
        }
        const Stretch at = query_locate(query, mention->place);
        if (bsearch(&at, stretches->items, stretches->count, sizeof at, stretch_compare) != NULL) {
            return mention->name;
        }
    }
    return NULL;
}

static bool is_linked(const IndexName *name) {
    return name->exported || name->kind == INDEX_EXTERNAL;
}

const IndexName *navigation_linked_name(const Analysis *other, const IndexName *name) {
    for (size_t i = 0; is_linked(name) && i < other->index.names.count; i++) {
        const IndexName *candidate = other->index.names.items[i];
        if (candidate != name && is_linked(candidate) &&
            (!candidate->exported || !name->exported || candidate->common || name->common) &&
            strcmp(candidate->text, name->text) == 0) {
            return candidate;
        }
    }
    return NULL;
}

void navigation_sort(Stretches *stretches) {
    size_t kept = 0;
    if (stretches->count > 0) {
        qsort(stretches->items, stretches->count, sizeof(Stretch), stretch_compare);
    }
    for (size_t i = 0; i < stretches->count; i++) {
        if (kept == 0 || stretch_compare(&stretches->items[kept - 1], &stretches->items[i]) != 0) {
            stretches->items[kept++] = stretches->items[i];
        }
    }
    stretches->count = kept;
}

/* The suite's own macros use the registers too, which is of no interest to their user. */
static void collect(Query *query, const Analysis *analysis, const IndexName *name, Wanted wanted,
                    Stretches *stretches) {
    bool defined = false;
    for (size_t i = 0; i < analysis->index.mentions.count; i++) {
        const IndexMention *mention = &analysis->index.mentions.items[i];
        if (mention->name != name ||
            (wanted & (mention->defines ? WANTED_DEFINITIONS : WANTED_USES)) == 0) {
            continue;
        }
        const Text *text = query_file(query, mention->place.file);
        if (mention->defines || text == query->cursor.text || !query_is_of_suite(query, text)) {
            VECTOR_PUSH(query->arena, stretches, query_locate(query, mention->place));
            defined |= mention->defines;
        }
    }
    if (!defined && (wanted & WANTED_DEFINITIONS) != 0 && name->place.file != NULL) {
        VECTOR_PUSH(query->arena, stretches, query_locate(query, name->place));
    }
}

static json_t *locations(const Query *query, Stretches *stretches) {
    json_t *list = json_array();
    navigation_sort(stretches);
    for (size_t i = 0; i < stretches->count; i++) {
        json_array_append_new(list, query_location(query, stretches->items[i]));
    }
    return list;
}

json_t *navigation_definition(Query *query) {
    const Analysis *analysis = analysis_for_request(query);
    Stretch at;
    const IndexMention *mention = navigation_mention(query, analysis, &at);
    if (mention == NULL) {
        return NULL;
    }
    Stretches found = {0};
    const Roots roots =
        mention->name->kind == INDEX_EXTERNAL ? analysis_other_roots(query, analysis) : (Roots){0};
    for (size_t i = 0; found.count == 0 && i < roots.count; i++) {
        const Analysis *other = analysis_run(query, query->job.files, roots.items[i], true);
        const IndexName *name = navigation_linked_name(other, mention->name);
        if (name != NULL && name->exported) {
            collect(query, other, name, WANTED_DEFINITIONS, &found);
        }
    }
    if (found.count == 0) {
        collect(query, analysis, mention->name, WANTED_DEFINITIONS, &found);
    }
    return found.count == 0 ? NULL : locations(query, &found);
}

static bool may_be_shared(Query *query, const Analysis *analysis, const IndexName *name) {
    return is_linked(name) ||
           (name->place.file != NULL && name->kind != INDEX_INSTRUCTION &&
            query_file(query, name->place.file) != query_file(query, analysis->root));
}

json_t *navigation_references(Query *query) {
    const Analysis *analysis = analysis_for_request(query);
    const Wanted wanted = member_flag(query->parameters, "context.includeDeclaration", true)
                              ? WANTED_USES | WANTED_DEFINITIONS
                              : WANTED_USES;
    Stretch at;
    const IndexMention *mention = navigation_mention(query, analysis, &at);
    if (mention == NULL) {
        return NULL;
    }
    Stretches definitions = {0};
    Stretches found = {0};
    collect(query, analysis, mention->name, WANTED_DEFINITIONS, &definitions);
    navigation_sort(&definitions);
    collect(query, analysis, mention->name, wanted, &found);
    const Roots roots = may_be_shared(query, analysis, mention->name)
                            ? analysis_other_roots(query, analysis)
                            : (Roots){0};
    for (size_t i = 0; i < roots.count; i++) {
        const Analysis *other = analysis_run(query, query->job.files, roots.items[i], true);
        const IndexName *name = navigation_linked_name(other, mention->name);
        if (name == NULL && mention->name->kind != INDEX_FILE) {
            name = navigation_name_at(query, other, &definitions);
        }
        if (name != NULL) {
            collect(query, other, name, wanted, &found);
        }
    }
    return locations(query, &found);
}

json_t *navigation_highlights(Query *query) {
    const Analysis *analysis = analysis_for_request(query);
    Stretch at;
    const IndexMention *mention = navigation_mention(query, analysis, &at);
    if (mention == NULL) {
        return NULL;
    }
    Stretches found = {0};
    json_t *list = json_array();
    collect(query, analysis, mention->name, WANTED_USES | WANTED_DEFINITIONS, &found);
    navigation_sort(&found);
    for (size_t i = 0; i < found.count; i++) {
        if (found.items[i].text == query->cursor.text) {
            json_array_append_new(
                list, json_pack("{so}", "range", stretch_range(found.items[i], found.items[i])));
        }
    }
    return list;
}
