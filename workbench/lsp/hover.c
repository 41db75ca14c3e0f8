#include "workbench/lsp/hover.h"

#include "lib/base/path.h"
#include "lib/text/latin1.h"
#include "workbench/lsp/columns.h"
#include "workbench/lsp/glossary.h"
#include "workbench/lsp/kinds.h"
#include "workbench/lsp/navigation.h"
#include "workbench/lsp/words.h"
#include "workbench/protocol/member.h"

enum {
    SHOWN_LINES = 60,
    SHOWN_REMARKS = 8,
    SHOWN_COLUMNS = 160,
    CARD_TEXT = 71,
    EXPANDED_WORDS_WIDTH = 17,
};

/* Paragraphs and blocks of code, in UTF-8. */
typedef struct Page {
    Query *query;
    const Analysis *analysis;
    Buffer text;
} Page;

static void start_paragraph(Page *page) {
    buffer_append_text(&page->text, page->text.size == 0 ? "" : "\n\n");
}

static void add_prose(Page *page, Span text) {
    for (size_t i = 0; i < text.length; i++) {
        if (page->query->abilities.markdown && text.text[i] != '\0' &&
            strchr("\\`*_<>[]&$#", text.text[i]) != NULL) {
            buffer_append_byte(&page->text, '\\');
        }
        buffer_append_byte(&page->text, (uint8_t)text.text[i]);
    }
}

static void add_paragraph(Page *page, const char *text) {
    start_paragraph(page);
    add_prose(page, span_of(text));
}

static void add_code(Page *page, Span code) {
    const bool fenced = page->query->abilities.markdown;
    if (code.length > 0) {
        start_paragraph(page);
        buffer_printf(&page->text, "%s%.*s%s", fenced ? "```text\n" : "", SPAN_PRINTF(code),
                      fenced ? "\n```" : "");
    }
}

static const char *in_utf8(const Page *page, Span latin1) {
    Buffer text = buffer_make(page->query->arena);
    latin1_to_utf8(&text, latin1);
    return buffer_text(&text);
}

/* A card is shown without its last columns. */
static Span shown_row(const Page *page, const Text *text, size_t row) {
    const Span whole = text->rows.items[row].text;
    const uint32_t columns = page->analysis->language == LANGUAGE_S360 ? CARD_TEXT : SHOWN_COLUMNS;
    return span_trim_end(span_slice(whole, 0, text_offset(whole, columns)));
}

/* What follows the mark, if the row is such a comment; else its text is NULL. */
static Span remark_of(const Page *page, const Text *text, size_t row, const char *mark) {
    const Span line = row < text->rows.count ? span_trim(shown_row(page, text, row)) : span_of("");
    return span_equals(span_slice(line, 0, strlen(mark)), mark)
               ? span_trim(span_slice(line, strlen(mark), SIZE_MAX))
               : (Span){0};
}

/* The comment that a definition has: under a 360's prototype, and above anything else. */
static void add_remarks(Page *page, const IndexName *name) {
    const Stretch at = query_locate(page->query, name->place);
    const bool described = name->kind == INDEX_INSTRUCTION || name->kind == INDEX_DECLARATION;
    const bool below = page->analysis->language == LANGUAGE_S360;
    const char *mark = described ? "--"
                       : below   ? ".*"
                                 : (char[]){page->analysis->index.comment, '\0'};
    size_t first = at.row + below;
    while (below && columns_is_continued(at.text, first - 1)) {
        first++;
    }
    while (!below && first > 0 && at.row - first < SHOWN_REMARKS &&
           remark_of(page, at.text, first - 1, mark).text != NULL) {
        first--;
    }
    Buffer remarks = buffer_make(page->query->arena);
    for (size_t row = first; row < first + SHOWN_REMARKS; row++) {
        const Span remark = remark_of(page, at.text, row, mark);
        if (remark.text == NULL || mark[0] == '\0') {
            break;
        }
        buffer_printf(&remarks, "%s%.*s", remarks.size == 0 ? "" : " ", SPAN_PRINTF(remark));
    }
    if (remarks.size > 0) {
        add_paragraph(page, buffer_text(&remarks));
    }
}

static void add_definition(Page *page, const IndexName *name) {
    const Stretch at = query_locate(page->query, name->place);
    const bool here = at.text == page->query->cursor.text;
    if (!here || at.row != page->query->cursor.row) {
        add_paragraph(
            page, arena_printf(page->query->arena, "%s %u%s%s:",
                               name->kind == INDEX_FILE ? "It starts at line" : "Defined at line",
                               at.text->rows.items[at.row].line + 1, here ? "" : " of ",
                               here ? "" : path_base_name(at.text->path)));
        add_code(page, shown_row(page, at.text, at.row));
    }
}

