#include "sim/debug/desk.h"

#include <inttypes.h>

#include "lib/base/path.h"

static void give(Desk *desk, void (*receiver)(void *owner, Span lines)) {
    buffer_append_byte(&desk->text, '\n');
    receiver(desk->monitor.host->owner, buffer_span(&desk->text));
    desk->text.size = 0;
}

void desk_answer(Desk *desk) {
    give(desk, desk->monitor.host->answer);
}

void desk_tell(Desk *desk) {
    give(desk, desk->monitor.host->tell);
}

bool desk_take_word(Call *call, const char *word) {
    const char *last = call->words.count == 0 ? "" : VECTOR_LAST(&call->words).text;
    const bool there = span_equals_any_case(span_of(last), word) &&
                       (call->words.count > 1 || site_find_target(call->site, last) == NULL);
    call->words.count -= there;
    return there;
}

bool desk_take_lines(Call *call) {
    return desk_take_word(call, "line") || desk_take_word(call, "lines");
}

const char *desk_join_words(const Call *call, size_t first, size_t end) {
    Buffer text = buffer_make(call->arena);
    for (size_t i = first; i < end; i++) {
        buffer_printf(&text, "%s%s", i == first ? "" : " ", call->words.items[i].text);
    }
    return buffer_text(&text);
}

bool desk_read_count(const Call *call, uint64_t most, uint64_t *count) {
    const Word *last = &VECTOR_LAST(&call->words);
    return (span_to_number(span_of(last->text), 10, most, count) && *count > 0) ||
           diag_fail(call->diag, last->place, "the count is a decimal number from 1 to %" PRIu64,
                     most);
}

Target *desk_target_and_count(const Desk *desk, const Call *call, uint64_t most, uint64_t *count) {
    const Site *site = call->site;
    const size_t words = call->words.count;
    const bool named =
        words > 1 || (words == 1 && (!ascii_is_digit(call->words.items[0].text[0]) ||
                                     site_find_target(site, call->words.items[0].text) != NULL));
    if (words > 2) {
        call_misused(call);
        return NULL;
    }
    if (words > (named ? 1U : 0U) && !desk_read_count(call, most, count)) {
        return NULL;
    }
    if (!named && site->targets.count == 0) {
        diag_error(call->diag, call->line->place, "the room has no machine");
        return NULL;
    }
    return named ? call_target(call, 0) : site->targets.items[desk->focus];
}

bool desk_may_write(const Desk *desk, const char *path) {
    return path_is_standard(path) || outputs_may_write(&desk->monitor.site->outputs, path);
}

bool desk_write(const Desk *desk, const char *path, Span contents) {
    const Host *host = desk->monitor.host;
    return host->write(host->owner, path, contents);
}
