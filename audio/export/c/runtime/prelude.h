#include "patch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The patch finds NaN and infinity in its signals, and relies on the rounding of each step. */
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Compile patch.c without -ffast-math, or add -fno-fast-math after it."
#endif
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__) && defined(__FP_FAST_FMAF)
#pragma GCC optimize("fp-contract=off")
#endif

#if defined(__GNUC__)
#define HELPER static inline __attribute__((unused, always_inline))
#else
#define HELPER static inline
#endif

/* Vector extensions are used where they are known to work. All other compilers get plain C99. */
#if !defined(PATCH_PLAIN) && (defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 8)) && \
    (defined(__x86_64__) || defined(__AARCH64EL__) || defined(__wasm_simd128__))
#define HAS_VECTORS 1
#if defined(__x86_64__) && !defined(PATCH_NO_SSE4) && !defined(_MSC_VER)
#define HAS_SSE4 1
#include <smmintrin.h>
#endif
#endif

/* WebAssembly's vectors need SSE4.1 too, but a C compiler assumes that only where it is told to. */
#if defined(HAS_SSE4) && !defined(__SSE4_1__)
#define TARGET __attribute__((target("sse4.1")))
#else
#define TARGET
#endif

/* The patch's memory is made of these. An address is a count of bytes from its start. */
typedef union {
  float f;
  int32_t i;
  uint32_t u;
} word;

/* One group of four voices of one node. */
struct job {
  const word *slots; /* the addresses of the node's memory */
  int32_t group;
  int32_t result;
  word spare;
};

/* A kernel works some frames for a list of jobs. k has those of its numbers that depend on the sample rate. */
#define KERNEL(name) \
  TARGET static void name(unsigned char *m, struct job *job, const struct job *end, int from, int to, const uint32_t *k)

/* Brings a quantum of floats into the processor's cache. */
HELPER void prefetch(const unsigned char *at) {
#if defined(__GNUC__)
  for (int ahead = 64; ahead <= 512; ahead += 64) __builtin_prefetch(at + ahead);
#endif
  (void)at;
}

/* Rounds towards zero, and stops at the ends of the range. NaN gives 0. */
HELPER int32_t to_int(double x) {
  return x >= INT32_MAX ? INT32_MAX : x <= INT32_MIN ? INT32_MIN : x == x ? (int32_t)x : 0;
}
