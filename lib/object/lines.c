/* The source lines of an object: its files, its calls of macros, and the records of its words. */

#include <string.h>

#include "lib/object/object.h"

static uint32_t file_index(Object *object, const char *file) {
    for (size_t i = object->files.count; i > 0; i--) {
        const char *name = object->files.items[i - 1].name;
        if (name == file || strcmp(name, file) == 0) {
            return (uint32_t)i - 1;
        }
    }
    VECTOR_PUSH(object->arena, &object->files, (ObjectFile){file, ""});
    return (uint32_t)object->files.count - 1;
}

LineRecord *object_add_line(Object *object, Section *section, uint32_t offset, uint32_t count,
                            const char *file, uint32_t line) {
    const LineRecord record = {offset, count, file_index(object, file), .line = line};
    VECTOR_PUSH(object->arena, &section->lines, record);
    return &VECTOR_LAST(&section->lines);
}

uint32_t object_add_call(Object *object, const char *file, uint32_t line, uint32_t caller,
                         const char *macro) {
    const LineCall call = {file_index(object, file), line, caller, macro};
    VECTOR_PUSH(object->arena, &object->calls, call);
    return (uint32_t)object->calls.count;
}

void object_add_macro(Object *object, const char *file, uint32_t first, uint32_t last,
                      const char *name) {
    const LineMacro macro = {file_index(object, file), first, last, name};
    VECTOR_PUSH(object->arena, &object->macros, macro);
}

LineRecord object_line_in_open_code(const Object *object, LineRecord record) {
    for (uint32_t number = record.call; number != 0;) {
        const LineCall *call = &object->calls.items[number - 1];
        number = call->caller;
        if (call->macro != NULL) {
            record.file = call->file;
            record.line = call->line;
            record.call = number;
        }
    }
    return record;
}

uint32_t object_outermost_file(const Object *object, const LineRecord *record) {
    uint32_t file = record->file;
    for (uint32_t number = record->call; number != 0;
         number = object->calls.items[number - 1].caller) {
        file = object->calls.items[number - 1].file;
    }
    return file;
}

LineShift object_take_sources(Object *object, const Object *other) {
    const LineShift shift = {(uint32_t)object->files.count, (uint32_t)object->calls.count};
    for (size_t i = 0; i < other->files.count; i++) {
        VECTOR_PUSH(object->arena, &object->files, other->files.items[i]);
    }
    for (size_t i = 0; i < other->calls.count; i++) {
        LineCall call = other->calls.items[i];
        call.file += shift.files;
        call.caller += call.caller == 0 ? 0 : shift.calls;
        VECTOR_PUSH(object->arena, &object->calls, call);
    }
    for (size_t i = 0; i < other->macros.count; i++) {
        LineMacro macro = other->macros.items[i];
        macro.file += shift.files;
        VECTOR_PUSH(object->arena, &object->macros, macro);
    }
    return shift;
}
