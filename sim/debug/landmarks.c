#include "sim/debug/landmarks.h"

#include "lib/text/latin1.h"
#include "sim/debug/datum.h"
#include "sim/monitor/radix.h"

static const Section *section_at(const Target *target, uint32_t address, const Object **owner,
                                 size_t *index) {
    for (size_t i = target->programs.count; i > 0; i--) {
        *owner = target->programs.items[i - 1];
        for (*index = 0; *index < (*owner)->sections.count; ++*index) {
            const Section *section = (*owner)->sections.items[*index];
            if (address - section->address < section->size) {
                return section;
            }
        }
    }
    return NULL;
}

static bool has_own_name(const Section *section) {
    return section != NULL && section->name[0] != '\0' && section->name[0] != '.';
}

/* Any label serves for the code behind it, but for data only that data's own. Without lines, the
 * two cannot be told apart. */
static bool reaches(const Target *target, const Object *program, const Section *section,
                    const ObjectSymbol *symbol, uint32_t address) {
    bool is_data = section->lines.count > 0 && address != symbol->value;
    for (size_t i = 0; is_data && i < section->lines.count; i++) {
        const LineRecord *record = &section->lines.items[i];
        is_data = address - section->address - record->offset >= record->count ||
                  record->kind == LINE_DATA || record->kind == LINE_SPACE;
    }
    return !is_data || address - symbol->value < datum_of(target, program, symbol).extent;
}

bool landmarks_append(Buffer *text, const Target *target, uint32_t address) {
    const Object *program = NULL;
    size_t index = 0;
    const Section *section = section_at(target, address, &program, &index);
    ObjectSymbol nearest = {0};
    if (has_own_name(section)) {
        nearest = (ObjectSymbol){section->name, SYMBOL_GLOBAL, (int32_t)index, section->address};
    }
    for (size_t i = 0; section != NULL && i < program->symbols.count; i++) {
        const ObjectSymbol *symbol = &program->symbols.items[i];
        if (symbol->section == (int32_t)index && symbol->value <= address &&
            (nearest.name == NULL || symbol->value > nearest.value)) {
            nearest = *symbol;
        }
    }
    if (nearest.name == NULL || !reaches(target, program, section, &nearest, address)) {
        return false;
    }
    latin1_to_display(text, span_of(nearest.name));
    radix_append_offset(text, target->machine, address - nearest.value);
    return true;
}

const char *landmarks_name_routine(Arena *arena, const Target *target, uint32_t entry,
                                   uint32_t at) {
    const uint32_t address = entry - target->machine->type->link_words;
    Buffer text = buffer_make(arena);
    if (!landmarks_append(&text, target, address) && !landmarks_append_module(&text, target, at)) {
        text.size = 0;
        radix_append_address(&text, target->machine, address);
    }
    return buffer_text(&text);
}

bool landmarks_append_module(Buffer *text, const Target *target, uint32_t address) {
    const Object *program = NULL;
    size_t index = 0;
    const Section *section = section_at(target, address, &program, &index);
    if (has_own_name(section)) {
        latin1_to_display(text, span_of(section->name));
    } else if (!landmarks_append(text, target, address)) {
        radix_append_address(text, target->machine, address);
    }
    return has_own_name(section);
}
