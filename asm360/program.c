#include "asm360/program.h"

#include "lib/text/plural.h"

enum {
    SHOWN_AT_EACH_END = 3,
};

void program_note_calls(Diagnostics *diag, const Call *call) {
    size_t count = 0;
    while (call != NULL && call->asker != NULL) {
        call = call->caller;
    }
    for (const Call *each = call; each != NULL; each = each->caller) {
        count++;
    }
    const size_t hidden =
        count > 2 * SHOWN_AT_EACH_END + 1 ? count - 2 * (size_t)SHOWN_AT_EACH_END : 0;
    for (size_t i = 0; call != NULL; i++, call = call->caller) {
        const Statement *statement = call->statement;
        if (i < SHOWN_AT_EACH_END || i >= SHOWN_AT_EACH_END + hidden) {
            diag_note(diag,
                      statement_place(statement, statement_field(statement, statement->operation)),
                      "in the macro %s, called here", call->macro->name);
        } else if (i == SHOWN_AT_EACH_END) {
            diag_note(diag, (Place){0}, "through %zu more call%s", hidden, plural(hidden));
        }
    }
}

const Statement *program_origin(const Program *program, const Step *step) {
    const Statement *statement = step->statement;
    for (const Call *call = program_call(program, step); call != NULL; call = call->caller) {
        statement = call->statement;
    }
    return statement;
}
