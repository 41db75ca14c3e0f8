#include "workbench/dap/nesting.h"

Nesting nesting_at(Session *session, const Target *target, uint32_t address) {
    Nesting nesting = {sources_chain(&session->scratch, target, address), 0};
    for (size_t i = 0; i < nesting.chain.count; i++) {
        const SourceFrame *frame = &nesting.chain.items[i];
        if (!frame->opens || frame->call == session->entered[target->index]) {
            break;
        }
        nesting.shown = frame->macro != NULL ? i + 1 : nesting.shown;
    }
    return nesting;
}

Nesting nesting_of(Session *session, const Target *target) {
    return nesting_at(session, target, target->machine->type->location(target->machine));
}

void nesting_enter(Session *session, const Target *target, const Nesting *nesting, size_t frame) {
    session->entered[target->index] =
        frame < nesting->chain.count ? nesting->chain.items[frame].call : 0;
}

void nesting_enter_line(Session *session, const Target *target, uint32_t line) {
    const Nesting nesting = nesting_of(session, target);
    size_t frame = 0;
    while (frame < nesting.chain.count && nesting.chain.items[frame].place.number != line) {
        frame++;
    }
    nesting_enter(session, target, &nesting, frame);
}

void nesting_review(Session *session) {
    const Site *site = session_site(session);
    for (size_t i = 0; i < site->targets.count; i++) {
        const Nesting nesting = nesting_of(session, site->targets.items[i]);
        nesting_enter(session, site->targets.items[i], &nesting, nesting.shown);
    }
}
