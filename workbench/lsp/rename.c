#include "workbench/lsp/rename.h"

#include "lib/base/path.h"
#include "workbench/lsp/columns.h"
#include "workbench/lsp/kinds.h"
#include "workbench/lsp/navigation.h"
#include "workbench/protocol/member.h"

enum {
    NAME_LENGTH_LIMIT = 255,
    PDP8_SIGNIFICANT = 6,
};

/* A program that has the name. */
typedef struct Party {
    const Analysis *analysis;
    const IndexName *name;
} Party;

typedef struct Renaming {
    Query *query;
    const char *text; /* the new name, without its mark */
    VECTOR(Party) parties;
    VECTOR(const Analysis *) modules; /* all that are known */
    Stretches words;
    Edits edits;
} Renaming;

static bool is_for_linker(const IndexName *name) {
    return name->kind == INDEX_EXTERNAL || (name->exported && name->kind != INDEX_SECTION);
}

/* NULL if it may be renamed. */
static const char *objection(Query *query, const IndexName *name) {
    if (name->kind == INDEX_INSTRUCTION || name->kind == INDEX_DIRECTIVE) {
        return "it is a part of the language";
    }
    if (name->kind == INDEX_FILE) {
        return "it names a file";
    }
    if (is_for_linker(name)) {
        return "the linker joins it to other modules by that name";
    }
    if (name->place.file == NULL) {
        return "no statement defines it";
    }
    return query_is_of_suite(query, query_file(query, name->place.file))
               ? "one of the installed files defines it"
               : name->pinned;
}

/* NULL after a refusal. */
static const IndexName *name_at_cursor(Query *query, const Analysis *analysis, Stretch *at) {
    const IndexMention *mention = navigation_mention(query, analysis, at);
    const char *reason = mention == NULL ? NULL : objection(query, mention->name);
    if (mention == NULL) {
        query_refuse(query, REFUSAL_FAILED, "there is no name here");
    } else if (reason != NULL) {
        query_refuse(query, REFUSAL_FAILED, "%s cannot be renamed: %s", mention->name->text,
                     reason);
    }
    return mention != NULL && reason == NULL ? mention->name : NULL;
}

json_t *rename_prepare(Query *query) {
    Stretch at;
    return name_at_cursor(query, analysis_for_request(query), &at) == NULL ? NULL
                                                                           : stretch_range(at, at);
}

static bool refuse_at(Query *query, Stretch at, const char *reason) {
    query_refuse(query, REFUSAL_FAILED, "%s:%u: %s", path_base_name(at.text->path),
                 at.text->rows.items[at.row].line + 1, reason);
    return false;
}

static bool read_new_name(Renaming *renaming, Party party) {
    const IndexName *name = party.name;
    const SourceLanguage language = party.analysis->language;
    const bool of_pdp8 = language == LANGUAGE_PAL || language == LANGUAGE_ASSPDP;
    const char *marks = of_pdp8 ? "" : language == LANGUAGE_S360 ? "_$#@" : "_$#@.?";
    const char *text = member_text(renaming->query->parameters, "newName", "");
    text += text[0] != '\0' && text[0] == name->mark;
    bool good = text[0] != '\0' && !ascii_is_digit(text[0]) && strlen(text) <= NAME_LENGTH_LIMIT;
    for (const char *c = text; *c != '\0'; c++) {
        good &= ascii_digit_value(*c) < 36 || strchr(marks, *c) != NULL;
    }
    renaming->text = text;
    if (!good) {
        query_refuse(renaming->query, REFUSAL_FAILED, "'%.80s' is not a name%s", text,
                     of_pdp8 ? ": that is a letter, then letters and digits" : "");
    } else if (language == LANGUAGE_ASSPDP && strlen(text) > PDP8_SIGNIFICANT) {
        query_refuse(renaming->query, REFUSAL_FAILED,
                     "'%s' is too long: a name has at most six characters", text);
    }
    return renaming->query->refusal == REFUSAL_NONE;
}

