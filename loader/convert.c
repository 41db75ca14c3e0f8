/* isere-load convert: from any format to any other, through the object model. */

#include "lib/object/image.h"
#include "lib/object/link.h"
#include "loader/commands.h"

/* Only a format that holds several programs can take them one by one. Modules can be linked
 * instead, but whole programs would only overwrite one another. */
static bool merge(const Tool *tool, ObjectList *objects, const Format *format,
                  const LinkOptions *options) {
    if (!options->has_origin && (objects->count == 1 || format->several)) {
        return true;
    }
    if (objects->count > 1 && objects->items[0]->linked) {
        return diag_fail(tool->diag, place_of_file(objects->items[0]->origin),
                         "there are %zu programs here, and %s holds only one", objects->count,
                         format->description);
    }
    objects->items[0] = link_objects(objects, options, tool->diag);
    objects->count = 1;
    return objects->items[0] != NULL;
}

ExitStatus convert_command(const Tool *tool, const Files *files) {
    const char *path = options_value(&tool->arguments, "output");
    Output output;
    if (path == NULL && options_value(&tool->arguments, "format") == NULL) {
        return tool_usage_error(tool, "convert needs -o OUT, or -f FORMAT");
    }
    if (!output_choose(&output, tool, "", files->paths[0])) {
        return EXIT_USAGE;
    }
    const Format *format = output_format(&output, ARCHITECTURE_UNKNOWN);
    if (format == NULL) {
        return tool_usage_error(tool,
                                "the name %s does not tell the format; give -f with one of %s",
                                output.path, format_names(tool->arena));
    }
    ObjectList objects = {0};
    if (!format_read_file(&objects, tool->job, files->paths[0], files->format,
                          ARCHITECTURE_UNKNOWN)) {
        return EXIT_FAILED;
    }
    if (objects.items[0]->architecture == ARCHITECTURE_UNKNOWN &&
        format != output_format(&output, ARCHITECTURE_PDP8)) {
        return tool_usage_error(tool, "%s may be a BIN tape or raw storage; give -f bin or -f raw",
                                output.path);
    }
    format = output_format(&output, objects.items[0]->architecture);
    objects.items[0] = image_adopt(objects.items[0], format->architecture, tool->diag);
    if (objects.items[0] == NULL) {
        return EXIT_FAILED;
    }
    LinkOptions options = {0};
    if (!output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               objects.items[0]->architecture)) {
        return EXIT_USAGE;
    }
    Buffer file = buffer_make(tool->arena);
    bool sound = merge(tool, &objects, format, &options);
    for (size_t i = 0; sound && i < objects.count; i++) {
        sound = format_write(format, objects.items[i], tool->job, &file);
    }
    return sound && tool_write(tool, output.path, buffer_span(&file)) ? EXIT_DONE : EXIT_FAILED;
}
