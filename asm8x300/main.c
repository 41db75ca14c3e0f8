/* asm8x300: the command line of the GAGE assembler and disassembler. */
#include "asm8x300/disassemble.h"
#include "asm8x300/passes.h"
#include "asm8x300/target.h"
#include "lib/object/image.h"
#include "lib/object/link.h"
#include "lib/tool/output.h"

static bool assemble(const AssemblyJob *job, Product *product) {
    const char *target = NULL;
    const Gage *gage = target_read(job->tool, &job->sources[0], &target);
    for (size_t i = target == NULL ? 0 : SIZE_MAX; gage != NULL && i < gage->files.count; i++) {
        VECTOR_PUSH(job->tool->arena, job->included, gage->files.items[i]);
    }
    return gage != NULL && assembler_deliver(job, product, x300_passes_run(job, gage, target));
}

/* An image of the target's words, or NULL after an error. */
static const Object *read_image(const Tool *tool, const Gage *gage, const Format *format,
                                uint32_t extension_bits, const LinkOptions *options) {
    const char *path = tool->arguments.operands.items[0];
    const uint32_t bits = gage_stored_bits(gage, extension_bits);
    ObjectList objects = {0};
    if (!format_read_file(&objects, tool->job, path, format, gage->architecture)) {
        return NULL;
    }
    if (image_is_anonymous(objects.items[0])) {
        objects.items[0] = image_regroup(objects.items[0], gage->architecture, bits, tool->diag);
    }
    const Object *linked =
        objects.items[0] == NULL ? NULL : link_objects(&objects, options, tool->diag);
    const Object *image = linked == NULL ? NULL : image_flatten(linked);
    const Section *section = image == NULL ? NULL : image_section(image);
    if (image == NULL) {
        return NULL;
    }
    if (image->word_bits < gage_stored_bits(gage, 0) ||
        image->word_bits > gage_stored_bits(gage, gage->extension_bits)) {
        diag_error(tool->diag, place_of_file(path),
                   "its words have %u bits, and the target's %u; name another with -m",
                   image->word_bits, gage->word_bits);
    } else if (!object_has_contents(image)) {
        diag_error(tool->diag, place_of_file(path), "there is nothing in it");
    } else if (gage->storage_words != 0 && section->address + section->size > gage->storage_words) {
        diag_error(tool->diag, place_of_file(path),
                   "it reaches %04X, and the target's storage ends at %04X",
                   section->address + section->size - 1, gage->storage_words - 1);
    }
    return tool->diag->errors == 0 ? image : NULL;
}

static ExitStatus disassemble(const Tool *tool) {
    const char *extension = options_value(&tool->arguments, "extension");
    const char *path = options_value(&tool->arguments, "output");
    const Format *format = NULL;
    LinkOptions options = {0};
    if (tool->arguments.operands.count != 1) {
        return tool_usage_error(tool, "name one image to disassemble");
    }
    if (!output_format_option(&format, tool, "format") ||
        !output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               ARCHITECTURE_UNKNOWN)) {
        return EXIT_USAGE;
    }
    const char *target = NULL;
    const Gage *gage = target_read(tool, NULL, &target);
    uint64_t bits = 0;
    if (gage == NULL) {
        return EXIT_FAILED;
    }
    if (extension != NULL && !span_to_number(span_of(extension), 10, gage->extension_bits, &bits)) {
        return tool_usage_error(tool, "this target takes an extension of up to %u bits, not '%s'",
                                gage->extension_bits, extension);
    }
    const Object *image = read_image(tool, gage, format, (uint32_t)bits, &options);
    Buffer text = buffer_make(tool->arena);
    return image != NULL && disassemble_image(tool, gage, target, image, &text) &&
                   tool_spares(tool, &gage->files, path) &&
                   tool_write(tool, path == NULL ? "-" : path, buffer_span(&text))
               ? EXIT_DONE
               : EXIT_FAILED;
}

static ExitStatus run(Tool *tool) {
    static const Assembler assembler = {.usual_format = "elf", .assemble = assemble};
    static const char *const one_way[2][5] = {{"origin", "extension"},
                                              {"listing", "include", "define", "MD", "MF"}};
    const bool backwards = options_value(&tool->arguments, "disassemble") != NULL;
    for (size_t i = 0; i < COUNT_OF(one_way[0]) && one_way[backwards][i] != NULL; i++) {
        if (options_value(&tool->arguments, one_way[backwards][i]) != NULL) {
            return tool_usage_error(tool, "--%s %s --disassemble", one_way[backwards][i],
                                    backwards ? "does not go with" : "needs");
        }
    }
    if (!target_is_known(tool)) {
        return EXIT_USAGE;
    }
    return backwards ? disassemble(tool) : assembler_run(tool, &assembler);
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'o', "output", "OUT", "write the object, or the disassembly, to OUT"},
        {'f', "format", "FORMAT", "of the object: elf (the default), raw, srec or ihex"},
        {'l', "listing", "LISTING", "write a listing with a cross-reference"},
        {'m', "machine", "TARGET", "ucb, 8x300, 8x305, 6800, or a description FILE.gage"},
        {'I', "include", "FOLDER", "look there too for included files"},
        {'D', "define", "NAME[=VALUE]", "define a symbol"},
        {0, "MD", NULL, "write the files that it needs, for make, to OUT with .d"},
        {0, "MF", "FILE", "or to FILE"},
        {'d', "disassemble", NULL, "turn an object or an image into source"},
        {0, "origin", "ADDRESS", "where a raw image starts, in hexadecimal"},
        {0, "extension", "BITS", "that an image has above each word"},
        {0},
    };
    static const ToolDefinition definition = {
        .name = "asm8x300",
        .usage =
            {"[OPTION]... FILE",
             "Assembles or disassembles a program for the processor that a GAGE description "
             "gives.\n"
             "Without -m, that is the one of a CPU statement that opens the source, or else ucb.\n",
             options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
