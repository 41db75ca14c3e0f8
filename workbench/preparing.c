#include "workbench/preparing.h"

#include "lib/tool/assembler.h"
#include "lib/tool/output.h"

static ExitStatus explain_failure(const Tool *tool, const Launch *launch) {
    assembler_suggest_code_page(tool, &launch->failed);
    switch (launch->fault) {
    case LAUNCH_OPTIONS_FAULT:
        return tool_point_to_help(tool);
    case LAUNCH_PARAMETERS_FAULT:
        diag_note(tool->diag, (Place){0}, "see 'isere-sim %s --help'", launch->room_name);
        return EXIT_USAGE;
    default:
        return EXIT_FAILED;
    }
}

ExitStatus preparing_launch(const Tool *tool, const Paths *operands, Purpose purpose,
                            Launch *launch) {
    const Arguments *arguments = &tool->arguments;
    LaunchOptions options = {
        .operands = *operands,
        .machine = options_value(arguments, "machine"),
        .target = options_value(arguments, "target"),
        .libraries = options_values(arguments, tool->arena, "include"),
        .definitions = options_values(arguments, tool->arena, "define"),
        .system_parameter = options_value(arguments, "sysparm"),
        .runtime = options_value(arguments, "runtime") != NULL,
        .stop_at_entry = purpose == PREPARE_TO_DEBUG,
        .keeps_products = purpose == PREPARE_PRODUCTS,
    };
    if (!output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               ARCHITECTURE_S360)) {
        return EXIT_USAGE;
    }
    return launch_prepare(tool->job, &options, launch) ? EXIT_DONE : explain_failure(tool, launch);
}
