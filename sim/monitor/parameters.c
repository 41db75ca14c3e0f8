#include "sim/monitor/parameters.h"

#include <string.h>

#include "lib/base/path.h"
#include "lib/text/latin1.h"

static Parameter *add(Parameters *parameters, Parameter model) {
    Parameter *parameter = ARENA_NEW(parameters->by_name.arena, Parameter);
    *parameter = model;
    table_set(&parameters->by_name, span_of(model.name), parameter);
    return parameter;
}

static void declare(Parameters *parameters, const Job *job, const Line *line) {
    if (line->words.count < 2 || line->words.count > 3) {
        diag_error(job->diag, line->place, "write: parameter NAME[=DEFAULT] [HELP]");
        return;
    }
    const Word *word = &line->words.items[1];
    const Parameter model = {
        .name = word->name != NULL ? word->name : word->text,
        .value = word->name != NULL ? word->text : "",
        .usual = word->name != NULL ? word->text : NULL,
        .help = line->words.count == 3 ? line->words.items[2].text : "",
    };
    if (table_find(&parameters->by_name, span_of(model.name)) != NULL) {
        diag_error(job->diag, word->place, "'%s' is already a parameter", model.name);
        return;
    }
    Parameter *parameter = add(parameters, model);
    VECTOR_PUSH(job->arena, &parameters->declared, parameter);
}

bool parameters_declare(Parameters *parameters, const Job *job, const Source *script,
                        const char *folder) {
    *parameters = (Parameters){.by_name = table_make(job->arena)};
    add(parameters, (Parameter){.name = "here", .value = folder});
    for (size_t i = 0; i < script->lines.count; i++) {
        Line line;
        if (script_parse(&line, source_place(script, i), false, NULL, job->diag) &&
            line.words.count > 0 &&
            span_equals_any_case(span_of(line.words.items[0].text), "parameter") &&
            script_parse(&line, line.place, false, &parameters->by_name, job->diag)) {
            declare(parameters, job, &line);
        }
    }
    return job->diag->errors == 0;
}

bool parameters_assign(const Parameters *parameters, const Job *job, const Paths *operands) {
    for (size_t i = 0; i < operands->count; i++) {
        const char *operand = operands->items[i];
        const Span name = {operand, strcspn(operand, "=")};
        Parameter *parameter = table_find(&parameters->by_name, name);
        if (operand[name.length] == '\0') {
            diag_error(job->diag, (Place){0}, "a room's parameter is written NAME=VALUE, not '%s'",
                       operand);
            return false;
        }
        if (parameter == NULL || parameter->help == NULL) {
            diag_error(job->diag, (Place){0}, "the room has no parameter '%.*s'",
                       SPAN_PRINTF(name));
            return false;
        }
        if (parameter->given) {
            diag_warning(job->diag, (Place){0}, "%s= is given again, and only the last counts",
                         parameter->name);
        }
        parameter->given = operand[name.length + 1] != '\0';
        parameter->value = parameter->given ? operand + name.length + 1 : parameter->value;
    }
    for (size_t i = 0; i < parameters->declared.count; i++) {
        const Parameter *parameter = parameters->declared.items[i];
        if (parameter->usual == NULL && !parameter->given) {
            diag_error(job->diag, (Place){0}, "the room needs %s=... (%s)", parameter->name,
                       parameter->help);
            return false;
        }
    }
    return true;
}

void parameters_describe(const Parameters *parameters, const Source *script, Buffer *help) {
    for (size_t i = 0; i < script->lines.count && script->lines.items[i].text[0] == '#'; i++) {
        latin1_to_display(
            help, span_trim(span_slice(source_line_span(&script->lines.items[i]), 1, SIZE_MAX)));
        buffer_append_byte(help, '\n');
    }
    buffer_append_byte(help, '\n');
    for (size_t i = 0; i < parameters->declared.count; i++) {
        const Parameter *parameter = parameters->declared.items[i];
        const char *usual = parameter->usual == NULL ? "" : path_base_name(parameter->usual);
        buffer_printf(help, "  %-16s %s%s\n",
                      arena_printf(help->arena, "%s=%s", parameter->name, usual), parameter->help,
                      parameter->usual == NULL ? " (needed)" : "");
    }
}
