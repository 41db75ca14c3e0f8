#include "sim/debug/terms.h"

#include <inttypes.h>

#include "sim/debug/naming.h"
#include "sim/debug/points.h"

enum {
    FIRST_TERM = 2, /* behind the machine and the place */
};

/* As a symbol may be so named, a keyword is in small letters and has a value behind it. */
static const char **term_at(const Call *call, size_t word, Terms *terms) {
    const Span text = span_of(word + 1 < call->words.count ? call->words.items[word].text : "");
    const bool compared = span_equals_any_case(span_of(call->words.items[word - 1].text), "if");
    return compared                    ? NULL
           : span_equals(text, "when") ? &terms->condition
           : span_equals(text, "hits") ? &terms->hits
           : span_equals(text, "log")  ? &terms->log
                                       : NULL;
}

/* A log's text is all the rest. */
Trigger *terms_take(const Desk *desk, Call *call, const Target *target) {
    const size_t count = call->words.count;
    Terms terms = {0};
    size_t first = FIRST_TERM;
    while (first < count && term_at(call, first, &terms) == NULL) {
        first++;
    }
    for (size_t word = first, end = 0; word < count; word = end) {
        const char **term = term_at(call, word, &terms);
        for (end = word + 2;
             end < count && (term == &terms.log || term_at(call, end, &terms) == NULL);) {
            end++;
        }
        if (*term != NULL) {
            call_misused(call);
            return NULL;
        }
        *term = desk_join_words(call, word + 1, end);
    }
    const uint32_t address = naming_address(target, &call->words.items[1]);
    if (terms.condition != NULL) {
        terms.condition = naming_told(
            call, target, address, &(Word){NULL, terms.condition, call->words.items[first].place});
    }
    terms = naming_terms(call->arena, target, address, &terms);
    const char *problem = NULL;
    Trigger *trigger = points_make_trigger(desk, target, &terms, &problem);
    if (trigger == NULL) {
        diag_error(call->diag, call->words.items[first].place, "%s", problem);
    }
    call->words.count = MINIMUM(first, count);
    return trigger;
}

void terms_append(Buffer *text, const Trigger *trigger) {
    const Terms *terms = &trigger->terms;
    const size_t start = text->size;
    if (terms->condition != NULL) {
        buffer_printf(text, " when %s", terms->condition);
    }
    if (terms->hits != NULL) {
        buffer_printf(text, " hits %s", terms->hits);
    }
    if (terms->log != NULL) {
        buffer_printf(text, " log \"%s\"", terms->log);
    }
    if (text->size > start) {
        buffer_printf(text, "; %" PRIu64 " so far", trigger->hits);
    }
}
