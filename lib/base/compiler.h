/* Compiler extensions, each with a plain fallback, and the everyday macros. */
#ifndef ISERE_BASE_COMPILER_H
#define ISERE_BASE_COMPILER_H

/* -DISERE_PLAIN_C builds with the fallbacks. */
#if defined(__GNUC__) && !defined(ISERE_PLAIN_C)
#define HAS_GNU_EXTENSIONS 1
#define PRINTF_LIKE(format_index, first_index)                                                     \
    __attribute__((format(printf, format_index, first_index)))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define INLINES_ITS_CALLS __attribute__((flatten))
#define NEVER_RETURNS __attribute__((noreturn))
#else
#define HAS_GNU_EXTENSIONS 0
#define PRINTF_LIKE(format_index, first_index)
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define INLINES_ITS_CALLS
#define NEVER_RETURNS _Noreturn
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MINIMUM(a, b) ((a) < (b) ? (a) : (b))
#define MAXIMUM(a, b) ((a) > (b) ? (a) : (b))

#endif
