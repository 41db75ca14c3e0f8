#include "workbench/lsp/completion.h"

#include "workbench/lsp/analysis.h"
#include "workbench/lsp/columns.h"
#include "workbench/lsp/glossary.h"
#include "workbench/lsp/kinds.h"

enum {
    OFFERED_LIMIT = 1000, /* the editor asks again when more has been typed */
};

typedef enum Slot {
    SLOT_NONE, /* a comment, or a new label */
    SLOT_OPERATION,
    SLOT_OPERAND,
    SLOT_MEMBER, /* of a library */
    SLOT_ANY,
} Slot;

typedef struct Offer {
    Query *query;
    const Analysis *analysis;
    Stretch word; /* as far as it has been typed, with its mark */
    char mark;
    Slot slot;
    const IndexName *scope;  /* the macro or the label that the cursor is under, or NULL */
    const IndexName *called; /* the macro that its statement calls, or NULL */
    Table offered;
} Offer;

static bool is_in_name(SourceLanguage language, char c) {
    const char *marks = language == LANGUAGE_S360        ? "_$#@"
                        : language == LANGUAGE_OF_TARGET ? "_.@?"
                        : language == LANGUAGE_GAGE      ? "_"
                                                         : "";
    return ascii_digit_value(c) < 36 || (c != '\0' && strchr(marks, c) != NULL);
}

static void find_word(Offer *offer) {
    const Span row = stretch_row(offer->word);
    size_t *start = &offer->word.start;
    while (*start > 0 && is_in_name(offer->analysis->language, row.text[*start - 1])) {
        --*start;
    }
    if (offer->analysis->language == LANGUAGE_S360 && *start > 0 &&
        (row.text[*start - 1] == '&' || row.text[*start - 1] == '.')) {
        offer->mark = row.text[--*start];
    }
}

/* The fields that have ended before the word; an empty label is one. Blanks between parentheses or
 * quotes end none. */
static size_t count_fields(Span before, bool *quoted) {
    size_t fields = 0;
    size_t depth = 0;
    for (size_t i = 0; i < before.length; i++) {
        const char c = before.text[i];
        const bool attribute = !*quoted && i > 1 && strchr("LTKN", before.text[i - 1]) != NULL &&
                               ascii_digit_value(before.text[i - 2]) == 36;
        *quoted ^= c == '\'' && !attribute;
        depth += !*quoted && c == '(';
        depth -= !*quoted && c == ')' && depth > 0;
        fields += !*quoted && depth == 0 && ascii_is_blank(c) &&
                  (i == 0 || !ascii_is_blank(before.text[i - 1]));
    }
    return fields;
}

static Slot slot_of_s360(const Offer *offer, Span before) {
    const Stretch word = offer->word;
    bool quoted = false;
    const size_t fields =
        count_fields(before, &quoted) + (columns_first_card(word.text, word.row) != word.row);
    const Span operation = span_trim_end(before);
    if (span_equals(span_slice(before, 0, 1), "*") || span_equals(span_slice(before, 0, 2), ".*") ||
        fields > 2 || (offer->mark != '&' && (quoted || fields == 0))) {
        return SLOT_NONE;
    }
    if (fields == 2 && operation.length < before.length && operation.length > strlen("COPY") &&
        span_equals_any_case(span_slice(operation, operation.length - strlen(" COPY"), SIZE_MAX),
                             " COPY")) {
        return SLOT_MEMBER;
    }
    return fields == 1 && offer->mark == '\0' ? SLOT_OPERATION : SLOT_OPERAND;
}

/* In column 1 there may be a label, or on some targets an operation. */
static Slot slot_of_target(Span before) {
    bool quoted = false;
    const size_t fields = count_fields(before, &quoted);
    const Span text = span_trim_end(before);
    if (quoted || span_equals(span_slice(before, 0, 1), "*")) {
        return SLOT_NONE;
    }
    return fields <= 1 || (text.length > 0 && text.text[text.length - 1] == ':')
               ? (fields == 1 && !ascii_is_blank(before.text[0]) ? SLOT_ANY : SLOT_OPERATION)
               : SLOT_OPERAND;
}

static Slot find_slot(const Offer *offer) {
    const Span before = span_slice(stretch_row(offer->word), 0, offer->word.start);
    const SourceLanguage language = offer->analysis->language;
    const char comment = offer->analysis->index.comment;
    for (size_t i = 0; i < before.length; i++) {
        if ((comment != '\0' && before.text[i] == comment) ||
            (language == LANGUAGE_ASSPDP && before.text[i] == '/' &&
             (i == 0 || ascii_is_blank(before.text[i - 1]))) ||
            (language == LANGUAGE_GAGE && span_equals(span_slice(before, i, 2), "--"))) {
            return SLOT_NONE;
        }
    }
    return language == LANGUAGE_S360        ? slot_of_s360(offer, before)
           : language == LANGUAGE_OF_TARGET ? slot_of_target(before)
                                            : SLOT_ANY;
}

