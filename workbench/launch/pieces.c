#include "workbench/launch/pieces.h"

#include <string.h>

#include "asm360/asm360.h"
#include "asm8x300/asm8x300.h"
#include "asmpdp8/asmpdp8.h"
#include "lib/base/path.h"
#include "lib/format/cards.h"
#include "lib/format/ckd_header.h"
#include "lib/format/pdp8_image.h"
#include "lib/format/rim.h"
#include "lib/format/tape_read.h"
#include "lib/object/image.h"
#include "lib/text/encoding.h"
#include "sim/monitor/saved.h"
#include "workbench/launch/language.h"
#include "workbench/launch/products.h"

static const char *const deck_extensions[] = {"deck", "ipl", NULL};
static const char *const room_extensions[] = {"room", NULL};

static bool is_named(const Input *input, const char *const *extensions) {
    const Span extension = span_of(path_extension(input->path));
    while (*extensions != NULL && !span_equals_any_case(extension, *extensions)) {
        extensions++;
    }
    return *extensions != NULL;
}

static bool refuse_processor(const Plan *plan, const Piece *piece) {
    return diag_fail(plan->job->diag, place_of_file(piece->input.path),
                     "this is for a processor that the simulator lacks; it has the System/360, the "
                     "PDP-8 and the 8X300");
}

static bool read_job(const Job *job, Piece *piece) {
    Jcl *jcl = ARENA_NEW(job->arena, Jcl);
    Source source;
    piece->jcl = jcl;
    piece->architecture = ARCHITECTURE_S360;
    return source_decode(&source, job->arena, job->diag, job->code_page, &piece->input) &&
           jcl_read(jcl, job, &source);
}

static void overrule_project(Arena *arena, const LaunchOptions *given, SourceOptions *settings) {
    source_options_overrule(arena, settings,
                            &(SourceOptions){.libraries = given->libraries,
                                             .definitions = given->definitions,
                                             .system_parameter = given->system_parameter,
                                             .target = given->target});
}

static bool read_source(const Plan *plan, Piece *piece) {
    const Job *job = plan->job;
    piece->kind = PIECE_SOURCE;
    if (!project_settings(job, piece->input.path, &piece->settings)) {
        return false;
    }
    overrule_project(job->arena, plan->options, &piece->settings);
    const Architecture named = source_options_architecture(&piece->settings);
    if (named == ARCHITECTURE_PDP8 ||
        (named == ARCHITECTURE_UNKNOWN && language_is_named_for_pdp8(piece->input.path))) {
        piece->architecture = ARCHITECTURE_PDP8;
        return true;
    }
    /* Whatever is wrong with its text, the assembler will say. */
    Arena scratch = arena_make(job->arena->exhausted);
    Diagnostics unheard = diag_make(&scratch, NULL, NULL);
    Source source;
    bool in_job = false;
    if (source_decode(&source, &scratch, &unheard, job->code_page, &piece->input)) {
        in_job = jcl_recognise(&source);
        const LanguageGuess guess = language_guess(&scratch, &source);
        piece->architecture = guess.architecture;
        piece->cpu = span_of(arena_copy(job->arena, guess.cpu.text, guess.cpu.length));
    }
    arena_release(&scratch);
    if (in_job) {
        return read_job(job, piece);
    }
    piece->guessed = named == ARCHITECTURE_UNKNOWN;
    piece->architecture = piece->guessed ? piece->architecture : named;
    if (piece->architecture == ARCHITECTURE_UNKNOWN && piece->settings.target != NULL) {
        piece->architecture = ARCHITECTURE_8X300;
    }
    return true;
}

static bool is_paper_tape(const Input *input) {
    const Format *format = format_recognise(input);
    return format == format_named("bin") || format == format_named("rim");
}

static bool read_objects(const Plan *plan, Piece *piece) {
    const Job *job = plan->job;
    const Reading reading = {job->arena,
                             job->diag,
                             job->code_page,
                             piece->input,
                             &piece->objects,
                             NULL,
                             is_paper_tape(&piece->input) ? plan->section : SECTION_AUTO};
    piece->kind = PIECE_OBJECTS;
    if (plan->section == SECTION_AUTO && rim_starts_itself(&piece->input, NULL)) {
        piece->starts_itself = true;
        piece->architecture = ARCHITECTURE_PDP8;
        return true;
    }
    if (!format_read(&reading, NULL, ARCHITECTURE_UNKNOWN)) {
        return false;
    }
    if (piece->objects.count == 0) {
        return diag_fail(job->diag, place_of_file(piece->input.path),
                         "there is nothing in it to load");
    }
    const Object *first = piece->objects.items[0];
    piece->architecture = first->architecture;
    return first->architecture != ARCHITECTURE_UNKNOWN || image_is_anonymous(first) ||
           refuse_processor(plan, piece);
}

