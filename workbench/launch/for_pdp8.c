#include "workbench/launch/for_pdp8.h"

#include "lib/object/image.h"

enum {
    USUAL_START = 0200,
    WORD_BITS = 12,
};

static void lay_section(Object *image, const Object *program, const Section *section,
                        LineShift shift) {
    for (Run run = {0}; object_next_run(section, &run, UINT32_MAX);) {
        object_store(image, image_section(image), section->address + run.offset,
                     section->bytes.data + run.offset * object_word_size(program), run.count);
    }
    for (size_t i = 0; i < section->lines.count; i++) {
        LineRecord record = object_shift_line(section->lines.items[i], shift);
        record.offset += section->address;
        VECTOR_PUSH(image->arena, &image_section(image)->lines, record);
    }
}

static void lay_over(Object *image, const Object *program) {
    const LineShift shift = object_take_sources(image, program);
    for (size_t i = 0; i < program->sections.count; i++) {
        lay_section(image, program, program->sections.items[i], shift);
    }
    for (size_t i = 0; i < program->symbols.count; i++) {
        ObjectSymbol symbol = program->symbols.items[i];
        symbol.section = symbol.section == OBJECT_NO_SECTION ? OBJECT_NO_SECTION : 0;
        object_add_symbol(image, symbol);
    }
    if (program->entry.present) {
        image->entry = (ObjectEntry){true, OBJECT_NO_SECTION, program->entry.address, NULL};
    }
    image->title = image->title[0] == '\0' ? program->title : image->title;
}

/* It keeps their symbols and lines. NULL after an error. */
static Object *join(Plan *plan, const Piece *first) {
    const Job *job = plan->job;
    for (size_t i = 0; i < plan->pieces.count; i++) {
        if (plan->pieces.items[i].starts_itself) {
            plan_refuse(plan, place_of_file(plan->pieces.items[i].input.path),
                        "this tape starts itself, so it must be alone on a PDP-8; section=all "
                        "takes its words without running its loader");
            return NULL;
        }
    }
    const ObjectList programs = plan_objects(plan, ARCHITECTURE_PDP8);
    Object *image = image_new(job->arena, first->input.path, ARCHITECTURE_PDP8, WORD_BITS);
    for (size_t i = 0; i < programs.count; i++) {
        const Object *program = image_adopt(programs.items[i], ARCHITECTURE_PDP8, job->diag);
        if (program == NULL) {
            return NULL;
        }
        lay_over(image, program);
    }
    if (!object_has_contents(image)) {
        diag_error(job->diag, place_of_file(first->input.path), "there is nothing in it to load");
        return NULL;
    }
    object_trim_section(image, image_section(image));
    const uint32_t start = image->entry.present ? image->entry.address : USUAL_START;
    plan_suggest(plan, "start", arena_printf(job->arena, "%o", start));
    return image;
}

bool for_pdp8_load(Plan *plan, const char *parameter) {
    const Piece *first = plan_first_piece(plan, ARCHITECTURE_PDP8);
    if (first->starts_itself && plan->pieces.count == 1) {
        return plan_supply(plan, parameter, first, first->input.path);
    }
    Object *image = join(plan, first);
    return image != NULL && plan_supply(plan, parameter, first,
                                        plan_keep_object(plan, first, "loaded", image, "elf"));
}

static bool is_lone_octal_deck(const Plan *plan) {
    const Format *format = format_recognise(&plan->pieces.items[0].input);
    return plan->pieces.count == 1 &&
           (format == format_named("oct") || format == format_named("oct80"));
}

/* An OCTAL deck goes as it is, for TRAN to read card by card. */
bool for_pdp8_send(Plan *plan) {
    const Piece *first = plan_first_piece(plan, ARCHITECTURE_PDP8);
    Object *image = join(plan, first);
    const char *symbols =
        image == NULL ? NULL : plan_keep_object(plan, first, "symbols", image, "elf");
    if (symbols == NULL ||
        !plan_supply(plan, "deck", first,
                     is_lone_octal_deck(plan)
                         ? first->input.path
                         : plan_keep_object(plan, first, "OCTAL deck", image, "oct"))) {
        return false;
    }
    plan_command(plan, (const char *const[]){"symbols", "pdp", symbols, NULL});
    if (plan->options->stop_at_entry) {
        plan_command(plan,
                     (const char *const[]){"until", "pdp", plan_parameter(plan, "start"), NULL});
    }
    return true;
}
