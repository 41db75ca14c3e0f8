#include "workbench/lsp/glossary.h"

#include "lib/isa/s360.h"

/* Takes the next of a row's names. */
static Span take_name(const char **names) {
    const Span name = {*names, strcspn(*names, " ")};
    *names += name.length + ((*names)[name.length] == ' ');
    return name;
}

static const char *look_up(const Gloss *row, const char *wanted) {
    for (; row->names != NULL; row++) {
        for (const char *names = row->names; *names != '\0';) {
            if (span_equals(take_name(&names), wanted)) {
                return row->text;
            }
        }
    }
    return NULL;
}

static uint32_t flags_of(const char *mnemonic) {
    for (size_t i = 0; i < COUNT_OF(s360_instructions); i++) {
        const S360Instruction *row = &s360_instructions[i];
        if (row->mnemonic != NULL && strcmp(row->mnemonic, mnemonic) == 0) {
            return row->flags;
        }
    }
    for (const S360Instruction *row = s370_instructions; row->mnemonic != NULL; row++) {
        if (strcmp(row->mnemonic, mnemonic) == 0) {
            return row->flags;
        }
    }
    return 0;
}

static const char *find_of_s360(Arena *arena, const char *word) {
    const char *text = look_up(s360_glosses, word);
    const uint32_t flags = flags_of(word);
    return text == NULL ? NULL
                        : arena_printf(arena, "%s%s%s", text,
                                       (flags & S360_PRIVILEGED) != 0 ? " Privileged." : "",
                                       (flags & S360_ONLY_370) != 0 ? " System/370 only." : "");
}

/* An operand's variables, such as V1, go by their letter. */
static const char *find_of_gage(const char *word) {
    const bool numbered = word[0] != '\0' && word[1 + strspn(word + 1, "0123456789")] == '\0';
    return look_up(gage_glosses, numbered ? (char[]){word[0], '\0'} : word);
}

const char *glossary_find(Arena *arena, SourceLanguage language, const IndexName *name) {
    const char *word = name->meaning != NULL ? name->meaning : name->text;
    const bool directive = name->kind == INDEX_DIRECTIVE;
    if (language == LANGUAGE_S360 && name->mark == '&' && name->place.file == NULL) {
        return look_up(s360_variable_glosses, word);
    }
    if (!directive && name->kind != INDEX_INSTRUCTION) {
        return NULL;
    }
    switch (language) {
    case LANGUAGE_S360:
        return find_of_s360(arena, word);
    case LANGUAGE_PAL:
        return look_up(directive ? pal_glosses : pdp8_glosses, word);
    case LANGUAGE_ASSPDP:
        return look_up(directive ? asspdp_glosses : pdp8_glosses, word);
    case LANGUAGE_OF_TARGET:
        return directive ? look_up(target_glosses, word) : NULL;
    default:
        return find_of_gage(word);
    }
}

void glossary_add_words(Index *index, SourceLanguage language) {
    const bool is_s360 = language == LANGUAGE_S360;
    if (!is_s360 && language != LANGUAGE_GAGE) {
        return;
    }
    for (const Gloss *row = is_s360 ? s360_variable_glosses : gage_glosses; row->names != NULL;
         row++) {
        for (const char *names = row->names; *names != '\0';) {
            IndexName *name =
                index_add(index, take_name(&names), is_s360 ? INDEX_VARIABLE : INDEX_DIRECTIVE);
            name->mark = is_s360 ? '&' : '\0';
            name->detail = is_s360 ? "system variable" : NULL;
        }
    }
}