/* For a name that the user's sources do not define. */
static const char *origin_of(Query *query, const Analysis *analysis, const IndexName *name) {
    const Paths *definitions = &analysis->settings.definitions;
    for (size_t i = 0; i < definitions->count; i++) {
        const char *given = definitions->items[i];
        if (span_equals_any_case((Span){given, strcspn(given, "=")}, name->text)) {
            return ", from " PROJECT_FILE_NAME;
        }
    }
    const bool installed = name->place.file == NULL
                               ? name->kind == INDEX_CONSTANT
                               : query_is_of_suite(query, query_file(query, name->place.file));
    return installed && analysis->language == LANGUAGE_S360 ? ", from the run-time library" : "";
}

/* On the PDP-8 an operation and a symbol may stand in the same place. */
static bool is_free(const Renaming *renaming, Party party) {
    const SourceLanguage language = party.analysis->language;
    const size_t significant = language == LANGUAGE_PAL ? PDP8_SIGNIFICANT : SIZE_MAX;
    const char *wanted = arena_copy_upper(renaming->query->arena,
                                          span_slice(span_of(renaming->text), 0, significant));
    for (size_t i = 0; i < party.analysis->index.names.count; i++) {
        const IndexName *other = party.analysis->index.names.items[i];
        const bool apart =
            language != LANGUAGE_PAL && language != LANGUAGE_ASSPDP &&
            kinds_info(other->kind)->is_operation != kinds_info(party.name->kind)->is_operation;
        if (other != party.name && !apart && kinds_is_known(other) && other->kind != INDEX_FILE &&
            other->owner == party.name->owner && other->mark == party.name->mark &&
            span_equals_any_case(span_slice(span_of(other->text), 0, significant), wanted)) {
            query_refuse(
                renaming->query, REFUSAL_FAILED, "%s is already the name of a%s %s%s%s",
                other->text, strchr("eio", kinds_info(other->kind)->noun[0]) != NULL ? "n" : "",
                kinds_info(other->kind)->noun, origin_of(renaming->query, party.analysis, other),
                strlen(renaming->text) > significant ? ", and only six letters count" : "");
            return false;
        }
    }
    return true;
}

static bool refuse_doubtful_line(Query *query, Stretch at) {
    if (at.text->sure_rows == 0) {
        return refuse_at(query, at,
                         "an editor may count this file's lines otherwise; open it first");
    }
    return refuse_at(query, (Stretch){at.text, at.text->sure_rows - 1, 0, 0},
                     "editors differ on whether the CR without an LF here ends a line, so nothing "
                     "below it is edited; take it out first");
}

static bool add_party(Renaming *renaming, Party party) {
    Query *query = renaming->query;
    VECTOR_PUSH(query->arena, &renaming->parties, party);
    for (size_t i = 0; i < party.analysis->index.mentions.count; i++) {
        const IndexMention *mention = &party.analysis->index.mentions.items[i];
        if (mention->name != party.name ||
            query_is_of_suite(query, query_file(query, mention->place.file))) {
            continue;
        }
        const Stretch at = query_locate(query, mention->place);
        if (at.start == at.end) {
            return refuse_at(query, at, "the line is too long");
        }
        if (at.row >= at.text->sure_rows) {
            return refuse_doubtful_line(query, at);
        }
        if (mention->broken) {
            return refuse_at(query, at, "the name is broken between two cards");
        }
        VECTOR_PUSH(query->arena, &renaming->words, at);
    }
    navigation_sort(&renaming->words);
    return is_free(renaming, party);
}

/* Those that share a file in which the name is written. Each may bring more such files. */
static bool add_other_parties(Renaming *renaming, const Analysis *first) {
    Query *query = renaming->query;
    const Roots roots = analysis_other_roots(query, first);
    bool *joined = ARENA_ARRAY(query->arena, bool, roots.count + 1);
    VECTOR_PUSH(query->arena, &renaming->modules, first);
    for (size_t i = 0; i < roots.count; i++) {
        VECTOR_PUSH(query->arena, &renaming->modules,
                    analysis_run(query, query->job.files, roots.items[i], true));
    }
    for (size_t known = 0; known < renaming->parties.count;) {
        known = renaming->parties.count;
        for (size_t i = 1; i < renaming->modules.count; i++) {
            const Analysis *other = renaming->modules.items[i];
            const IndexName *name =
                joined[i] ? NULL : navigation_name_at(query, other, &renaming->words);
            joined[i] |= name != NULL;
            if (name != NULL && !add_party(renaming, (Party){other, name})) {
                return false;
            }
        }
    }
    return true;
}

