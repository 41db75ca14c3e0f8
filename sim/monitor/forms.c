#include "sim/monitor/forms.h"

bool forms_are_named(const Call *call, size_t word) {
    return word + 1 < call->words.count &&
           span_equals_any_case(span_of(call->words.items[word].text), "as");
}

bool forms_read(const Target *target, const Word *name, Form *form) {
    static const char *const names[] = {"numbers", "characters", "instructions"};
    const MachineType *type = target->machine->type;
    const Span wanted = span_of(name->text);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (span_equals_any_case(wanted, names[i])) {
            *form = (Form){(FormKind)i, NULL, NULL};
            return true;
        }
    }
    Buffer others = buffer_make(target->job->arena);
    for (const Block *block = type->blocks; block != NULL && block->name != NULL; block++) {
        if (span_equals_any_case(wanted, block->name)) {
            *form = (Form){FORM_BLOCK, NULL, block};
            return true;
        }
        buffer_printf(&others, ", %s", block->name);
    }
    for (const Layout *layout = type->layouts; layout != NULL && layout->name != NULL; layout++) {
        if (span_equals_any_case(wanted, layout->name)) {
            *form = (Form){FORM_LAYOUT, layout, NULL};
            return true;
        }
        buffer_printf(&others, ", %s", layout->name);
    }
    return diag_fail(target->job->diag, name->place,
                     "the forms are numbers, characters, instructions%s", buffer_text(&others));
}

bool forms_suit_register(const Call *call, Form form) {
    return form.kind == FORM_NUMBERS || form.kind == FORM_LAYOUT ||
           diag_fail(call->diag, call->words.items[1].place,
                     "this form needs an address, not a register");
}
