#include "sim/monitor/sources.h"

#include "lib/base/path.h"
#include "lib/text/latin1.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/source_files.h"

enum {
    CALLS_SHOWN = 3, /* beside an address: the innermost two, and the outermost */
};

static const LineRecord *find_line(const Section *section, uint32_t address) {
    for (size_t i = section->lines.count; i > 0; i--) {
        const LineRecord *record = &section->lines.items[i - 1];
        if (address - section->address - record->offset < record->count &&
            record->kind != LINE_SPACE) {
            return record;
        }
    }
    return NULL;
}

static void append_label(Buffer *text, const Target *target, const Object *program, size_t section,
                         uint32_t address) {
    const ObjectSymbol *nearest = NULL;
    for (size_t i = 0; i < program->symbols.count; i++) {
        const ObjectSymbol *symbol = &program->symbols.items[i];
        if (symbol->section == (int32_t)section && symbol->value <= address &&
            (nearest == NULL || symbol->value > nearest->value)) {
            nearest = symbol;
        }
    }
    if (nearest != NULL) {
        latin1_to_display(text, span_of(nearest->name));
        if (address != nearest->value) {
            buffer_append_byte(text, '+');
            radix_append_number(text, target->machine, address - nearest->value, 1);
        }
        buffer_append_text(text, ", ");
    }
}

typedef struct Origin {
    const Object *program; /* NULL if no source line is known */
    size_t section;
    LineRecord record;
    size_t index; /* of that, in its section */
} Origin;

static Origin find_origin(const Target *target, uint32_t address) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->sections.count; j++) {
            const LineRecord *record = find_line(program->sections.items[j], address);
            if (record != NULL) {
                return (Origin){program, j, *record,
                                (size_t)(record - program->sections.items[j]->lines.items)};
            }
        }
    }
    return (Origin){0};
}

static Place place_of(const Object *program, uint32_t file, uint32_t line) {
    return place_in_file(program->files.items[file].name, PLACE_LINE, line);
}

static SourceFrame frame_of(const Target *target, const Object *program, LineRecord record) {
    const SourceFile *file = source_files_open(target, program, record.file);
    SourceFrame frame = {place_of(program, record.file, record.line), file->path,
                         file->source.lines.count > 0, .call = record.call};
    frame.place.text = source_place(&file->source, record.line - 1).text;
    for (uint32_t number = record.call; number != 0 && frame.macro == NULL;
         number = program->calls.items[number - 1].caller) {
        frame.macro = program->calls.items[number - 1].macro;
    }
    return frame;
}

Place sources_place(const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    if (origin.program == NULL) {
        return (Place){0};
    }
    const LineRecord open = object_line_in_open_code(origin.program, origin.record);
    return place_of(origin.program, open.file, open.line);
}

WordUse sources_use(const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    if (origin.program != NULL) {
        return origin.record.kind == LINE_DATA ? USE_DATA : USE_CODE;
    }
    for (size_t i = 0; i < target->programs.count; i++) {
        const Object *program = target->programs.items[i];
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            for (size_t k = 0; k < section->lines.count; k++) {
                const LineRecord *record = &section->lines.items[k];
                if (address - section->address - record->offset < record->count) {
                    return USE_DATA;
                }
            }
        }
    }
    return USE_UNKNOWN;
}

Place sources_quote(const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    if (origin.program == NULL) {
        return (Place){0};
    }
    return frame_of(target, origin.program, object_line_in_open_code(origin.program, origin.record))
        .place;
}

/* The innermost call that both have come of. A caller's number is below those of its calls. */
static uint32_t common_call(const Object *program, uint32_t one, uint32_t other) {
    while (one != other) {
        uint32_t *later = one > other ? &one : &other;
        *later = program->calls.items[*later - 1].caller;
    }
    return one;
}

