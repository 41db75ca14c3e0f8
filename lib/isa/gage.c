/* Reads a description: its files and its tokens. */
#include <string.h>

#include "lib/base/path.h"
#include "lib/isa/gage_grammar.tab.h"
#include "lib/isa/gage_scanner.lex.h"
#include "lib/text/character.h"
#include "lib/text/latin1.h"
#include "lib/text/suspect.h"

enum {
    FILE_LIMIT = 32,
};

GageToken gage_token(GageReader *reader, Span text) {
    reader->previous_place = reader->token_place;
    reader->token_place =
        place_columns(reader->lines.items[reader->line], reader->column, text.length);
    reader->column += text.length;
    if (reader->places != NULL) {
        VECTOR_PUSH(reader->arena, &reader->places->tokens, reader->token_place);
    }
    return (GageToken){arena_copy(reader->arena, text.text, text.length), 0, reader->token_place};
}

GageToken gage_name_token(GageReader *reader, Span text) {
    GageToken token = gage_token(reader, text);
    token.text = arena_copy_upper(reader->arena, text);
    return token;
}

static bool follows_titre(const GageReader *reader) {
    return span_equals_any_case(gage_text_at(reader->token_place), "TITRE");
}

/* A pasted character in a mnemonic or a form would only show when a source fails to match it. */
GageToken gage_string_token(GageReader *reader, Span text) {
    Span suspect = suspect_first_lookalike(text);
    const bool doubtful = suspect.length > 0 && !follows_titre(reader);
    GageToken token = gage_token(reader, text);
    if (doubtful) {
        diag_warning(reader->diag, token.place, "this string has %s",
                     character_describe(reader->arena, latin1_take(&suspect)));
    }
    char *inside = arena_allocate(reader->arena, text.length);
    for (size_t from = 1, to = 0; from + 1 < text.length; from += text.text[from] == '\'' ? 2 : 1) {
        inside[to++] = text.text[from];
    }
    token.text = inside;
    return token;
}

GageToken gage_number_token(GageReader *reader, Span text) {
    GageToken token = gage_token(reader, text);
    const bool hexadecimal = text.text[0] == '#';
    uint64_t number = 0;
    if (!span_to_number(span_slice(text, hexadecimal, SIZE_MAX), hexadecimal ? 16 : 10, INT64_MAX,
                        &number)) {
        diag_error(reader->diag, token.place, "the number is too large");
    }
    return (GageToken){NULL, (int64_t)number, token.place};
}

void gage_check_version(GageReader *reader, GageToken version) {
    if (version.number != GAGE_VERSION) {
        diag_error(reader->diag, version.place, "this release reads descriptions of version %d",
                   GAGE_VERSION);
    }
}

const char *gage_find_file(GageReader *reader, const char *name, Place place) {
    const char *folders[] = {path_directory(reader->arena, place.file), reader->library};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const char *path = input_find(reader->arena, reader->job->files,
                                      name[0] == '/' ? NULL : folders[i], span_of(name));
        if (path != NULL) {
            return path;
        }
    }
    diag_error(reader->diag, place, "there is no file '%s', beside this one or among the targets",
               name);
    return NULL;
}

/* NULL unless the line is INCLUDE 'name'; */
static const char *included_name(Arena *arena, Span line) {
    static const char keyword[] = "INCLUDE";
    line = span_trim(line);
    const Span rest = span_trim(span_slice(line, sizeof keyword - 1, SIZE_MAX));
    if (!span_equals_any_case(span_slice(line, 0, sizeof keyword - 1), keyword) ||
        rest.length == 0 || rest.text[0] != '\'') {
        return NULL;
    }
    return arena_copy(arena, rest.text + 1, strcspn(rest.text + 1, "'"));
}

static void note_inclusion(const GageReader *reader, Place line, const char *path) {
    const char *name = strchr(line.text, '\'') + 1;
    if (reader->places != NULL) {
        VECTOR_PUSH(reader->arena, &reader->places->inclusions,
                    (GageInclusion){place_of_part(line, (Span){name, strcspn(name, "'")}), path});
    }
}

static void read_file(GageReader *reader, const char *path, Buffer *text) {
    Source source;
    VECTOR_PUSH(reader->arena, &reader->gage->files, path);
    if (!source_read_for(&source, reader->job, path)) {
        return;
    }
    source_drop_sequence_numbers(&source, reader->arena);
    for (size_t i = 0; i < source.lines.count; i++) {
        const Place place = source_place(&source, i);
        const char *name = included_name(reader->arena, source_line_span(&source.lines.items[i]));
        if (name == NULL) {
            VECTOR_PUSH(reader->arena, &reader->lines, place);
            buffer_printf(text, "%s\n", place.text);
        } else if (reader->gage->files.count == FILE_LIMIT) {
            diag_error(reader->diag, place,
                       "a description has at most %d files; does one include itself?", FILE_LIMIT);
            return;
        } else if ((name = gage_find_file(reader, name, place)) != NULL) {
            note_inclusion(reader, place, name);
            read_file(reader, name, text);
        }
    }
}

const Gage *gage_read(const Job *job, const char *path, const char *library, GagePlaces *places) {
    Arena *arena = job->arena;
    Diagnostics *diag = job->diag;
    const size_t earlier_errors = diag->errors;
    Gage *gage = ARENA_NEW(arena, Gage);
    *gage = (Gage){.title = "",
                   .comment = ';',
                   .quote = '\'',
                   .location = '*',
                   .mnemonics = table_make(arena),
                   .reserved = table_make(arena)};
    GageReader reader = {
        .arena = arena,
        .diag = diag,
        .job = job,
        .library = library,
        .gage = gage,
        .declarations = table_make(arena),
        .symbol_groups = table_make(arena),
        .places = places,
        .token_place = place_of_file(path),
    };
    Buffer text = buffer_make(arena);
    read_file(&reader, path, &text);
    if (diag->errors > earlier_errors) {
        return NULL;
    }
    gage_predefine(&reader);
    gage_predefine_operators(&reader);
    void *scanner = NULL;
    gage_scanner_lex_init_extra(&reader, &scanner);
    gage_scanner__scan_bytes(buffer_text(&text), (int)text.size, scanner);
    gage_grammar_parse(scanner, &reader);
    return diag->errors == earlier_errors ? gage : NULL;
}