/* Raw storage can look like anything, so there the name is believed. */
PieceKind pieces_kind_of(const Input *input, const CodePage *page) {
    const Format *named = format_for_extension(input->path, ARCHITECTURE_PDP8);
    if (named == format_named("raw") || (named != NULL && named->counts_words) ||
        format_recognise(input) != NULL) {
        return PIECE_OBJECTS;
    }
    if (ckd_header_recognise(input)) {
        return PIECE_DISK;
    }
    if (tape_read_is_certain(input) &&
        format_for_extension(input->path, ARCHITECTURE_UNKNOWN) != format_named("raw")) {
        return PIECE_TAPE;
    }
    if (!cards_are_text(input) &&
        (cards_look_self_loading(input) || is_named(input, deck_extensions))) {
        return PIECE_DECK;
    }
    if (format_for_extension(input->path, ARCHITECTURE_UNKNOWN) == format_named("raw")) {
        return PIECE_OBJECTS;
    }
    if (encoding_detect(input, page) != ENCODING_BINARY) {
        return PIECE_SOURCE;
    }
    return tape_read_recognise(input) ? PIECE_TAPE : PIECE_OBJECTS;
}

bool pieces_is_room(const Input *input) {
    return saved_recognise(input) || is_named(input, room_extensions);
}

static bool read_piece(const Plan *plan, const char *path, Piece *piece) {
    const Job *job = plan->job;
    Input *input = &piece->input;
    if (!input_read(input, job->arena, job->diag, job->files, path)) {
        ckd_header_explain_length(input, job->diag);
        return false;
    }
    if (path_is_standard(path) || file_table_kind(job->files, path) == FILE_STREAM) {
        memory_files_put(plan->files, path, (Span){(const char *)input->data, input->size});
    }
    if (pieces_is_room(input)) {
        return plan_refuse(plan, place_of_file(path),
                           "this is a room, not a program; it is for 'isere-sim FILE'");
    }
    const char *advice = pdp8_image_advice(job->arena, input);
    if (advice != NULL && format_for_extension(path, ARCHITECTURE_UNKNOWN) == NULL) {
        return diag_fail(job->diag, place_of_file(path), "%s", advice);
    }
    piece->kind = pieces_kind_of(input, job->code_page);
    if (piece->kind == PIECE_SOURCE) {
        return read_source(plan, piece);
    }
    piece->architecture = ARCHITECTURE_S360;
    return piece->kind != PIECE_OBJECTS || read_objects(plan, piece);
}

/* A file whose name looks like one is given as ./NAME=VALUE. */
static bool is_parameter(const char *operand) {
    const size_t length = strspn(operand, "abcdefghijklmnopqrstuvwxyz0123456789_");
    return length > 0 && operand[length] == '=';
}

/* The tapes are read here, so the room does not get their parameter. */
static bool take_parameter(Plan *plan, const char *operand) {
    static const char section[] = "section=";
    const size_t length = strlen(section);
    if (strncmp(operand, section, length) != 0) {
        VECTOR_PUSH(plan->job->arena, &plan->parameters, operand);
        return true;
    }
    return operand[length] == '\0' || format_section_named(operand + length, &plan->section) ||
           plan_refuse(plan, (Place){0}, "section= takes " FORMAT_SECTION_NAMES);
}

static bool has_paper_tape(const Plan *plan) {
    for (size_t i = 0; i < plan->pieces.count; i++) {
        if (is_paper_tape(&plan->pieces.items[i].input)) {
            return true;
        }
    }
    return false;
}

static bool add_piece(Plan *plan, const char *path) {
    Piece piece = {.cpu = span_of(""), .traits = ARENA_NEW(plan->job->arena, Asm360Traits)};
    const bool good = read_piece(plan, path, &piece);
    VECTOR_PUSH(plan->job->arena, &plan->pieces, piece);
    return good;
}

/* A source that is named alone stands for its program, in the project's order. */
static bool add_rest_of_program(Plan *plan) {
    const Piece named = plan->pieces.items[0];
    const Paths *program = &named.settings.program;
    const char *whole = path_resolve(plan->job->arena, plan->job->folder, named.input.path);
    bool good = true;
    plan->pieces.count = program->count == 0;
    for (size_t i = 0; good && i < program->count; i++) {
        if (strcmp(program->items[i], whole) == 0) {
            VECTOR_PUSH(plan->job->arena, &plan->pieces, named);
        } else {
            good = add_piece(plan, program->items[i]);
        }
    }
    return good;
}

