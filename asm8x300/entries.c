#include "asm8x300/entries.h"

#include "asm8x300/labels.h"

typedef struct Search {
    Flow *flow;
    Diagnostics *diag;
    const Object *program;
} Search;

/* A name comes first, since ADD is also a number. */
static bool read_address(const Search *search, Span text, int64_t *address) {
    const Object *program = search->program;
    const Place place = place_of_file(program->origin);
    uint64_t number = 0;
    bool known = false;
    for (size_t i = 0; !known && i < program->symbols.count; i++) {
        known = span_equals_any_case(text, program->symbols.items[i].name);
        number = program->symbols.items[i].value;
    }
    if (!known && !architecture_parse_number(ARCHITECTURE_UNKNOWN, text, UINT32_MAX, &number)) {
        return diag_fail(search->diag, place,
                         "'%.*s' is neither one of its symbols nor a hexadecimal address",
                         SPAN_PRINTF(text));
    }
    const Section *section = search->flow->section;
    *address = (int64_t)number;
    return flow_use(search->flow, *address) != NULL ||
           diag_fail(search->diag, place,
                     "it has no word at %04X; it lies from %04X to %04X, which --origin may change",
                     (uint32_t)number, section->address, section->address + section->size - 1);
}

/* Whether it leads into the image. */
static bool follow_vector(Flow *flow, int64_t address) {
    const int64_t target = flow_vector(flow, address);
    uint16_t *use = flow_use(flow, target);
    if (target >= 0) {
        *flow_use(flow, address) |= USE_VECTOR;
    }
    if (use != NULL) {
        *use |= USE_AIMED_AT;
        flow_follow(flow, target);
    }
    return use != NULL;
}

/* ADDRESS, or FROM-TO for a table. */
static void follow_vectors(const Search *search, const char *range) {
    const size_t dash = strcspn(range, "-");
    int64_t first = 0;
    int64_t last = 0;
    if (!read_address(search, (Span){range, dash}, &first) ||
        !read_address(search, span_of(range[dash] == '\0' ? range : range + dash + 1), &last)) {
        return;
    }
    if (last < first) {
        diag_error(search->diag, (Place){0}, "the vectors %s end before they start", range);
    }
    for (; first <= last; first += flow_vector_words(search->flow->gage)) {
        follow_vector(search->flow, first);
    }
}

static void follow_entry(Flow *flow, int64_t address) {
    uint16_t *use = flow_use(flow, address);
    if (use != NULL) {
        *use |= USE_AIMED_AT;
        flow_follow(flow, address);
    }
}

static void mark_lines(const Flow *flow, const Section *section) {
    for (size_t i = 0; i < section->lines.count; i++) {
        const LineRecord *line = &section->lines.items[i];
        const LineRecord *last = i == 0 ? NULL : line - 1;
        uint16_t *use = flow_use(flow, (int64_t)section->address + line->offset);
        if (use != NULL && line->kind != LINE_SPACE &&
            (last == NULL || last->line != line->line || last->file != line->file)) {
            *use |= USE_NEW_LINE;
        }
    }
}

/* Code that nothing here leads to may start at a section, or at any label. */
static void try_labels(Flow *flow, const Object *program) {
    for (size_t i = 0; i < program->sections.count; i++) {
        mark_lines(flow, program->sections.items[i]);
    }
    for (size_t i = 0; i < program->sections.count; i++) {
        const Section *section = program->sections.items[i];
        for (Run run = {0}; object_next_run(section, &run, UINT32_MAX);) {
            flow_try(flow, (int64_t)section->address + run.offset);
        }
    }
    for (size_t i = 0; i < program->symbols.count; i++) {
        if (labels_is_address(flow, &program->symbols.items[i])) {
            flow_try(flow, program->symbols.items[i].value);
        }
    }
}

static bool has_code(const Flow *flow) {
    bool found = false;
    for (uint32_t i = 0; !found && i < flow->section->size; i++) {
        found = (flow->uses[i] & USE_CODE) != 0;
    }
    return found;
}

/* S-records give 0 for no entry point. And a piece of a ROM lies at 0 for want of an origin, so a
 * processor's fixed start counts only beside some other sign. */
bool entries_follow(Flow *flow, Diagnostics *diag, const Object *program,
                    const Asm8x300Image *options) {
    const Search search = {flow, diag, program};
    const Gage *gage = flow->gage;
    const bool given = options->entries.count + options->vectors.count > 0;
    if (!gage->tells_flow) {
        return given && diag_fail(diag, (Place){0},
                                  "the description does not say which instructions jump, so there "
                                  "is no flow to follow; it needs calls such as JUMPS and ENDS");
    }
    for (size_t i = 0; i < options->entries.count; i++) {
        int64_t address = 0;
        if (read_address(&search, span_of(options->entries.items[i]), &address)) {
            follow_entry(flow, address);
        }
    }
    for (size_t i = 0; i < options->vectors.count; i++) {
        follow_vectors(&search, options->vectors.items[i]);
    }
    if (program->entry.present && program->entry.address != 0) {
        follow_entry(flow, program->entry.address);
    }
    for (size_t i = 0; i < gage->starts.count; i++) {
        if (gage->starts.items[i].is_vector) {
            follow_vector(flow, gage->starts.items[i].address);
        }
    }
    if (!given && program->files.count == 0 && !has_code(flow)) {
        return false;
    }
    for (size_t i = 0; i < gage->starts.count; i++) {
        if (!gage->starts.items[i].is_vector) {
            flow_follow(flow, gage->starts.items[i].address);
        }
    }
    if (program->entry.present && program->files.count > 0) {
        flow_follow(flow, program->entry.address);
    }
    if (program->files.count > 0) {
        try_labels(flow, program);
    }
    return given || has_code(flow);
}
