#include "lib/base/crc.h"
#include "lib/format/bsc.h"
#include "tests/unit/unit.h"

static Span checked(const char *frame, size_t size) {
    Buffer wire = buffer_make(unit_arena());
    bsc_append_checked(&wire, (const uint8_t *)frame, size);
    return buffer_span(&wire);
}

/* Gives the index of the byte that completes the frame. */
static size_t receive(BscReceiver *receiver, Span wire) {
    size_t at = 0;
    while (at < wire.length && !bsc_receive(receiver, (uint8_t)wire.text[at])) {
        at++;
    }
    return at;
}

/* Section 3.2.6: 1100 0111 1111 0100 gives 0001 0000 0011 0111, each from its lowest bit. */
START_TEST(the_check_is_that_of_the_thesis) {
    ck_assert_uint_eq(crc16_continue(crc16_continue(0, 0xE3), 0x2F), 0xEC08);
}
END_TEST

START_TEST(the_check_leaves_out_what_opens_the_block_and_what_transparency_adds) {
    const uint16_t crc = crc16_continue(crc16_continue(crc16_continue(0, 0xC1), BSC_DLE), BSC_ETB);
    const Span wire = checked("\x10\x02\xC1\x10\x32\x10\x10\x10\x26", 9);
    ck_assert_uint_eq(wire.length, 11);
    ck_assert_uint_eq((uint8_t)wire.text[9] | (uint8_t)wire.text[10] << 8, crc);
    BscReceiver receiver = {.checked = true};
    ck_assert_uint_eq(receive(&receiver, wire), 10);
    ck_assert(!receiver.state.bad);
    ck_assert_uint_eq(receiver.state.length, 5);
    ck_assert_mem_eq(receiver.frame, "\x10\x02\xC1\x10\x26", 5);
}
END_TEST

START_TEST(no_bit_of_two_intermediate_blocks_can_change_unnoticed) {
    const Span good = checked("\x02\xC1\xC2\x1F\x02\xC3\x03", 7);
    ck_assert_uint_eq(good.length, 11);
    char wire[11];
    memcpy(wire, good.text, sizeof wire);
    wire[1 + _i / 8] = (char)(wire[1 + _i / 8] ^ 1 << _i % 8);
    BscReceiver receiver = {.checked = true};
    ck_assert(receive(&receiver, (Span){wire, sizeof wire}) == sizeof wire || receiver.state.bad);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, the_check_is_that_of_the_thesis);
    tcase_add_test(tests, the_check_leaves_out_what_opens_the_block_and_what_transparency_adds);
    tcase_add_loop_test(tests, no_bit_of_two_intermediate_blocks_can_change_unnoticed, 0, 80);
}
