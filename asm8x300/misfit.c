#include "asm8x300/misfit.h"

#include <string.h>

#include "asm8x300/forms.h"
#include "asm8x300/terms.h"
#include "asm8x300/words.h"
#include "lib/text/plural.h"

enum {
    MEMBERS_IN_FORM = 8,
    LISTED_MEMBERS = 24,
    LISTED_FORMS = 10,
};

static const char *list_members(Arena *arena, const GageGroup *group, const char *between) {
    Buffer text = buffer_make(arena);
    for (size_t i = 0; i < MINIMUM(group->members.count, LISTED_MEMBERS); i++) {
        buffer_printf(&text, "%s%s", i == 0 ? "" : between, group->members.items[i].name);
    }
    buffer_append_text(&text, group->members.count > LISTED_MEMBERS ? " ..." : "");
    return buffer_text(&text);
}

/* The forms of a mnemonic, in words. */
typedef struct Summary {
    Arena *arena;
    Buffer forms;
    Buffer legend; /* of the groups that they name */
    Table named;
} Summary;

static const char *describe_group(Summary *summary, const GageItem *item) {
    const GageGroup *group = item->group;
    if (item->usual == NULL && group->members.count <= MEMBERS_IN_FORM) {
        return arena_printf(summary->arena, "{%s}", list_members(summary->arena, group, "|"));
    }
    if (table_find(&summary->named, span_of(group->name)) == NULL) {
        table_set(&summary->named, span_of(group->name), summary);
        buffer_printf(&summary->legend, "%s%s is one of %s", summary->legend.size == 0 ? "" : "; ",
                      group->name, list_members(summary->arena, group, " "));
    }
    return group->name;
}

/* A value that directly follows a name starts with its sign. */
static const char *describe_form(Summary *summary, const GageFormat *format) {
    Buffer text = buffer_make(summary->arena);
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        const bool has_sign =
            item->kind == GAGE_ITEM_EXPRESSION && i > 0 && item[-1].kind == GAGE_ITEM_GROUP;
        buffer_append_text(&text, item->kind == GAGE_ITEM_BLANK ? " " : has_sign ? "+" : "");
        buffer_append_text(&text, i == format->needed_items ? "[" : "");
        buffer_append_text(&text, item->kind == GAGE_ITEM_TEXT    ? item->text
                                  : item->kind == GAGE_ITEM_GROUP ? describe_group(summary, item)
                                  : item->kind == GAGE_ITEM_BLANK ? ""
                                  : item->group != NULL           ? item->group->name
                                                                  : "value");
    }
    buffer_append_text(&text, format->needed_items < format->items.count ? "]" : "");
    return format->items.count == 0 ? "nothing" : buffer_text(&text);
}

/* A flow whose condition is on the mnemonic alone is known, and any other is left out. */
static const char *describe_flow(const GageChoice *choice) {
    static const char *const verbs[] = {
        [GAGE_JUMPS] = ", jumps",
        [GAGE_BRANCHES] = ", may branch",
        [GAGE_CALLS] = ", calls",
        [GAGE_DISPATCHES] = ", executes an instruction of a table",
        [GAGE_ENDS] = ", does not go on",
    };
    const GageContext context = {.operands[0].value = value_absolute(choice->value)};
    for (size_t i = 0; i < choice->format->flows.count; i++) {
        const GageFlow *flow = &choice->format->flows.items[i];
        if (flow->condition == NULL ||
            (flow->condition->operands <= 1 && gage_compute(flow->condition, &context) != 0)) {
            return verbs[flow->kind];
        }
    }
    return "";
}

const char *misfit_list_forms(Arena *arena, const Gage *gage, const char *mnemonic) {
    const GageMnemonic *found = table_find(&gage->mnemonics, span_of(mnemonic));
    Summary summary = {arena, buffer_make(arena), buffer_make(arena), table_make(arena)};
    for (size_t i = 0; i < found->choices.count; i++) {
        const GageChoice *choice = &found->choices.items[i];
        const uint32_t words = choice->format->words;
        const bool bare = choice->format->items.count == 0;
        buffer_printf(&summary.forms, "%s%s%s%s  %c %u %s%s%s", i == 0 ? "" : "\n", mnemonic,
                      bare ? "" : " ", bare ? "" : describe_form(&summary, choice->format),
                      gage->comment, words, gage->word_bits == 8 ? "byte" : "word", plural(words),
                      describe_flow(choice));
    }
    if (summary.legend.size > 0) {
        buffer_printf(&summary.forms, "\n%c %s", gage->comment, buffer_text(&summary.legend));
    }
    return buffer_text(&summary.forms);
}

/* As the error itself, or in a note after its cause. */
static void report_forms(Assembly *assembly, const GageMnemonic *mnemonic, Span part,
                         const char *cause) {
    Arena *arena = &assembly->scratch;
    Summary summary = {arena, buffer_make(arena), buffer_make(arena), table_make(arena)};
    const char *forms[LISTED_FORMS];
    size_t count = 0;
    size_t i = 0;
    buffer_printf(&summary.forms, "%.*s takes ", SPAN_PRINTF(assembly->statement.operation));
    for (; i < mnemonic->choices.count && count < LISTED_FORMS; i++) {
        forms[count] = describe_form(&summary, mnemonic->choices.items[i].format);
        size_t same = 0;
        while (strcmp(forms[same], forms[count]) != 0) {
            same++;
        }
        if (same == count) {
            buffer_printf(&summary.forms, "%s%s", count == 0 ? "" : " or ", forms[count]);
            count++;
        }
    }
    buffer_append_text(&summary.forms, i < mnemonic->choices.count ? " ..." : "");
    x300_assembly_error(assembly, part, "%s", cause != NULL ? cause : buffer_text(&summary.forms));
    if (cause != NULL) {
        diag_note(assembly->diag, (Place){0}, "%s", buffer_text(&summary.forms));
    } else if (summary.legend.size > 0) {
        diag_note(assembly->diag, (Place){0}, "%s", buffer_text(&summary.legend));
    }
}

