/* What the runtime asks of the C compiler. Each extension has a plain C99 fallback. */
#ifndef M2_CONFIG_H
#define M2_CONFIG_H

#include <stdint.h>

#if UINTPTR_MAX > 0xffffffffu
#define M2_WORD_BITS 64
#else
#define M2_WORD_BITS 32
#endif

#if defined(__GNUC__) && !defined(__TINYC__) && !defined(M2_PLAIN_C)
#define M2_GNU 1
#define M2_LIKELY(test) __builtin_expect(!!(test), 1)
#define M2_UNLIKELY(test) __builtin_expect(!!(test), 0)
#define M2_NORETURN __attribute__((noreturn))
#define M2_COLD __attribute__((cold, noinline))
#define M2_PURE __attribute__((pure))
#define M2_UNUSED __attribute__((unused))
#else
#define M2_GNU 0
#define M2_LIKELY(test) (test)
#define M2_UNLIKELY(test) (test)
#define M2_NORETURN
#define M2_COLD
#define M2_PURE
#define M2_UNUSED
#endif

#if M2_GNU && !defined(__OPTIMIZE_SIZE__)
#define M2_INLINE static inline __attribute__((always_inline))
#else
#define M2_INLINE static inline
#endif

#endif
