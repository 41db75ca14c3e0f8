#include "asmpdp8/asmpdp8.h"

#include "asmpdp8/asspdp/programs.h"
#include "asmpdp8/pal/passes.h"

Dialect asmpdp8_dialect_of(const Source *source) {
    return programs_recognise(source) ? DIALECT_ASSPDP : DIALECT_PAL8;
}

static bool assemble(const AssemblyJob *job, const void *options, Product *product) {
    Asmpdp8Options rules = *(const Asmpdp8Options *)options;
    if (rules.dialect == DIALECT_OF_SOURCE) {
        rules.dialect = asmpdp8_dialect_of(&job->sources[0]);
    }
    if (rules.dialect == DIALECT_ASSPDP) {
        programs_assemble(job, &rules, product);
        return true;
    }
    return assembly_job_deliver(job, product, pal_passes_run(job, &rules));
}

bool asmpdp8_assemble(const Job *job, const char *const *paths, size_t count,
                      const Asmpdp8Options *options, Product *product) {
    static const Language language = {.program = "asmpdp8", .assemble = assemble};
    return assembly_job_run(job, &language, &(Order){paths, count, options->listing, options},
                            product);
}