bool pieces_read(Plan *plan) {
    const Paths *operands = &plan->options->operands;
    for (size_t i = 0; i < operands->count; i++) {
        if (is_parameter(operands->items[i]) && !take_parameter(plan, operands->items[i])) {
            return false;
        }
    }
    bool good = true;
    for (size_t i = 0; i < operands->count; i++) {
        good &= is_parameter(operands->items[i]) || add_piece(plan, operands->items[i]);
    }
    good = good && (plan->pieces.count != 1 || add_rest_of_program(plan));
    if (good && format_picks_section(plan->section) && !has_paper_tape(plan)) {
        return plan_refuse(plan, (Place){0}, "section= is for a paper tape");
    }
    return plan->pieces.count > 0
               ? good
               : plan_refuse(plan, (Place){0}, "name a source, an object, a deck or a tape");
}

/* Each of its assemblies gives a module. */
static bool assemble_job(const Plan *plan, const Piece *piece, Asm360Options *options,
                         Product *product) {
    ObjectList objects = {0};
    for (size_t i = 0; i < piece->jcl->programs.count; i++) {
        options->first_line = piece->jcl->programs.items[i].first;
        options->end_line = piece->jcl->programs.items[i].end;
        if (!asm360_assemble(plan->job, piece->input.path, options, product)) {
            return false;
        }
        VECTOR_PUSH(plan->job->arena, &objects, product->objects.items[0]);
    }
    product->objects = objects;
    return true;
}

static bool assemble_s360(const Plan *plan, const Piece *piece, Product *product) {
    Asm360Options options;
    if (!source_options_for_s360(plan->job, &piece->settings, &options)) {
        const bool of_project = plan->options->definitions.count == 0;
        plan->launch->fault = of_project ? LAUNCH_INPUT_FAULT : LAUNCH_OPTIONS_FAULT;
        return false;
    }
    options.traits = piece->traits;
    options.listing = plan->options->keeps_products;
    return piece->jcl != NULL ? assemble_job(plan, piece, &options, product)
                              : asm360_assemble(plan->job, piece->input.path, &options, product);
}

/* As asmpdp8 does, it reads all the sources as one. The first gets the objects. */
static bool assemble_pdp8(const Plan *plan, const Piece *piece, Product *product) {
    Paths paths = {0};
    for (size_t i = 0; i < plan->pieces.count; i++) {
        const Piece *other = &plan->pieces.items[i];
        if (other->kind == PIECE_SOURCE && other->architecture == ARCHITECTURE_PDP8) {
            if (other < piece) {
                return true;
            }
            VECTOR_PUSH(plan->job->arena, &paths, other->input.path);
        }
    }
    Asmpdp8Options options = piece->settings.pdp8;
    options.listing = plan->options->keeps_products;
    return asmpdp8_assemble(plan->job, paths.items, paths.count, &options, product);
}

static bool assemble_x300(const Plan *plan, const Piece *piece, Product *product) {
    const SourceOptions *given = &piece->settings;
    const Asm8x300Options options = {.target = given->target,
                                     .folders = given->libraries,
                                     .definitions = given->definitions,
                                     .listing = plan->options->keeps_products};
    return asm8x300_assemble(plan->job, piece->input.path, &options, product) &&
           (product->objects.items[0]->architecture == ARCHITECTURE_8X300 ||
            refuse_processor(plan, piece));
}

static bool assemble(const Plan *plan, Piece *piece) {
    static bool (*const assemblers[])(const Plan *, const Piece *, Product *) = {
        [ARCHITECTURE_S360] = assemble_s360,
        [ARCHITECTURE_PDP8] = assemble_pdp8,
        [ARCHITECTURE_8X300] = assemble_x300,
    };
    Product product = {0};
    const bool good = assemblers[piece->architecture](plan, piece, &product);
    products_add_assembly(plan, piece, &product);
    if (!good) {
        plan->launch->failed = product;
        return false;
    }
    piece->objects = product.objects;
    return true;
}

bool pieces_assemble(const Plan *plan) {
    const LaunchOptions *options = plan->options;
    bool good = true;
    bool takes_definitions = false;
    bool takes_parameter = false;
    for (size_t i = 0; i < plan->pieces.count && plan->launch->fault == LAUNCH_INPUT_FAULT; i++) {
        Piece *piece = &plan->pieces.items[i];
        if (piece->kind == PIECE_SOURCE) {
            good &= assemble(plan, piece);
            takes_definitions |= piece->architecture != ARCHITECTURE_PDP8;
            takes_parameter |= piece->architecture == ARCHITECTURE_S360;
        }
    }
    if (options->definitions.count > 0 && !takes_definitions) {
        diag_warning(plan->job->diag, (Place){0},
                     "-D has no effect: it is for the sources of a 360 or an 8X300");
    }
    if (options->system_parameter != NULL && !takes_parameter) {
        diag_warning(plan->job->diag, (Place){0},
                     "--sysparm has no effect: it is for the sources of a 360");
    }
    return good;
}