static bool is_renamed(const Renaming *renaming, const IndexName *name) {
    bool found = false;
    for (size_t i = 0; i < renaming->parties.count; i++) {
        found |= renaming->parties.items[i].name == name;
    }
    return found;
}

static bool is_in_program(const Analysis *analysis, const Analysis *other) {
    bool found = analysis == other;
    for (size_t i = 0; i < analysis->settings.program.count; i++) {
        found |= strcmp(analysis->settings.program.items[i], other->root) == 0;
    }
    return found;
}

/* Whether the linker will make the same of the section and of another module. Sections of one name
 * are nothing to each other if they are not common, and are in different programs. */
static bool keeps_links(const Renaming *renaming, Party party, const Analysis *other) {
    const char *old = party.name->text;
    const char *module = path_base_name(other->root);
    const bool together =
        is_in_program(party.analysis, other) || is_in_program(other, party.analysis);
    if (together && other->language == LANGUAGE_UNKNOWN) {
        query_refuse(renaming->query, REFUSAL_FAILED,
                     "%s cannot be renamed: %s is no source, and may be linked to it", old, module);
    }
    for (size_t i = 0; i < other->index.names.count; i++) {
        const IndexName *name = other->index.names.items[i];
        if ((!name->exported && name->kind != INDEX_EXTERNAL) || is_renamed(renaming, name)) {
            continue;
        }
        if (strcmp(name->text, old) == 0 &&
            (together || !name->exported || name->common || party.name->common)) {
            query_refuse(renaming->query, REFUSAL_FAILED,
                         "%s cannot be renamed: %s is linked to it by that name", old, module);
        } else if (strcmp(name->text, old) != 0 &&
                   span_equals_any_case(span_of(renaming->text), name->text)) {
            query_refuse(renaming->query, REFUSAL_FAILED,
                         "%s is already a name that the linker knows, from %s", name->text, module);
        }
    }
    return renaming->query->refusal == REFUSAL_NONE;
}

static bool keeps_all_links(const Renaming *renaming) {
    for (size_t i = 0; i < renaming->parties.count; i++) {
        const Party party = renaming->parties.items[i];
        if (is_for_linker(party.name)) {
            query_refuse(renaming->query, REFUSAL_FAILED,
                         "%s cannot be renamed: the linker joins %s to other modules by that name",
                         party.name->text, path_base_name(party.analysis->root));
            return false;
        }
        for (size_t j = 0; party.name->exported && j < renaming->modules.count; j++) {
            if (!keeps_links(renaming, party, renaming->modules.items[j])) {
                return false;
            }
        }
    }
    return true;
}

static bool make_edits(Renaming *renaming) {
    const Stretches *words = &renaming->words;
    for (size_t first = 0, end = 0; first < words->count; first = end) {
        while (end < words->count && words->items[end].text == words->items[first].text &&
               words->items[end].row == words->items[first].row) {
            end++;
        }
        if (!columns_replace(renaming->query->arena, renaming->parties.items[0].analysis->language,
                             &words->items[first], end - first, renaming->text, &renaming->edits)) {
            return refuse_at(renaming->query, words->items[first],
                             "with that name the statement would not keep to its card's columns; "
                             "if it has a remark, shorten that");
        }
    }
    return true;
}

/* The query's files, with the edits made. */
static const FileTable *edited_files(const Renaming *renaming) {
    MemoryFiles *files = memory_files_make(renaming->query->arena, renaming->query->job.files);
    Buffer contents = buffer_make(renaming->query->arena);
    for (size_t i = 0; i < renaming->edits.count;) {
        const Text *text = renaming->edits.items[i].old.text;
        const char *done = text->whole.text;
        contents.size = 0;
        for (; i < renaming->edits.count && renaming->edits.items[i].old.text == text; i++) {
            const Span old = stretch_span(renaming->edits.items[i].old);
            buffer_append(&contents, done, (size_t)(old.text - done));
            buffer_append_text(&contents, renaming->edits.items[i].text);
            done = old.text + old.length;
        }
        buffer_append(&contents, done, text->whole.length - (size_t)(done - text->whole.text));
        memory_files_put(files, text->path, buffer_span(&contents));
    }
    return memory_files_table(files);
}

