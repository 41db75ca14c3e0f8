#include "workbench/launch/support.h"

#include <string.h>

#include "lib/base/path.h"
#include "lib/format/cards.h"
#include "lib/isa/s360.h"

enum {
    CSW_ADDRESS = 0x40,
    USUAL_ORIGIN = 0x1000,
};

static const Jcl *job_of(const Plan *plan) {
    for (size_t i = 0; i < plan->pieces.count; i++) {
        if (plan->pieces.items[i].jcl != NULL) {
            return plan->pieces.items[i].jcl;
        }
    }
    return NULL;
}

/* A plain CSECT is assembled at 0, where the CSW and the timer would overwrite it. A program that
 * starts with anything but an instruction is taken to lay out low storage itself. Only a source
 * shows whether it counts on its place, so an object that fits below the CSW stays. */
static bool must_move(const Plan *plan, const ObjectList *modules) {
    const Piece *piece = plan_first_piece(plan, ARCHITECTURE_S360);
    const Object *module = modules->items[0];
    const Section *first = module->sections.count == 0 ? NULL : module->sections.items[0];
    return first != NULL && first->kind == SECTION_RELOCATABLE && first->address == 0 &&
           s360_starts_with_instruction(first->bytes.data, first->bytes.size) &&
           !piece->traits->based_on_zero &&
           (modules->count > 1 || module->sections.count > 1 || first->size > CSW_ADDRESS ||
            piece->kind == PIECE_SOURCE);
}

static bool has_own_data(const Plan *plan, const Jcl *jcl) {
    return plan_parameter(plan, "data") != NULL ||
           (jcl != NULL && jcl->data.present && jcl->data.data_set == NULL);
}

LoaderOptions support_loader_options(const Plan *plan, const ObjectList *modules) {
    const LaunchOptions *given = plan->options;
    const Jcl *jcl = job_of(plan);
    const RuntimeOptions runtime = {
        .wanted = given->runtime || jcl != NULL || loader_runtime_need(modules) != RUNTIME_UNNEEDED,
        .assist = jcl != NULL && jcl->assist,
        .confined = jcl != NULL,
        .own_data = has_own_data(plan, jcl),
        .quiet = true,
    };
    const Piece *piece = plan_first_piece(plan, ARCHITECTURE_S360);
    plan->launch->has_library = runtime.wanted;
    if (runtime.wanted && piece->traits->based_on_zero) {
        diag_warning(plan->job->diag, place_of_file(piece->input.path),
                     "register 0 is no base for this program, as the run-time library has the "
                     "storage below 1000");
    }
    const bool moves = !runtime.wanted && must_move(plan, modules);
    return (LoaderOptions){
        .task = LOADER_IPL,
        .has_origin = given->has_origin || moves,
        .origin = given->has_origin ? given->origin
                  : moves           ? USUAL_ORIGIN
                                    : 0,
        .runtime = runtime,
    };
}

bool support_append_data(const Plan *plan, Buffer *deck) {
    const Job *job = plan->job;
    const Jcl *jcl = job_of(plan);
    if (jcl == NULL || !jcl->data.present || plan_parameter(plan, "data") != NULL) {
        return true;
    }
    if (jcl->data.data_set != NULL) {
        diag_warning(job->diag, source_place(&jcl->source, jcl->data.statement),
                     "the data set %s is not in the job, so XREAD reads standard input; or give "
                     "data=FILE",
                     jcl->data.data_set);
    }
    return cards_append_lines(deck, job->diag, job->code_page, &jcl->source, jcl->data.first,
                              jcl->data.end);
}

/* What is not a plain file can be read only once, so the room gets it from memory. */
void support_drop_empty_data(Plan *plan) {
    const Job *job = plan->job;
    const char *path = plan_parameter(plan, "data");
    Buffer data = buffer_make(job->arena);
    if (path == NULL || path_is_standard(path) || file_table_read(job->files, path, &data) != 0) {
        return;
    }
    if (data.size > 0 && file_table_kind(job->files, path) != FILE_REGULAR) {
        memory_files_put(plan->files, path, buffer_span(&data));
    }
    for (size_t i = 0; data.size == 0 && i < plan->parameters.count; i++) {
        if (strncmp(plan->parameters.items[i], "data=", strlen("data=")) == 0) {
            plan->parameters.items[i] = "data=";
        }
    }
}

/* ASSIST checks boundaries unless it is told not to. Other jobs are written for a 370. */
void support_choose_model(Plan *plan) {
    for (size_t i = 0; i < plan->pieces.count; i++) {
        const Piece *piece = &plan->pieces.items[i];
        const Jcl *jcl = piece->jcl;
        if (piece->traits->needs_370 || (jcl != NULL && (!jcl->assist || jcl->unaligned))) {
            plan_suggest(plan, "model", "370");
        }
    }
}
