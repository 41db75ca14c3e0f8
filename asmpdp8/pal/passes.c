#include "asmpdp8/pal/passes.h"

#include <string.h>

#include "asmpdp8/listing.h"
#include "asmpdp8/pal/mentions.h"
#include "asmpdp8/pal/pal.h"

static bool has_used_pool_address(const Pal *pal) {
    return pal->assembly->pages.uses != pal->pool_uses_in_words;
}

static bool is_too_hasty(const Pal *pal) {
    return pal->hasty && has_used_pool_address(pal);
}

/* Only a guess, by the form of the lines. */
static bool seems_to_assign_literal(const Source *source) {
    for (size_t i = 0; i < source->lines.count; i++) {
        const char *line = source->lines.items[i].text;
        const char *sign = strchr(line, '=');
        if (sign != NULL && line + strcspn(line, "/") > sign) {
            const char next = sign[strcspn(sign, "([/;\"")];
            if (next == '(' || next == '[') {
                return true;
            }
        }
    }
    return false;
}

static void assemble_source(Pal *pal, const Source *source) {
    Assembly *assembly = pal->assembly;
    if (pal->ended && !pal->macros.abandoned) {
        diag_warning(assembly->diag, place_of_file(source->name),
                     "this file is not assembled, as a $ has ended the program");
    }
    for (size_t i = 0; i < source->lines.count && !pal->ended && !is_too_hasty(pal); i++) {
        const SourceLine *line = &source->lines.items[i];
        if (line->new_page) {
            pdp8_listing_eject(assembly);
        }
        pdp8_assembly_start_line(assembly, source->name, (uint32_t)i + 1, line->text);
        pal_assemble_line(pal, source_line_span(line));
        if (assembly->listing != NULL) {
            pdp8_listing_end_line(assembly);
        }
    }
}

static void run_pass(Pal *pal, const AssemblyJob *job, bool final) {
    pdp8_assembly_start_pass(pal->assembly, job, final);
    pal_start_pass(pal);
    for (size_t i = 0; i < job->source_count; i++) {
        assemble_source(pal, &job->sources[i]);
    }
    pal_end_pass(pal);
    pages_end_field(pal->assembly);
}

/* The opening comment, if there is one. */
static const char *title_of(Arena *arena, const Source *source) {
    Span line = {"", 0};
    for (size_t i = 0; i < source->lines.count && line.length == 0; i++) {
        line = span_trim(source_line_span(&source->lines.items[i]));
    }
    const Span comment =
        line.text[0] == '/' ? span_trim(span_slice(line, 1, SIZE_MAX)) : span_of("");
    char *title = arena_copy(arena, comment.text, comment.length);
    for (char *c = title; *c != '\0'; c++) {
        if (*c == '\t') {
            *c = ' ';
        }
    }
    return title;
}

/* The first pass starts again whenever the source turns out to have its own use for one of
 * MACRO-8's names or a device's, and has mentioned the name before defining it. It is hasty,
 * unless a pool's address turns out to serve for more than a word, as in an assignment; or the
 * dialect is PAL-D, in which not every expression makes one. A guess spares most such sources a
 * hasty start. It is checked, since haste changes the order in which symbols are met. */
Object *pal_passes_run(const AssemblyJob *job, const Asmpdp8Options *rules) {
    Pal pal = {0};
    bool guessed = rules->dialect != DIALECT_PALD && seems_to_assign_literal(&job->sources[0]);
    bool hasty = rules->dialect != DIALECT_PALD && !guessed;
    do {
        pal_start(&pal, pdp8_assembly_new(job, rules), pal.claimed);
        pal.hasty = hasty;
        run_pass(&pal, job, false);
        hasty = (hasty || guessed) && !has_used_pool_address(&pal);
        guessed = false;
    } while (pal.misled || pal.hasty != hasty);
    pal.hasty = false;
    pal.assembly->object->title = title_of(job->common.arena, &job->sources[0]);
    run_pass(&pal, job, true);
    if (rules->index != NULL) {
        pal_mentions_read(pal.assembly, job);
    }
    return pdp8_assembly_finish(pal.assembly, true);
}