/* The first message that the program did not have in that line before, or NULL. */
static const Diagnostic *new_message(const Analysis *before, const Analysis *after) {
    size_t old = 0;
    if (after->diag.errors <= before->diag.errors &&
        after->diag.warnings <= before->diag.warnings) {
        return NULL;
    }
    for (size_t i = 0; i < after->list.messages.count; i++) {
        const Diagnostic *message = &after->list.messages.items[i];
        if (old == before->list.messages.count ||
            before->list.messages.items[old].place.number != message->place.number) {
            return message;
        }
        old++;
    }
    return NULL;
}

/* Whether all that was the name is one name still, and nothing else has become that. */
static bool keeps_apart(Query *query, Party party, const Index *after) {
    const Index *before = &party.analysis->index;
    const IndexName *renamed = NULL;
    bool good = before->mentions.count == after->mentions.count;
    for (size_t i = 0; good && renamed == NULL && i < before->mentions.count; i++) {
        const IndexMention *mention = &before->mentions.items[i];
        if (mention->name == party.name &&
            !query_is_of_suite(query, query_file(query, mention->place.file))) {
            renamed = after->mentions.items[i].name;
        }
    }
    for (size_t i = 0; good && i < before->mentions.count; i++) {
        const IndexMention *mention = &before->mentions.items[i];
        good = (mention->name == party.name) == (after->mentions.items[i].name == renamed) ||
               query_is_of_suite(query, query_file(query, mention->place.file));
    }
    return good;
}

static bool try_edits(const Renaming *renaming, const FileTable *files, Party party) {
    Query *query = renaming->query;
    const Analysis *after = analysis_run(query, files, party.analysis->root, true);
    const Diagnostic *message = new_message(party.analysis, after);
    const char *program = path_base_name(after->root);
    if (message != NULL) {
        query_refuse(query, REFUSAL_FAILED, "that would give a new message, at %s:%u: %s",
                     message->place.file == NULL ? program : path_base_name(message->place.file),
                     message->place.number, message->text);
    } else if (after->index.digest != party.analysis->index.digest) {
        query_refuse(query, REFUSAL_FAILED, "that would change the code of %s", program);
    } else if (!keeps_apart(query, party, &after->index)) {
        query_refuse(query, REFUSAL_FAILED, "in %s, %s would be taken for something else", program,
                     renaming->text);
    }
    return query->refusal == REFUSAL_NONE;
}

static json_t *workspace_edit(const Renaming *renaming) {
    json_t *changes = json_object();
    json_t *list = NULL;
    for (size_t i = 0; i < renaming->edits.count; i++) {
        const Edit *edit = &renaming->edits.items[i];
        if (i == 0 || edit->old.text != edit[-1].old.text) {
            json_object_set_new(changes, query_uri(renaming->query, edit->old.text->path),
                                list = json_array());
        }
        json_array_append_new(list,
                              json_pack("{soss}", "range", stretch_range(edit->old, edit->old),
                                        "newText", edit->text));
    }
    return json_pack("{so}", "changes", changes);
}

json_t *rename_answer(Query *query) {
    Renaming renaming = {.query = query};
    Stretch at;
    Party first = {analysis_for_request(query), NULL};
    first.name = name_at_cursor(query, first.analysis, &at);
    if (first.name == NULL || !read_new_name(&renaming, first) || !add_party(&renaming, first) ||
        !add_other_parties(&renaming, first.analysis) || !keeps_all_links(&renaming) ||
        !make_edits(&renaming)) {
        return NULL;
    }
    const FileTable *files = edited_files(&renaming);
    for (size_t i = 0; i < renaming.parties.count; i++) {
        if (!try_edits(&renaming, files, renaming.parties.items[i])) {
            return NULL;
        }
    }
    return workspace_edit(&renaming);
}
