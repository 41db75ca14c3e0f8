#include "workbench/launch/project.h"

#include "asm8x300/asm8x300.h"
#include "lib/base/path.h"
#include "lib/text/latin1.h"

enum {
    PROJECT_VERSION = 1,
};

typedef struct Item {
    const char *text; /* in UTF-8 */
    Place place;
} Item;

typedef struct Parse {
    const Job *job;
    const char *folder;
    const char *source; /* NULL if every line is to apply */
    SourceOptions *settings;
    SourceOptions unused;
    SourceOptions *current; /* the first, unless the lines are for other files */
    VECTOR(Item) words;
} Parse;

typedef struct Keyword {
    const char *name;
    const char *operands; /* for a message */
    bool several;
    void (*read)(Parse *parse, const Item *value); /* is called for each */
} Keyword;

static const char *const language_names[] = {"asm360", "pal", "asspdp", "asm8x300", "gage", NULL};

SourceLanguage project_language_named(const char *name) {
    for (size_t i = 0; language_names[i] != NULL; i++) {
        if (strcmp(name, language_names[i]) == 0) {
            return (SourceLanguage)(LANGUAGE_S360 + i);
        }
    }
    return LANGUAGE_UNKNOWN;
}

/* Gives `first` plus its index, or 0 after an error. */
static uint32_t choose(const Parse *parse, const Item *value, const char *const *choices,
                       uint32_t first) {
    Buffer names = buffer_make(parse->job->arena);
    for (uint32_t i = 0; choices[i] != NULL; i++) {
        if (span_equals_any_case(span_of(value->text), choices[i])) {
            return first + i;
        }
        buffer_printf(&names, "%s%s", i == 0 ? "" : ", ", choices[i]);
    }
    diag_error(parse->job->diag, value->place, "%s takes one of: %s", parse->words.items[0].text,
               buffer_text(&names));
    return 0;
}

/* NULL after an error, which is none if the line is for other files. */
static const char *find_path(const Parse *parse, const Item *value, bool needed) {
    const char *path = path_resolve(parse->job->arena, parse->folder, value->text);
    if (file_table_kind(parse->job->files, path) != FILE_MISSING) {
        return path;
    }
    if (needed) {
        diag_error(parse->job->diag, value->place, "this is not there; it was sought as %s", path);
    }
    return NULL;
}