static void find_scope(Offer *offer) {
    const Stretch word = offer->word;
    const size_t line = word.row + 1;
    const size_t statement = columns_first_card(word.text, word.row) + 1;
    const IndexName *label = NULL;
    for (size_t i = 0; i < offer->analysis->index.mentions.count; i++) {
        const IndexMention *mention = &offer->analysis->index.mentions.items[i];
        const IndexName *name = mention->name;
        if (mention->place.number > line ||
            query_file(offer->query, mention->place.file) != word.text) {
            continue;
        }
        if (mention->defines && name->last_line >= line) {
            offer->scope = name;
        } else if (mention->defines && name->kind == INDEX_LABEL && name->owner == NULL) {
            label = name;
        } else if (name->kind == INDEX_MACRO && mention->place.number == statement) {
            offer->called = name;
        }
    }
    if (offer->scope == NULL && offer->analysis->language == LANGUAGE_OF_TARGET) {
        offer->scope = label;
    }
}

static bool is_keyword_of_call(const Offer *offer, const IndexName *name) {
    return name->kind == INDEX_KEYWORD && name->owner == offer->called && offer->mark == '\0' &&
           offer->slot == SLOT_OPERAND;
}

static bool fits(const Offer *offer, const IndexName *name) {
    const bool is_operation = kinds_info(name->kind)->is_operation;
    if (offer->slot == SLOT_MEMBER) {
        return name->place.file != NULL &&
               !query_is_of_suite(offer->query, query_file(offer->query, name->place.file)) &&
               (name->kind == INDEX_FILE || (name->kind == INDEX_MACRO && name->place.column == 0));
    }
    if (!kinds_is_known(name) || name->kind == INDEX_FILE || name->mark != offer->mark ||
        (name->owner != offer->scope && (name->owner != NULL || name->kind == INDEX_SEQUENCE))) {
        return is_keyword_of_call(offer, name);
    }
    return offer->slot == SLOT_ANY || is_operation == (offer->slot == SLOT_OPERATION);
}

/* An operation is offered in the case in which it is being typed. */
static const char *text_of(const Offer *offer, const IndexName *name) {
    const Span typed = stretch_span(offer->word);
    const bool keyword = is_keyword_of_call(offer, name);
    char *text = arena_printf(offer->query->arena, "%s%.*s%s",
                              (char[]){(char)(keyword ? '\0' : name->mark), '\0'},
                              SPAN_PRINTF(kinds_spelling(name)), keyword ? "=" : "");
    const bool lower = (name->kind == INDEX_INSTRUCTION || name->kind == INDEX_DIRECTIVE) &&
                       typed.length > 0 && typed.text[typed.length - 1] >= 'a';
    for (char *c = text; lower && *c != '\0'; c++) {
        *c = (char)(ascii_is_letter(*c) ? ascii_upper(*c) - 'A' + 'a' : *c);
    }
    return text;
}

/* NULL if it does not go on from what has been typed, or has been offered. */
static json_t *make_item(Offer *offer, const IndexName *name) {
    Query *query = offer->query;
    const Span typed = span_slice(stretch_span(offer->word), offer->mark != '\0', SIZE_MAX);
    const Span spelling = kinds_spelling(name);
    for (size_t i = 0; i < typed.length; i++) {
        if (i == spelling.length || ascii_upper(typed.text[i]) != ascii_upper(spelling.text[i])) {
            return NULL;
        }
    }
    const Span text = span_of(text_of(offer, name));
    const char *gloss = glossary_find(query->arena, offer->analysis->language, name);
    if (table_find(&offer->offered, text) != NULL ||
        (gloss == NULL && name->kind == INDEX_DIRECTIVE &&
         offer->analysis->language == LANGUAGE_GAGE)) {
        return NULL;
    }
    table_set(&offer->offered, text, offer);
    const char *detail = name->detail != NULL ? name->detail : kinds_info(name->kind)->noun;
    return json_pack("{sosisoss*s{soso}}", "label", query_string(query, text), "kind",
                     kinds_shown_as(name)->in_completion, "detail",
                     query_string(query, span_trim((Span){detail, strcspn(detail, "\n")})),
                     "documentation", gloss, "textEdit", "range",
                     stretch_range(offer->word, offer->word), "newText", query_string(query, text));
}

json_t *completion_answer(Query *query) {
    Analysis *analysis = analysis_for_request(query);
    Offer offer = {query, analysis, query->cursor, .offered = table_make(query->arena)};
    json_t *items = json_array();
    glossary_add_words(&analysis->index, analysis->language);
    find_word(&offer);
    find_scope(&offer);
    offer.slot = find_slot(&offer);
    const size_t count = offer.slot == SLOT_NONE ? 0 : analysis->index.names.count;
    bool more = false;
    for (size_t i = 0; i < count && !more; i++) {
        const IndexName *name = analysis->index.names.items[i];
        json_t *item = fits(&offer, name) ? make_item(&offer, name) : NULL;
        more = item != NULL && json_array_size(items) == OFFERED_LIMIT;
        if (item != NULL && !more) {
            json_array_append(items, item);
        }
        json_decref(item);
    }
    return json_pack("{sbso}", "isIncomplete", more, "items", items);
}
