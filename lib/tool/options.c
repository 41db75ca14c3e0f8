#include "lib/tool/options.h"

#include <string.h>

#include "lib/text/charset.h"

enum {
    HELP_COLUMN = 28,
};

static const Option implied_options[] = {
    {0, "codepage", "PAGE", "the EBCDIC code page: 037, 500, 1047 or 297"},
    {0, "encoding", "NAME", "the encoding of text: " CHARSET_NAMES},
    {'h', "help", NULL, "show this help"},
    {0, "version", NULL, "show the version"},
    {0},
};

/* As compilers write -MD. */
static bool has_one_dash(const Option *option) {
    return option->name[0] >= 'A' && option->name[0] <= 'Z';
}

/* Also finds the value that is attached to the word, if any. */
static const Option *find_option(const Option *options, const char *word, const char **attached) {
    const bool is_long = word[1] == '-';
    const Span name = {word + 2, is_long ? strcspn(word + 2, "=") : 0};
    for (const Option *option = options; option->name != NULL; option++) {
        if (has_one_dash(option) && strcmp(word + 1, option->name) == 0) {
            return option;
        }
        if (is_long ? span_equals(name, option->name) : word[1] == option->letter) {
            const char *rest = name.text + name.length;
            *attached = *rest == '\0' ? NULL : is_long ? rest + 1 : rest;
            return option;
        }
    }
    return NULL;
}

bool options_parse(Arguments *arguments, Arena *arena, Diagnostics *diag, const Usage *usage,
                   const char *const *words) {
    *arguments = (Arguments){0};
    bool only_operands = false;
    while (*words != NULL) {
        const char *word = *words++;
        if (only_operands || word[0] != '-' || word[1] == '\0') {
            VECTOR_PUSH(arena, &arguments->operands, word);
            continue;
        }
        if (strcmp(word, "--") == 0) {
            only_operands = true;
            continue;
        }
        const char *value = NULL;
        const Option *option = find_option(usage->options, word, &value);
        option = option != NULL ? option : find_option(implied_options, word, &value);
        if (option == NULL || (option->value_name == NULL && value != NULL)) {
            return diag_fail(diag, (Place){0}, "there is no option %s", word);
        }
        if (option->value_name != NULL && value == NULL) {
            value = *words++;
            if (value == NULL) {
                return diag_fail(diag, (Place){0}, "%s needs its %s", word, option->value_name);
            }
        }
        VECTOR_PUSH(arena, &arguments->options, (GivenOption){option, value == NULL ? "" : value});
    }
    return true;
}

const char *options_value(const Arguments *arguments, const char *name) {
    for (size_t i = arguments->options.count; i > 0; i--) {
        if (strcmp(arguments->options.items[i - 1].option->name, name) == 0) {
            return arguments->options.items[i - 1].value;
        }
    }
    return NULL;
}

Paths options_values(const Arguments *arguments, Arena *arena, const char *name) {
    Paths values = {0};
    for (size_t i = 0; i < arguments->options.count; i++) {
        if (strcmp(arguments->options.items[i].option->name, name) == 0) {
            VECTOR_PUSH(arena, &values, arguments->options.items[i].value);
        }
    }
    return values;
}

static void describe_table(Buffer *help, const Option *options) {
    for (const Option *option = options; option->name != NULL; option++) {
        const size_t start = help->size;
        if (option->letter != 0) {
            buffer_printf(help, "  -%c, --%s", option->letter, option->name);
        } else {
            buffer_printf(help, has_one_dash(option) ? "  -%s" : "      --%s", option->name);
        }
        if (option->value_name != NULL) {
            buffer_printf(help, " %s", option->value_name);
        }
        buffer_append_fill(help, ' ', HELP_COLUMN - MINIMUM(help->size - start, HELP_COLUMN - 2));
        buffer_printf(help, "%s\n", option->help);
    }
}

void options_describe(Buffer *help, const char *program, const Usage *usage) {
    buffer_printf(help, "usage: %s %s\n\n%s\n", program, usage->synopsis, usage->description);
    describe_table(help, usage->options);
    describe_table(help, implied_options);
}