static void describe_operation(Page *page, const IndexName *name, const char *gloss) {
    add_code(page, span_trim(span_of(
                       in_utf8(page, span_of(name->detail != NULL ? name->detail : name->text)))));
    if (gloss != NULL) {
        add_paragraph(page, gloss);
    }
    if (name->place.file != NULL && name->meaning == NULL) {
        add_remarks(page, name);
        add_paragraph(page,
                      arena_printf(page->query->arena, "A%s %s of %s.",
                                   name->kind == INDEX_MACRO ? "" : "n",
                                   kinds_info(name->kind)->noun, path_base_name(name->place.file)));
    }
}

static void describe_name(Page *page, const IndexName *name) {
    const char *gloss = glossary_find(page->query->arena, page->analysis->language, name);
    const bool foreign_word =
        page->analysis->language == LANGUAGE_GAGE && name->kind == INDEX_DIRECTIVE;
    if (gloss == NULL &&
        (foreign_word || (!kinds_is_known(name) && name->kind != INDEX_EXTERNAL))) {
        return;
    }
    if (kinds_info(name->kind)->is_operation) {
        describe_operation(page, name, gloss);
        return;
    }
    const char *detail = name->detail != NULL ? name->detail : name->meaning;
    add_paragraph(page,
                  arena_printf(page->query->arena, "%.1s%s: %s%s%s%s%s", (char[]){name->mark, '\0'},
                               in_utf8(page, kinds_spelling(name)), kinds_info(name->kind)->noun,
                               name->owner == NULL ? "" : " of ",
                               name->owner == NULL ? "" : name->owner->text,
                               detail == NULL ? "" : ", ", detail == NULL ? "" : detail));
    if (gloss != NULL) {
        add_paragraph(page, gloss);
    }
    if (name->place.file != NULL) {
        add_definition(page, name);
    }
}

static void append_line(const Page *page, Buffer *out, const IndexLine *line) {
    const size_t source_column = strlen("000000  ") + EXPANDED_WORDS_WIDTH;
    buffer_append_text(out, out->size == 0 ? "" : "\n");
    const size_t start = out->size;
    if (line->word_count > 0) {
        words_append(out, page->analysis, line, line->generated ? source_column - 3 : SIZE_MAX);
    }
    if (line->generated) {
        const SourceLine text = source_expand_tabs(
            out->arena,
            (SourceLine){.text = line->place.text, .length = (uint32_t)strlen(line->place.text)});
        buffer_append_fill(out, ' ', source_column - MINIMUM(source_column - 1, out->size - start));
        latin1_to_display(out, span_trim_end(latin1_slice(source_line_span(&text), 0,
                                                          page->analysis->language == LANGUAGE_S360
                                                              ? CARD_TEXT
                                                              : SHOWN_COLUMNS)));
    }
}

/* The words of the cursor's statement, and with `expands` the lines that it has generated. */
static void describe_line(Page *page, bool expands) {
    const Stretch cursor = page->query->cursor;
    const size_t row = page->analysis->language == LANGUAGE_S360
                           ? columns_first_card(cursor.text, cursor.row)
                           : cursor.row;
    Buffer code = buffer_make(page->query->arena);
    size_t count = 0;
    bool within = false;
    for (size_t i = 0; i < page->analysis->index.lines.count; i++) {
        const IndexLine *line = &page->analysis->index.lines.items[i];
        if (!line->generated) {
            within = line->place.number == row + 1 &&
                     query_file(page->query, line->place.file) == cursor.text;
        }
        if (within && (line->generated ? expands : line->word_count > 0) &&
            ++count <= SHOWN_LINES) {
            append_line(page, &code, line);
        }
    }
    if (count > SHOWN_LINES) {
        buffer_printf(&code, "\n... and %zu more", count - SHOWN_LINES);
    }
    add_code(page, buffer_span(&code));
}

json_t *hover_answer(Query *query) {
    Page page = {query, analysis_for_request(query), buffer_make(query->arena)};
    Stretch at;
    const IndexMention *mention = navigation_mention(query, page.analysis, &at);
    if (mention != NULL) {
        describe_name(&page, mention->name);
    }
    describe_line(&page, mention == NULL || mention->name->mark != '\0' ||
                             kinds_info(mention->name->kind)->is_operation);
    if (page.text.size == 0) {
        return NULL;
    }
    return json_pack("{s{ssso}so*}", "contents", "kind",
                     query->abilities.markdown ? "markdown" : "plaintext", "value",
                     member_make_text(query->arena, buffer_span(&page.text)), "range",
                     mention == NULL ? NULL : stretch_range(at, at));
}
