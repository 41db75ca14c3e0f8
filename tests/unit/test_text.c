#include <string.h>

#include "lib/text/ebcdic.h"
#include "lib/text/source.h"
#include "tests/unit/unit.h"

#define BYTES(literal)                                                                             \
    { "test", (const uint8_t *)(literal), sizeof(literal) - 1, CHARSET_UNKNOWN }

static const Input same_lines[] = {
    BYTES("ONE\nTWO \xC3\xA9\n"),
    BYTES("ONE\r\nTWO \xE9"),
    BYTES("\xEF\xBB\xBFONE\rTWO \xC3\xA9\r\x1A"),
    BYTES("\xFF\xFEO\0N\0E\0\n\0T\0W\0O\0 \0\xE9\0"),
};

START_TEST(encodings_and_line_ends_give_the_same_lines) {
    Source source;
    ck_assert(
        source_decode(&source, unit_arena(), unit_diag(), ebcdic_usual_page(), &same_lines[_i]));
    ck_assert_uint_eq(source.lines.count, 2);
    ck_assert_str_eq(source.lines.items[0].text, "ONE");
    ck_assert_str_eq(source.lines.items[1].text, "TWO \xE9");
}
END_TEST

/* ASCII is copied in blocks, and the accent comes at each place in and between them. */
START_TEST(an_accent_is_decoded_wherever_it_stands) {
    static const Span accents[] = {{"\xE9", 1}, {"\xC3\xA9", 2}, {"e\xCC\x81", 3}};
    char expected[200] = "";
    for (size_t before = 0; before + 1 < sizeof expected; before++) {
        Buffer text = buffer_make(unit_arena());
        buffer_append_fill(&text, 'A', before);
        buffer_append(&text, accents[_i].text, accents[_i].length);
        buffer_append_fill(&text, 'A', sizeof expected - 2 - before);
        buffer_append_text(&text, "\nEND\n");
        memset(expected, 'A', sizeof expected - 1);
        expected[before] = '\xE9';
        Source source;
        ck_assert(source_decode(&source, unit_arena(), unit_diag(), ebcdic_usual_page(),
                                &(Input){"test", text.data, text.size, CHARSET_UNKNOWN}));
        ck_assert_uint_eq(source.lines.count, 2);
        ck_assert_str_eq(source.lines.items[0].text, expected);
    }
}
END_TEST

START_TEST(ebcdic_is_code_page_037_and_one_to_one) {
    uint8_t field[6];
    ebcdic_encode(ebcdic_usual_page(), field, sizeof field, span_of("Az0\xAC|"));
    ck_assert_mem_eq(field, "\xC1\xA9\xF0\x5F\x4F\x40", sizeof field);
    for (size_t i = 0; i < 256; i++) {
        ck_assert_uint_eq(ebcdic_usual_page()->to_latin1[ebcdic_usual_page()->from_latin1[i]], i);
    }
}
END_TEST

START_TEST(each_code_page_decodes_what_it_encodes) {
    static const uint32_t numbers[] = {37, 500, 1047, 297};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const CodePage *page = ebcdic_page(numbers[i]);
        for (size_t code = 0; code < 256; code++) {
            ck_assert_uint_eq(page->to_latin1[page->from_latin1[code]], code);
        }
    }
}
END_TEST

START_TEST(a_message_has_its_place_its_line_and_a_caret) {
    const Place line = {.file = "boot.s", .text = "\tMVC BUFFER", .number = 14};
    diag_error(unit_diag(), place_columns(line, 5, 6), "no %s", "base");
    diag_warning(unit_diag(), place_in_file("a.obj", PLACE_CARD, 3), "odd");
    ck_assert_str_eq(unit_messages(), "boot.s:14:6: error: no base\n\tMVC BUFFER\n\t    ^~~~~~\n"
                                      "a.obj: card 3: warning: odd\n");
    ck_assert_uint_eq(unit_diag()->errors, 1);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_loop_test(tests, encodings_and_line_ends_give_the_same_lines, 0,
                        COUNT_OF(same_lines));
    tcase_add_loop_test(tests, an_accent_is_decoded_wherever_it_stands, 0, 3);
    tcase_add_test(tests, ebcdic_is_code_page_037_and_one_to_one);
    tcase_add_test(tests, each_code_page_decodes_what_it_encodes);
    tcase_add_test(tests, a_message_has_its_place_its_line_and_a_caret);
}
