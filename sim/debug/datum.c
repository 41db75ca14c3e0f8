#include "sim/debug/datum.h"

static Datum label_of(const Target *target, const ObjectSymbol *symbol) {
    return (Datum){symbol->value, symbol->section != OBJECT_NO_SECTION, false, VALUE_SIGNED,
                   values_usual_words(target->machine)};
}

bool datum_find(const Target *target, Span name, Datum *label) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->symbols.count; j++) {
            const ObjectSymbol *symbol = &program->symbols.items[j];
            if (!object_symbol_is_external(symbol) && span_equals_any_case(name, symbol->name)) {
                *label = label_of(target, symbol);
                return true;
            }
        }
        for (size_t j = 0; j < program->sections.count; j++) {
            if (span_equals_any_case(name, program->sections.items[j]->name)) {
                *label = (Datum){program->sections.items[j]->address, true, true, VALUE_BITS,
                                 values_usual_words(target->machine)};
                return true;
            }
        }
    }
    return false;
}
