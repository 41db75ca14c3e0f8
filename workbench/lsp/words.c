#include "workbench/lsp/words.h"

/* A margin has room for one instruction. */
static const struct {
    const char *name;
    size_t margin_width;
} languages[] = {
    [LANGUAGE_UNKNOWN] = {"", 0},
    [LANGUAGE_S360] = {"asm360", sizeof "001000  D203 5000 F0F"},
    [LANGUAGE_PAL] = {"pal", sizeof "00200  137"},
    [LANGUAGE_ASSPDP] = {"asspdp", sizeof "00200  137"},
    [LANGUAGE_OF_TARGET] = {"asm8x300", sizeof "0100  54 00 8"},
    [LANGUAGE_GAGE] = {"gage", 0},
};

/* The PDP-8's are in octal, and the 360's bytes in halfwords. */
void words_append(Buffer *out, const Analysis *analysis, const IndexLine *line, size_t width) {
    const Index *index = &analysis->index;
    const SourceLanguage language = analysis->language;
    const bool octal = language == LANGUAGE_PAL || language == LANGUAGE_ASSPDP;
    const uint32_t radix = octal ? 8 : 16;
    const size_t start = out->size;
    size_t shown = 0;
    buffer_append_digits(out, line->address, radix,
                         octal                       ? 5
                         : language == LANGUAGE_S360 ? 6
                                                     : 4,
                         '0');
    buffer_append_byte(out, ' ');
    for (; shown < MINIMUM(line->word_count, INDEX_WORDS_KEPT) && out->size - start < width;
         shown++) {
        buffer_append_fill(out, ' ', language != LANGUAGE_S360 || shown % 2 == 0);
        buffer_append_digits(out, index->words.items[line->first_word + shown], radix,
                             octal ? 4 : (index->word_bits + 3) / 4, '0');
    }
    if (shown < line->word_count && width == SIZE_MAX) {
        buffer_printf(out, " ... (%zu in all)", line->word_count);
    } else if (shown < line->word_count) {
        buffer_append_byte(out, '+');
    }
}

/* A macro's call has the first words of its expansion, and a line that is repeated its first. */
json_t *words_answer(Query *query) {
    const Analysis *analysis = analysis_for_request(query);
    const Text *text = query->cursor.text;
    bool *told = ARENA_ARRAY(query->arena, bool, text->rows.count);
    Buffer words = buffer_make(query->arena);
    json_t *lines = json_array();
    size_t row = SIZE_MAX;
    for (size_t i = 0; i < analysis->index.lines.count; i++) {
        const IndexLine *line = &analysis->index.lines.items[i];
        if (!line->generated) {
            row = query_file(query, line->place.file) == text ? (size_t)line->place.number - 1
                                                              : SIZE_MAX;
        }
        if (row < text->rows.count && line->word_count > 0 && !told[row]) {
            told[row] = true;
            words.size = 0;
            words_append(&words, analysis, line, languages[analysis->language].margin_width);
            json_array_append_new(lines, json_pack("{sI ss}", "line",
                                                   (json_int_t)text->rows.items[row].line, "words",
                                                   buffer_text(&words)));
        }
    }
    return json_pack("{ss so}", "language", languages[analysis->language].name, "lines", lines);
}
