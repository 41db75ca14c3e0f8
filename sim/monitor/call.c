#include "sim/monitor/call.h"

#include <string.h>

#include "lib/base/path.h"
#include "sim/core/old_behaviour.h"
#include "sim/monitor/names.h"

bool call_misused(const Call *call) {
    return diag_fail(call->diag, call->line->words.items[0].place, "write: %s %s",
                     call->syntax->name, call->syntax->form);
}

bool call_prepare(Call *call, Site *site, const Syntax *syntax, const Line *line) {
    Diagnostics *diag = site->job.diag;
    *call = (Call){site,   &site->arena, diag,
                   syntax, line,         .settings = {.diag = diag, .place = line->place}};
    for (size_t i = 1; i < line->words.count; i++) {
        Word word = line->words.items[i];
        if (word.name != NULL && (syntax->flags & COMMAND_SETTINGS) != 0) {
            VECTOR_PUSH(call->arena, &call->settings.given,
                        (Setting){word.name, word.text, word.place, false});
            continue;
        }
        if (word.name != NULL) {
            word.text = arena_printf(call->arena, "%s=%s", word.name, word.text);
        }
        VECTOR_PUSH(call->arena, &call->words, word);
    }
    return (call->words.count >= syntax->fewest && call->words.count <= syntax->most) ||
           call_misused(call);
}

bool call_takes_place(const Call *call) {
    const char *form = call->syntax->form;
    return strstr(form, "FROM") != NULL || strstr(form, "WHERE") != NULL ||
           (strstr(form, "ADDRESS") != NULL && strstr(form, "FILE") == NULL);
}

Target *call_target(const Call *call, size_t word) {
    const Site *site = call->site;
    const Word *name = &call->words.items[word];
    Target *target = site_find_target(site, name->text);
    if (target == NULL) {
        Buffer list = buffer_make(call->arena);
        for (size_t i = 0; i < site->targets.count; i++) {
            buffer_printf(&list, "%s%s", i == 0 ? "; it has " : ", ",
                          site->targets.items[i]->machine->name);
        }
        const bool optional = (call->syntax->flags & COMMAND_INFERS) != 0 &&
                              call_takes_place(call) && call->words.count < call->syntax->most;
        diag_error(call->diag, name->place, "%sthe room has no machine '%s'%s",
                   optional ? "there is no such symbol, and " : "", name->text, buffer_text(&list));
    }
    return target;
}

static Span without_zeros(const char *number) {
    return span_of(number + strspn(number, "0"));
}

Unit *call_unit(const Call *call, const Target *target, size_t word) {
    const Room *room = &call->site->room;
    const Word *name = &call->words.items[word];
    Buffer list = buffer_make(call->arena);
    for (size_t i = 0; i < room->units.count; i++) {
        Unit *unit = room->units.items[i];
        if (unit->machine != target->machine) {
            continue;
        }
        if (span_equals_any_case(without_zeros(name->text), without_zeros(unit->name).text) ||
            span_equals_any_case(span_of(name->text), unit->type->name)) {
            return unit;
        }
        buffer_printf(&list, "%s%s %s", list.size == 0 ? "; it has " : ", ", unit->type->name,
                      unit->name);
    }
    diag_error(call->diag, name->place, "%s has no unit '%s'%s", target->machine->name, name->text,
               buffer_text(&list));
    return NULL;
}

bool call_range(const Call *call, const Target *target, uint32_t *from, uint32_t *to) {
    const Word *last = &call->words.items[call->words.count > 2 ? 2 : 1];
    return names_address(target, &call->words.items[1], from) && names_address(target, last, to) &&
           (*to >= *from || diag_fail(call->diag, last->place, "the range ends before it starts"));
}

bool call_read_duration(const Call *call, size_t word, Time *duration) {
    const Word *time = &call->words.items[word];
    return (time_parse(span_of(time->text), duration) &&
            *duration <= TIME_NEVER / 2 - call->site->room.clock.now) ||
           diag_fail(call->diag, time->place,
                     "a time is a number and ns, us, ms, s or min, such as 250us");
}

bool call_read_time(const Call *call, size_t first, const char *keyword, Time *until) {
    const Time now = call->site->room.clock.now;
    Time duration = 0;
    *until = TIME_NEVER;
    if (call->words.count == first) {
        return true;
    }
    if (call->words.count != first + 2 ||
        !span_equals_any_case(span_of(call->words.items[first].text), keyword)) {
        return call_misused(call);
    }
    if (!call_read_duration(call, first + 1, &duration)) {
        return false;
    }
    *until = now + duration;
    return true;
}

static bool take_offered(Call *call, bool blank, Input *input) {
    Contents *offered = &call->offered;
    if (offered->count == 0) {
        return false;
    }
    input->data = (const uint8_t *)offered->items->text;
    input->size = offered->items->length;
    *offered = (Contents){offered->items + 1, offered->count - 1, 0};
    return input->size > 0 || blank;
}

/* Whether it may be had without input_read, which refuses what is missing or empty. */
static bool read_if_blank(const FileTable *files, Arena *arena, Input *input) {
    const FileKind kind =
        path_is_standard(input->path) ? FILE_STREAM : file_table_kind(files, input->path);
    Buffer contents = buffer_make(arena);
    if (kind != FILE_REGULAR || file_table_read(files, input->path, &contents) != 0) {
        return kind == FILE_MISSING;
    }
    input->data = (const uint8_t *)buffer_span(&contents).text;
    input->size = contents.size;
    return true;
}

bool call_read_file(Call *call, Arena *arena, const char *path, bool blank, Input *input) {
    const Outputs *outputs = &call->site->outputs;
    const FileTable *files = call->site->job.files;
    *input = (Input){path, (const uint8_t *)"", 0, room_unknown_charset(&call->site->room)};
    const bool good = call->replayed ? take_offered(call, blank, input)
                                     : outputs_may_read(outputs, path) &&
                                           ((blank && read_if_blank(files, arena, input)) ||
                                            input_read(input, arena, call->diag, files, path));
    call->has_read |= good;
    return good;
}

void call_note_input(const Call *call, const char *path) {
    VECTOR_PUSH(call->arena, &call->site->outputs.inputs, path);
}