/* The innermost that has had an instruction before the origin's. */
static uint32_t call_under_way(const Origin *origin) {
    const LineRecord *records = origin->program->sections.items[origin->section]->lines.items;
    for (size_t i = origin->index; i > 0 && origin->record.call != 0; i--) {
        if (records[i - 1].kind == LINE_CODE || records[i - 1].kind == LINE_UNSAID) {
            return common_call(origin->program, records[i - 1].call, origin->record.call);
        }
    }
    return 0;
}

/* With the macros hidden that were called within `scope`, which is on the origin's chain. */
static SourceSpot spot_within(const Origin *origin, uint32_t scope) {
    const LineRecord *record = &origin->record;
    SourceSpot spot = {origin->program, record->file, record->line, record->call};
    for (uint32_t number = record->call; number != scope;) {
        const LineCall *call = &origin->program->calls.items[number - 1];
        number = call->caller;
        if (call->macro != NULL) {
            spot = (SourceSpot){origin->program, call->file, call->line, number};
        }
    }
    return spot;
}

SourceSpot sources_spot(const Target *target, uint32_t address, const SourceSpot *from) {
    const Origin origin = find_origin(target, address);
    if (origin.program == NULL) {
        return (SourceSpot){0};
    }
    if (from == NULL) {
        return spot_within(&origin, origin.record.call);
    }
    const uint32_t scope = from->program == origin.program ? from->call : 0;
    return spot_within(&origin, common_call(origin.program, scope, origin.record.call));
}

SourceSpot sources_standpoint(const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    if (origin.program == NULL) {
        return (SourceSpot){0};
    }
    return spot_within(&origin, call_under_way(&origin));
}

SourceChain sources_chain(Arena *arena, const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    const uint32_t under_way = origin.program == NULL ? 0 : call_under_way(&origin);
    SourceChain chain = {0};
    for (LineRecord record = origin.record; origin.program != NULL;) {
        VECTOR_PUSH(arena, &chain, frame_of(target, origin.program, record));
        VECTOR_LAST(&chain).opens = record.call > under_way;
        if (record.call == 0) {
            break;
        }
        const LineCall *call = &origin.program->calls.items[record.call - 1];
        record = (LineRecord){.file = call->file, .line = call->line, .call = call->caller};
    }
    return chain;
}

void sources_append_place(Buffer *text, const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    const Object *program = origin.program;
    if (program == NULL) {
        return;
    }
    buffer_append_text(text, " (");
    append_label(text, target, program, origin.section, address);
    buffer_printf(text, "%s:%u", program->files.items[origin.record.file].name, origin.record.line);
    const uint32_t open = object_line_in_open_code(program, origin.record).call;
    for (uint32_t number = origin.record.call, depth = 1; number != open; depth++) {
        const LineCall *call = &program->calls.items[number - 1];
        number = call->caller;
        if (depth < CALLS_SHOWN || number == open) {
            buffer_printf(text, ", from %s:%u", program->files.items[call->file].name, call->line);
        } else if (depth == CALLS_SHOWN) {
            buffer_append_text(text, ", ...");
        }
    }
    buffer_append_byte(text, ')');
}

static void append_line(Buffer *text, const Target *target, const Object *program,
                        LineRecord record) {
    const Source *source = &source_files_open(target, program, record.file)->source;
    if (record.line - 1 < source->lines.count) {
        const SourceLine line =
            source_expand_tabs(target->job->arena, source->lines.items[record.line - 1]);
        buffer_printf(text, "\n%7u | ", record.line);
        latin1_to_display(text, span_trim_end(source_line_span(&line)));
    }
}

void sources_append_text(Buffer *text, const Target *target, uint32_t address) {
    const Origin origin = find_origin(target, address);
    if (origin.program != NULL) {
        const LineRecord open = object_line_in_open_code(origin.program, origin.record);
        append_line(text, target, origin.program, open);
        if (open.call != origin.record.call) {
            append_line(text, target, origin.program, origin.record);
        }
    }
}
