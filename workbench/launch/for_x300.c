#include "workbench/launch/for_x300.h"

#include <string.h>

#include "lib/isa/x300.h"
#include "lib/object/image.h"
#include "linker/linker.h"
#include "workbench/launch/products.h"

enum {
    INSTRUCTION_BITS = 16,
    UCB_WORD_BITS = 32,
    UCB_EXTENSION_BITS = 10,
};

static bool has_symbol(const ObjectList *modules, const char *name, SymbolBinding binding) {
    for (size_t i = 0; i < modules->count; i++) {
        for (size_t j = 0; j < modules->items[i]->symbols.count; j++) {
            const ObjectSymbol *symbol = &modules->items[i]->symbols.items[j];
            if (symbol->binding == binding && strcmp(symbol->name, name) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Every device goes back to INTCAN's IDLE. */
static bool lacks_intcan(const ObjectList *modules) {
    return has_symbol(modules, "IDLE", SYMBOL_EXTERNAL) &&
           !has_symbol(modules, "IDLE", SYMBOL_GLOBAL);
}

/* Only the target ucb gives a jump the extension that drives nothing, and DATA has none at all. */
static bool drives_board(const Object *module) {
    bool driven = false;
    for (size_t i = 0; i < module->sections.count; i++) {
        const Section *section = module->sections.items[i];
        for (Run run = {0}; object_next_run(section, &run, 1);) {
            const uint64_t word = object_word(module, section, run.offset);
            const uint64_t extension = word >> INSTRUCTION_BITS;
            if (extension >> UCB_EXTENSION_BITS != 0 ||
                (x300_decode((uint16_t)word).opcode == X300_JMP &&
                 extension != X300_NO_EXTENSION)) {
                return false;
            }
            driven |= extension != X300_NO_EXTENSION && extension != 0;
        }
    }
    return driven && module->word_bits == UCB_WORD_BITS;
}

bool for_x300_is_firmware(const Plan *plan) {
    const ObjectList modules = plan_objects(plan, ARCHITECTURE_8X300);
    bool firmware = lacks_intcan(&modules);
    for (size_t i = 0; i < modules.count; i++) {
        firmware |= drives_board(modules.items[i]);
    }
    return firmware;
}

/* A lone image goes as it is, since the room's word= may have to say how wide it is. */
static bool supply(Plan *plan, const char *parameter, const ObjectList *before) {
    const Job *job = plan->job;
    const Piece *first = plan_first_piece(plan, ARCHITECTURE_8X300);
    const ObjectList own = plan_objects(plan, ARCHITECTURE_8X300);
    if (own.count == 1 && image_is_anonymous(own.items[0])) {
        return plan_supply(plan, parameter, first, first->input.path);
    }
    Modules modules = {.objects = *before};
    for (size_t i = 0; i < own.count; i++) {
        Object *module = image_adopt(own.items[i], ARCHITECTURE_8X300, job->diag);
        if (module == NULL) {
            return false;
        }
        VECTOR_PUSH(job->arena, &modules.objects, module);
    }
    LinkerProduct product;
    const char *path = linker_link(job, &modules, &(LinkerOptions){0}, &product)
                           ? plan_keep_object(plan, first, "linked", product.program, "elf")
                           : NULL;
    if (path != NULL) {
        products_add_firmware(plan, first, path);
    }
    return plan_supply(plan, parameter, first, path);
}

bool for_x300_load(Plan *plan) {
    for (size_t i = 0; i < plan->pieces.count; i++) {
        const char *target = plan->pieces.items[i].settings.target;
        target = target != NULL ? target : plan->options->target;
        if (span_equals_any_case(target != NULL ? span_of(target) : plan->pieces.items[i].cpu,
                                 "8x305")) {
            plan_suggest(plan, "model", "8x305");
        }
    }
    return supply(plan, "program", &(ObjectList){0});
}

bool for_x300_burn(Plan *plan) {
    const Job *job = plan->job;
    const ObjectList own = plan_objects(plan, ARCHITECTURE_8X300);
    ObjectList intcan = {0};
    return (!lacks_intcan(&own) ||
            format_read_file(&intcan, job, job_data_path(job, "systems/ucb/intcan.elf"), NULL,
                             ARCHITECTURE_8X300)) &&
           supply(plan, "firmware", &intcan);
}