static bool is_mark_of_a_format(const Gage *gage, char mark) {
    for (size_t i = 0; i < gage->choices.count; i++) {
        const GageFormat *format = gage->choices.items[i].format;
        for (size_t j = 0; j < format->items.count; j++) {
            const GageItem *item = &format->items.items[j];
            if (item->kind == GAGE_ITEM_TEXT && item->text[0] == mark) {
                return true;
            }
        }
    }
    return false;
}

/* A number with another assembler's mark, in the operand that opens the text; else empty. */
static Span foreign_number(const Gage *gage, Span text) {
    const size_t end = words_before(gage, text, ", \t", true);
    const size_t at = words_before(gage, span_slice(text, 0, end), "$#@%", false);
    size_t length = 1;
    while (at + length < end && ascii_digit_value(text.text[at + length]) < 16) {
        length++;
    }
    const bool opens_term = at == 0 || words_is_mark(text.text[at - 1], "+-*/(~&|^<>");
    return length > 1 && opens_term && !is_mark_of_a_format(gage, text.text[at])
               ? span_slice(text, at, length)
               : span_of("");
}

/* The habits of other assemblers. `rest` is what did not fit, and lies in a line after a mnemonic.
 */
static const char *find_cause(Assembly *assembly, Span rest, bool complete, Span *part) {
    const Gage *gage = assembly->gage;
    const Span number = foreign_number(gage, rest);
    if (number.length > 0) {
        Buffer text = buffer_make(&assembly->scratch);
        buffer_append_text(&text, "this target has no such number; ");
        terms_describe_numbers(gage, &text);
        *part = number;
        return buffer_text(&text);
    }
    if (rest.length == 0 || gage_has(gage, GAGE_REMARKS)) {
        return NULL;
    }
    const bool after_blank = ascii_is_blank(rest.text[-1]);
    const Span next = span_slice(rest, words_blanks(rest), SIZE_MAX);
    const bool spaced = after_blank || next.text > rest.text;
    const GageOperator *sign = words_operator(gage, next);
    if (!gage_has(gage, GAGE_BLANKS) && rest.text > assembly->statement.operands.text) {
        if (sign != NULL && (spaced || words_blanks(span_slice(next, strlen(sign->text), 1)) > 0)) {
            return "on this target an expression holds no blank, except within parentheses";
        }
        if (spaced && span_equals(span_slice(next, 0, 1), ",")) {
            return "on this target no blank may stand before a comma";
        }
    }
    const size_t word = words_before(gage, rest, ", \t", false);
    return complete && after_blank && word > 0 && !span_equals(span_slice(rest, word, 1), ",")
               ? arena_printf(&assembly->scratch,
                              "the operands have ended before this; is the comment's %c missing?",
                              gage->comment)
               : NULL;
}

static bool wants_group(Misfit misfit) {
    return misfit.item != NULL && misfit.item->kind == GAGE_ITEM_GROUP;
}

/* A format without operands does not count: it is as likely that another was meant. */
static bool could_end(const GageFormat *format, Misfit misfit) {
    if (misfit.item == NULL) {
        return format->items.count > 0;
    }
    const size_t index = (size_t)(misfit.item - format->items.items);
    return index == format->needed_items + (format->needed_items > 0);
}

void misfit_report(Assembly *assembly, const GageMnemonic *mnemonic) {
    const Span operands = assembly->statement.operands;
    Misfit furthest = {operands.text, NULL};
    const char *word_wanted = NULL; /* the furthest place at which a format has a word of its own */
    const char *ended = NULL;       /* and at which one could have ended */
    if (assembly->diag->muted) {
        assembly->failures++;
        return;
    }
    for (size_t i = 0; i < mnemonic->choices.count; i++) {
        GageContext context;
        Misfit misfit;
        const GageFormat *format = mnemonic->choices.items[i].format;
        forms_fit(assembly, format, &context, &(Fitting){0}, &misfit);
        if (misfit.item != NULL && misfit.item->kind == GAGE_ITEM_TEXT &&
            ascii_is_letter(misfit.item->text[0]) && misfit.at >= furthest.at) {
            word_wanted = misfit.at;
        }
        ended = misfit.at >= furthest.at && could_end(format, misfit) ? misfit.at : ended;
        furthest = misfit.at > furthest.at || (misfit.at == furthest.at && wants_group(misfit))
                       ? misfit
                       : furthest;
    }
    const Span rest = span_slice(operands, (size_t)(furthest.at - operands.text), SIZE_MAX);
    const size_t name = words_name(assembly->gage, rest);
    Span part = span_slice(rest, 0, MAXIMUM(name, 1));
    const char *cause = find_cause(assembly, rest, ended != NULL && ended == furthest.at, &part);
    if (cause != NULL || !wants_group(furthest) || name == 0 || word_wanted == furthest.at) {
        report_forms(assembly, mnemonic, part, cause);
    } else {
        x300_assembly_error(assembly, part, "one of %s is needed here: %s",
                            furthest.item->group->name,
                            list_members(&assembly->scratch, furthest.item->group, " "));
    }
}
