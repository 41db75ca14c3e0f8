#include "lib/tool/assembler.h"

#include <string.h>

#include "lib/text/ebcdic.h"
#include "lib/tool/output.h"

/* An object given for a source would only give a screen of errors, so it is told apart first. */
static bool decode_source(const Tool *tool, const Input *input, Source *source) {
    const Format *format = format_recognise(input);
    if (format != NULL) {
        return diag_fail(tool->diag, place_of_file(input->path), "this is %s, not source text",
                         format->description);
    }
    return source_decode(source, tool->arena, tool->diag, tool->code_page, input);
}

static bool read_source(const Tool *tool, const char *path, Source *source) {
    Arena bytes = arena_make(tool->arena->exhausted);
    Input input;
    const bool good = input_read(&input, &bytes, tool->diag, tool->files, path) &&
                      decode_source(tool, &input, source);
    arena_release(&bytes);
    return good;
}

/* Cards do not tell their code page, and a wrong one may be the cause of the errors. */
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

static void append_for_make(Buffer *rule, const char *before, const char *path, const char *after) {
    buffer_append_text(rule, before);
    for (; *path != '\0'; path++) {
        buffer_append_text(rule, *path == '$' ? "$" : strchr(" #:", *path) != NULL ? "\\" : "");
        buffer_append_byte(rule, (uint8_t)*path);
    }
    buffer_append_text(rule, after);
}

/* Each included file is a target too, so that make goes on when one has been removed. */
static bool write_dependencies(const AssemblyJob *job, const char *object) {
    const Tool *tool = job->tool;
    const char *path = options_value(&tool->arguments, "MF");
    if (path == NULL && options_value(&tool->arguments, "MD") == NULL) {
        return true;
    }
    Buffer rule = buffer_make(tool->arena);
    append_for_make(&rule, "", object, ":");
    for (size_t i = 0; i < job->source_count; i++) {
        if (!path_is_standard(tool->arguments.operands.items[i])) {
            append_for_make(&rule, " ", tool->arguments.operands.items[i], "");
        }
    }
    for (size_t i = 0; i < job->included->count; i++) {
        append_for_make(&rule, " ", job->included->items[i], "");
    }
    buffer_append_byte(&rule, '\n');
    for (size_t i = 0; i < job->included->count; i++) {
        append_for_make(&rule, "", job->included->items[i], ":\n");
    }
    return tool_write(tool, path != NULL ? path : path_with_extension(tool->arena, object, "d"),
                      buffer_span(&rule));
}

bool assembler_deliver(const AssemblyJob *job, Product *product, Object *object) {
    if (object != NULL) {
        VECTOR_PUSH(job->tool->arena, &product->objects, object);
    }
    return object != NULL;
}

ExitStatus assembler_run(const Tool *tool, const Assembler *assembler) {
    const char *const *paths = tool->arguments.operands.items;
    const size_t count = tool->arguments.operands.count;
    if (count == 0 || (count > 1 && !assembler->several_sources)) {
        return tool_usage_error(tool,
                                count == 0 ? "name a source file" : "name only one source file");
    }
    Output output;
    if (!output_choose(&output, tool, assembler->usual_format, paths[0])) {
        return EXIT_USAGE;
    }
    if (path_is_standard(output.path) && options_value(&tool->arguments, "MD") != NULL &&
        options_value(&tool->arguments, "MF") == NULL) {
        return tool_usage_error(tool, "-MD names its file after the object's; give -o or -MF");
    }
    const char *listing_path = options_value(&tool->arguments, "listing");
    if (listing_path != NULL && output_clashes(&output, tool, "listing", listing_path)) {
        return EXIT_USAGE;
    }

    Source *sources = ARENA_ARRAY(tool->arena, Source, count);
    for (size_t i = 0; i < count; i++) {
        if (read_source(tool, paths[i], &sources[i]) && !assembler->keeps_sequence_numbers) {
            source_drop_sequence_numbers(&sources[i], tool->arena);
        }
    }
    if (tool->diag->errors > 0) {
        return EXIT_FAILED;
    }

    Listing listing = listing_make(tool->arena, tool->definition->name);
    Paths included = {0};
    const AssemblyJob job = {tool, sources, count, listing_path == NULL ? NULL : &listing,
                             &included};
    tool->diag->transcript = listing_path == NULL ? NULL : &listing.messages;
    Product product = {0};
    const bool started = assembler->assemble(&job, &product);
    tool->diag->transcript = NULL;
    for (size_t i = 0;
         i < count && tool->diag->errors > 0 && options_value(&tool->arguments, "codepage") == NULL;
         i++) {
        suggest_code_page(tool, &sources[i]);
    }
    if (!started || !tool_spares(tool, &included, output.path) ||
        !tool_spares(tool, &included, options_value(&tool->arguments, "MF")) ||
        !tool_spares(tool, &included, listing_path)) {
        return EXIT_FAILED;
    }
    if (listing_path != NULL) {
        listing_messages(&listing);
        tool_write(tool, listing_path, buffer_span(&listing.text));
    }
    if (product.objects.count > 0 && (tool->diag->errors == 0 || product.despite_errors) &&
        output_write_all(&output, tool, &product.objects)) {
        write_dependencies(&job, output.path);
    }
    return tool->diag->errors == 0 ? EXIT_DONE : EXIT_FAILED;
}