/* An asterisk stands for any characters, and a question mark for one byte. */
static bool matches(const char *pattern, const char *name) {
    const char *star = NULL;
    const char *resume = NULL;
    while (*name != '\0') {
        if (*pattern == '*') {
            star = ++pattern;
            resume = name;
        } else if (*pattern == '?' || *pattern == *name) {
            pattern++;
            name++;
        } else if (star != NULL) {
            pattern = star;
            name = ++resume;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

static bool concerns_source(const Parse *parse, const char *pattern) {
    if (parse->source == NULL || strchr(pattern, '/') == NULL) {
        return parse->source == NULL || matches(pattern, path_base_name(parse->source));
    }
    const char *inside = parse->source;
    if (strcmp(parse->folder, ".") != 0) {
        inside += strlen(parse->folder) + (strcmp(parse->folder, "/") != 0);
    }
    return matches(path_resolve(parse->job->arena, NULL, pattern), inside);
}

static void read_files(Parse *parse, const Item *value) {
    if (value == &parse->words.items[1]) {
        parse->current = &parse->unused;
    }
    if (concerns_source(parse, value->text)) {
        parse->current = parse->settings;
    }
}

/* The first program that has the source counts, whatever `files` line it follows. */
static void read_program(Parse *parse, const Item *value) {
    Arena *arena = parse->job->arena;
    SourceOptions *settings = parse->settings;
    const char *path = find_path(parse, value, parse->source == NULL);
    if (path == NULL) {
        return;
    }
    VECTOR_PUSH(arena, &settings->sources, path);
    const bool own =
        settings->program.count == 0 && parse->source != NULL && strcmp(path, parse->source) == 0;
    for (size_t i = 1; own && i < parse->words.count; i++) {
        path = find_path(parse, &parse->words.items[i], true);
        if (path != NULL) {
            VECTOR_PUSH(arena, &settings->program, path);
        }
    }
}

static void read_language(Parse *parse, const Item *value) {
    SourceOptions *settings = parse->current;
    settings->language = choose(parse, value, language_names, LANGUAGE_S360);
    if (settings->language == LANGUAGE_ASSPDP) {
        settings->pdp8.dialect = DIALECT_ASSPDP;
    } else if (settings->pdp8.dialect == DIALECT_ASSPDP) {
        settings->pdp8.dialect = DIALECT_OF_SOURCE;
    }
}

static void read_library(Parse *parse, const Item *value) {
    const char *path = find_path(parse, value, parse->current == parse->settings);
    if (path != NULL) {
        VECTOR_PUSH(parse->job->arena, &parse->current->libraries, path);
    }
}

static void read_definition(Parse *parse, const Item *value) {
    VECTOR_PUSH(parse->job->arena, &parse->current->definitions, value->text);
    VECTOR_PUSH(parse->job->arena, &parse->current->definition_places, value->place);
}

static void read_system_parameter(Parse *parse, const Item *value) {
    parse->current->system_parameter = value->text;
}

static void report_at(void *context, const Diagnostic *diagnostic) {
    const Parse *parse = context;
    diag_error(parse->job->diag, parse->words.items[1].place, "%s", diagnostic->text);
}

static void read_target(Parse *parse, const Item *value) {
    Diagnostics placed = diag_make(parse->job->arena, report_at, parse);
    Job job = *parse->job;
    job.diag = &placed;
    if (strpbrk(value->text, "/.") != NULL) {
        parse->current->target = find_path(parse, value, parse->current == parse->settings);
    } else if (asm8x300_knows_target(&job, value->text)) {
        parse->current->target = value->text;
    }
}

static void read_dialect(Parse *parse, const Item *value) {
    static const char *const dialects[] = {"pal8", "pald", "asspdp", "macro8", NULL};
    parse->current->pdp8.dialect = choose(parse, value, dialects, DIALECT_PAL8);
}

static void read_links(Parse *parse, const Item *value) {
    static const char *const rules[] = {"allow", "warn", "error", NULL};
    parse->current->pdp8.links = choose(parse, value, rules, LINKS_ALLOWED);
}

static void read_switch(Parse *parse, const Item *value) {
    static const char *const names[] = {"byte-shift", "bare-text", "wipe-pools", NULL};
    Asmpdp8Options *options = &parse->current->pdp8;
    bool *const switches[] = {&options->byte_shift, &options->bare_text, &options->wipe_pools};
    const uint32_t choice = choose(parse, value, names, 1);
    if (choice != 0) {
        *switches[choice - 1] = true;
    }
}

static const Keyword keywords[] = {
    {"files", "patterns, such as *.pal", true, read_files},
    {"program", "the files of one program", true, read_program},
    {"language", "one language", false, read_language},
    {"library", "folders or libraries", true, read_library},
    {"define", "definitions, such as DEBUG=1", true, read_definition},
    {"sysparm", "one text", false, read_system_parameter},
    {"target", "one target or description", false, read_target},
    {"dialect", "one dialect", false, read_dialect},
    {"links", "one rule", false, read_links},
    {"switches", "PAL8's switches", true, read_switch},
};

/* Quotation marks may enclose a word, and a # opens a comment. */
static bool split_line(Parse *parse, Place line) {
    parse->words.count = 0;
    for (const char *at = line.text; *(at += strspn(at, " \t")) != '\0' && *at != '#';) {
        const bool quoted = *at == '"';
        const Span word = {at + quoted, strcspn(at + quoted, quoted ? "\"" : " \t")};
        if (quoted && word.text[word.length] == '\0') {
            diag_error(parse->job->diag, place_of_part(line, (Span){at, 1}),
                       "the closing quotation mark is missing");
            return false;
        }
        Buffer text = buffer_make(parse->job->arena);
        latin1_to_utf8(&text, word);
        VECTOR_PUSH(parse->job->arena, &parse->words,
                    (Item){buffer_text(&text), place_of_part(line, word)});
        at = word.text + word.length + quoted;
    }
    return true;
}

static void read_setting(Parse *parse) {
    const Item *words = parse->words.items;
    const size_t count = parse->words.count;
    Buffer names = buffer_make(parse->job->arena);
    for (const Keyword *keyword = keywords; keyword < keywords + COUNT_OF(keywords); keyword++) {
        if (strcmp(words[0].text, keyword->name) != 0) {
            buffer_printf(&names, "%s%s", keyword == keywords ? "" : ", ", keyword->name);
            continue;
        }
        if (count == 1 || (count > 2 && !keyword->several)) {
            diag_error(parse->job->diag, words[count == 1 ? 0 : 2].place, "%s takes %s",
                       keyword->name, keyword->operands);
            return;
        }
        for (size_t i = 1; i < count; i++) {
            keyword->read(parse, &words[i]);
        }
        return;
    }
    diag_error(parse->job->diag, words[0].place, "there is no such setting; they are: %s",
               buffer_text(&names));
}

static bool read_version(const Parse *parse, Place place) {
    const Item *words = parse->words.items;
    uint64_t version = 0;
    if (parse->words.count != 2 || strcmp(words[0].text, "isere-project") != 0 ||
        !span_to_number(span_of(words[1].text), 10, UINT64_MAX, &version)) {
        return diag_fail(parse->job->diag, place,
                         "a project file starts with the line 'isere-project %d'", PROJECT_VERSION);
    }
    return version == PROJECT_VERSION ||
           diag_fail(parse->job->diag, words[1].place,
                     "this release reads project files of version %d", PROJECT_VERSION);
}

static void read_project(const Job *job, const char *file, const char *path,
                         SourceOptions *settings) {
    Parse parse = {job, path_directory(job->arena, file), path, settings, .current = settings};
    Input input;
    Source source;
    settings->file = file;
    if (!input_read(&input, job->arena, job->diag, job->files, file)) {
        return;
    }
    input.charset = CHARSET_UNKNOWN; /* --encoding is for the sources */
    const size_t count = source_decode_as_written(&source, job, &input) ? source.lines.count : 0;
    bool versioned = false;
    for (size_t i = 0; i < count; i++) {
        if (!split_line(&parse, source_place(&source, i)) || parse.words.count == 0) {
            continue;
        }
        if (versioned) {
            read_setting(&parse);
        } else if (!(versioned = read_version(&parse, source_place(&source, i)))) {
            return;
        }
    }
    if (count > 0 && !versioned) {
        read_version(&parse, place_of_file(file));
    }
}

/* A source that is not where its path says, such as an installed example, has no project. */
bool project_settings(const Job *job, const char *source, SourceOptions *settings) {
    const size_t errors = job->diag->errors;
    const char *path = path_resolve(job->arena, job->folder, source);
    *settings = (SourceOptions){0};
    if (file_table_kind(job->files, path) != FILE_REGULAR) {
        return true;
    }
    for (const char *below = path, *folder;
         strcmp(folder = path_directory(job->arena, below), below) != 0; below = folder) {
        const char *file = path_resolve(job->arena, folder, PROJECT_FILE_NAME);
        if (file_table_kind(job->files, file) == FILE_REGULAR) {
            read_project(job, file, path, settings);
            break;
        }
    }
    return job->diag->errors == errors;
}

void project_check(const Job *job, const char *file) {
    read_project(job, file, NULL, &(SourceOptions){0});
}
