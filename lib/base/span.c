#include "lib/base/span.h"

bool span_equals_any_case(Span span, const char *text) {
    for (size_t i = 0; i < span.length; i++) {
        if (text[i] == '\0' || ascii_upper(text[i]) != ascii_upper(span.text[i])) {
            return false;
        }
    }
    return text[span.length] == '\0';
}

Span span_trim_end(Span span) {
    while (span.length > 0 && ascii_is_blank(span.text[span.length - 1])) {
        span.length--;
    }
    return span;
}

Span span_trim(Span span) {
    while (span.length > 0 && ascii_is_blank(span.text[0])) {
        span.text++;
        span.length--;
    }
    return span_trim_end(span);
}

bool span_to_number(Span span, uint32_t radix, uint64_t limit, uint64_t *number) {
    uint64_t total = 0;
    for (size_t i = 0; i < span.length; i++) {
        const uint32_t digit = ascii_digit_value(span.text[i]);
        /* Only a large total is worth the division. */
        if (digit >= radix || (total > UINT32_MAX && total > (UINT64_MAX - digit) / radix) ||
            total * radix + digit > limit) {
            return false;
        }
        total = total * radix + digit;
    }
    *number = total;
    return span.length > 0;
}
