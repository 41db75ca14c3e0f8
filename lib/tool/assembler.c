#include "lib/tool/assembler.h"

#include <string.h>

#include "lib/text/ebcdic.h"
#include "lib/tool/output.h"

static void suggest_code_page(const Tool *tool, const Source *source) {
    for (size_t i = 0; source->cards && i < source->lines.count; i++) {
        const SourceLine *line = &source->lines.items[i];
        for (size_t column = 0; column < line->length; column++) {
            const uint8_t code = tool->code_page->from_latin1[(uint8_t)line->text[column]];
            if (ebcdic_varies(code) && strchr("@#$", line->text[column]) == NULL) {
                diag_note(tool->diag, place_columns(source_place(source, i), column, 1),
                          "X'%02X' is read by code page 037; if it is another character, give "
                          "--codepage 500, 1047 or 297",
                          code);
                return;
            }
        }
    }
}

void assembler_suggest_code_page(const Tool *tool, const Product *product) {
    for (size_t i = 0;
         i < product->source_count && options_value(&tool->arguments, "codepage") == NULL; i++) {
        suggest_code_page(tool, &product->sources[i]);
    }
}

static void append_for_make(Buffer *rule, const char *before, const char *path, const char *after) {
    buffer_append_text(rule, before);
    for (; *path != '\0'; path++) {
        buffer_append_text(rule, *path == '$' ? "$" : strchr(" #:", *path) != NULL ? "\\" : "");
        buffer_append_byte(rule, (uint8_t)*path);
    }
    buffer_append_text(rule, after);
}

/* NULL if none is wanted. */
static const char *rule_path_of(const Tool *tool, const char *object) {
    const char *path = options_value(&tool->arguments, "MF");
    return path != NULL || options_value(&tool->arguments, "MD") == NULL
               ? path
               : path_with_extension(tool->arena, object, "d");
}

/* Each included file is a target too, so that make goes on when one has been removed. */
static bool write_dependencies(const Tool *tool, const Product *product, const char *object,
                               const char *path) {
    Buffer rule = buffer_make(tool->arena);
    append_for_make(&rule, "", object, ":");
    for (size_t i = 0; i < product->source_count; i++) {
        if (!path_is_standard(tool->arguments.operands.items[i])) {
            append_for_make(&rule, " ", tool->arguments.operands.items[i], "");
        }
    }
    for (size_t i = 0; i < product->included.count; i++) {
        append_for_make(&rule, " ", product->included.items[i], "");
    }
    buffer_append_byte(&rule, '\n');
    for (size_t i = 0; i < product->included.count; i++) {
        append_for_make(&rule, "", product->included.items[i], ":\n");
    }
    return tool_write(tool, path, buffer_span(&rule));
}

/* As in GNU as, the last of the maps that fit counts. */
static const char *mapped(Arena *arena, const Paths *maps, const char *path) {
    for (size_t i = maps->count; i > 0; i--) {
        const char *map = maps->items[i - 1];
        const size_t length = (size_t)(strrchr(map, '=') - map);
        if (strncmp(path, map, length) == 0) {
            return arena_printf(arena, "%s%s", map + length + 1, path + length);
        }
    }
    return path;
}

static void map_prefixes(const Product *product, const Paths *maps) {
    for (size_t i = 0; i < product->objects.count; i++) {
        const Object *object = product->objects.items[i];
        for (size_t j = 0; j < object->files.count; j++) {
            ObjectFile *file = &object->files.items[j];
            *file = (ObjectFile){mapped(object->arena, maps, file->name),
                                 mapped(object->arena, maps, file->folder)};
        }
    }
}

static bool are_maps(const Tool *tool, const Paths *maps) {
    for (size_t i = 0; i < maps->count; i++) {
        if (strchr(maps->items[i], '=') == NULL) {
            tool_usage_error(tool, "--debug-prefix-map takes OLD=NEW, not '%s'", maps->items[i]);
            return false;
        }
    }
    return true;
}

ExitStatus assembler_run(const Tool *tool, const Assembler *assembler, const void *options) {
    const size_t count = tool->arguments.operands.count;
    if (count == 0 || (count > 1 && !assembler->several_sources)) {
        return tool_usage_error(tool,
                                count == 0 ? "name a source file" : "name only one source file");
    }
    Output output;
    if (!output_choose(&output, tool, assembler->usual_format, tool->arguments.operands.items[0])) {
        return EXIT_USAGE;
    }
    if (path_is_standard(output.path) && options_value(&tool->arguments, "MD") != NULL &&
        options_value(&tool->arguments, "MF") == NULL) {
        return tool_usage_error(tool, "-MD names its file after the object's; give -o or -MF");
    }
    const char *listing_path = options_value(&tool->arguments, "listing");
    const char *rule_path = rule_path_of(tool, output.path);
    const NamedOutput outputs[] = {
        {"object", output.path}, {"listing", listing_path}, {"rule for make", rule_path}};
    const Paths maps = options_values(&tool->arguments, tool->arena, "debug-prefix-map");
    if (output_clashes(tool, outputs, COUNT_OF(outputs)) || !are_maps(tool, &maps)) {
        return EXIT_USAGE;
    }

    Product product;
    if (!assembler->assemble(tool, options, &product)) {
        assembler_suggest_code_page(tool, &product);
    }
    map_prefixes(&product, &maps);
    bool allowed = product.started;
    for (size_t i = 0; i < COUNT_OF(outputs) && allowed; i++) {
        allowed = outputs[i].path == NULL || tool_may_write(tool, outputs[i].path);
    }
    if (!allowed) {
        return EXIT_FAILED;
    }
    if (product.is_image && output.chosen == NULL && format_is_command(output.path)) {
        output.chosen = format_named("raw");
    }
    const bool listed = listing_path == NULL || tool_write(tool, listing_path, product.listing);
    if (product.objects.count > 0 && (listed || product.despite_errors) &&
        output_write_all(&output, tool, &product.objects) && rule_path != NULL) {
        write_dependencies(tool, &product, output.path, rule_path);
    }
    return tool->diag->errors == 0 ? EXIT_DONE : EXIT_FAILED;
}
