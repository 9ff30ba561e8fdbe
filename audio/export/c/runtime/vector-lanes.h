/* The kernels' operations, in the vector extensions of GCC and Clang. A vector is 128 bits, which an
   operation takes as four floats (f), two doubles (d), four integers (i), two long ones (l), or as bits (v). */
#ifdef HAS_VECTORS
typedef float vector __attribute__((vector_size(16)));
typedef double vd __attribute__((vector_size(16)));
typedef int32_t vi __attribute__((vector_size(16)));
typedef uint32_t vu __attribute__((vector_size(16)));
typedef uint64_t vl __attribute__((vector_size(16)));
typedef float any_vector __attribute__((vector_size(16), aligned(4), may_alias));
typedef float any_float __attribute__((may_alias));
typedef double any_double __attribute__((aligned(4), may_alias));

#define AS(type, a, sign, b) ((vector)((type)(a)sign(type)(b)))
#define v_lanes(a, b, c, d) ((vector)(vu){(uint32_t)(a), (uint32_t)(b), (uint32_t)(c), (uint32_t)(d)})
#define v_all(a) v_lanes(a, a, a, a)
#define v_wide(upper, lower) v_lanes(lower, upper, lower, upper)
#define v_count(first) i_add(v_all(first), v_lanes(0, 1, 2, 3))
#define v_lane(a, lane) (((vu)(a))[lane])
#define v_and(a, b) AS(vu, a, &, b)
#define v_and_not(a, b) AS(vu, a, &~, b)
#define v_or(a, b) AS(vu, a, |, b)
#define v_xor(a, b) AS(vu, a, ^, b)
#define v_select(yes, no, mask) v_or(v_and(yes, mask), v_and_not(no, mask))
#ifdef __clang__
#define v_shuffle(a, b, w, x, y, z) __builtin_shufflevector(a, b, w, x, y, z)
#else
#define v_shuffle(a, b, w, x, y, z) __builtin_shuffle(a, b, (vi){w, x, y, z})
#endif

#define load_all(at) (*(const any_vector *)(at))
#define load_float(at) (*(const any_float *)(at))
#define load_lanes(a, b, c, d) ((vector){load_float(a), load_float(b), load_float(c), load_float(d)})
#define load_one(at) load_lanes(at, at, at, at)
#define load_pair(a, b) ((vector)(vd){*(const any_double *)(a), *(const any_double *)(b)})
#define store_all(at, a) (*(any_vector *)(at) = (a))
#define store_lane(at, a, lane) (*(any_float *)(at) = (a)[lane])
#define store_wide(at, a, lane) (*(any_double *)(at) = ((vd)(a))[lane])

#define f_add(a, b) ((a) + (b))
#define f_sub(a, b) ((a) - (b))
#define f_mul(a, b) ((a) * (b))
#define f_div(a, b) ((a) / (b))
#define f_eq(a, b) AS(vector, a, ==, b)
#define f_ne(a, b) AS(vector, a, !=, b)
#define f_lt(a, b) AS(vector, a, <, b)
#define f_le(a, b) AS(vector, a, <=, b)
#define f_neg(a) (-(a))
#define f_abs(a) v_and(a, v_all(0x7fffffffu))
#define d_add(a, b) AS(vd, a, +, b)
#define d_sub(a, b) AS(vd, a, -, b)
#define d_mul(a, b) AS(vd, a, *, b)
#define d_div(a, b) AS(vd, a, /, b)
#define d_eq(a, b) AS(vd, a, ==, b)
#define d_ne(a, b) AS(vd, a, !=, b)
#define d_lt(a, b) AS(vd, a, <, b)
#define d_le(a, b) AS(vd, a, <=, b)
#define d_neg(a) ((vector)(-(vd)(a)))
#define d_abs(a) v_and(a, v_wide(0x7fffffffu, 0xffffffffu))
#define i_add(a, b) AS(vu, a, +, b)
#define i_sub(a, b) AS(vu, a, -, b)
#define i_mul(a, b) AS(vu, a, *, b)
#define i_left(a, bits) ((vector)((vu)(a) << (bits)))
#define i_right(a, bits) ((vector)((vu)(a) >> (bits)))
#define l_add(a, b) AS(vl, a, +, b)
#define l_mul(a, b) AS(vl, a, *, b)
#define l_left(a, bits) ((vector)((vl)(a) << (bits)))
#define l_right(a, bits) ((vector)((vl)(a) >> (bits)))
#define l_lower(a, b) v_shuffle(a, b, 0, 2, 4, 6)
#define l_upper(a, b) v_shuffle(a, b, 1, 3, 5, 7)
#define l_join(lower, upper, lane) v_shuffle(lower, upper, lane, lane + 4, lane + 1, lane + 5)

#ifdef HAS_SSE4
#define ROUND(how) (_MM_FROUND_NO_EXC | _MM_FROUND_TO_##how)
#define v_any(a) (!_mm_testz_si128((__m128i)(a), (__m128i)(a)))
#define f_min(a, b) _mm_min_ps(b, a)
#define f_max(a, b) _mm_max_ps(b, a)
#define f_sqrt(a) _mm_sqrt_ps(a)
#define f_floor(a) _mm_round_ps(a, ROUND(NEG_INF))
#define f_nearest(a) _mm_round_ps(a, ROUND(NEAREST_INT))
/* The processor gives the lowest integer for NaN and for a number that is too high. */
#define f_to_int(a) v_xor(_mm_cvttps_epi32(v_and(a, f_eq(a, a))), f_le(v_all(0x4f000000u), a))
#define f_widen_low(a) ((vector)_mm_cvtps_pd(a))
#define f_widen_high(a) f_widen_low(_mm_movehl_ps(a, a))
#define d_min(a, b) ((vector)_mm_min_pd((vd)(b), (vd)(a)))
#define d_max(a, b) ((vector)_mm_max_pd((vd)(b), (vd)(a)))
#define d_sqrt(a) ((vector)_mm_sqrt_pd((vd)(a)))
#define d_floor(a) ((vector)_mm_round_pd((vd)(a), ROUND(NEG_INF)))
#define d_nearest(a) ((vector)_mm_round_pd((vd)(a), ROUND(NEAREST_INT)))
#define d_half_to_int(a) _mm_cvttpd_epi32(_mm_min_pd((vd)v_and(a, d_eq(a, a)), _mm_set1_pd(INT32_MAX)))
#define d_to_int(a, b) ((vector)_mm_unpacklo_epi64(d_half_to_int(a), d_half_to_int(b)))
#define d_narrow(a, b) _mm_movelh_ps(_mm_cvtpd_ps((vd)(a)), _mm_cvtpd_ps((vd)(b)))
#define i_min(a, b) ((vector)_mm_min_epi32((__m128i)(a), (__m128i)(b)))
#define i_max(a, b) ((vector)_mm_max_epi32((__m128i)(a), (__m128i)(b)))
#define i_to_float(a) _mm_cvtepi32_ps((__m128i)(a))
#else
#define FOUR(type, work, a) ((vector)(type){work((a)[0]), work((a)[1]), work((a)[2]), work((a)[3])})
#define TWO(work, a) ((vector)(vd){work(((vd)(a))[0]), work(((vd)(a))[1])})
#define HALVES(type, work, a, b) \
  ((vector)(type){work(((vd)(a))[0]), work(((vd)(a))[1]), work(((vd)(b))[0]), work(((vd)(b))[1])})
#define v_any(a) ((((vl)(a))[0] | ((vl)(a))[1]) != 0)
#define f_min(a, b) v_select(b, a, f_lt(b, a))
#define f_max(a, b) v_select(b, a, f_lt(a, b))
#define f_sqrt(a) FOUR(vector, sqrtf, a)
#define f_floor(a) FOUR(vector, floorf, a)
#define f_nearest(a) FOUR(vector, rintf, a)
#define f_to_int(a) FOUR(vi, to_int, a)
#define f_widen_low(a) ((vector)(vd){(a)[0], (a)[1]})
#define f_widen_high(a) ((vector)(vd){(a)[2], (a)[3]})
#define d_min(a, b) v_select(b, a, d_lt(b, a))
#define d_max(a, b) v_select(b, a, d_lt(a, b))
#define d_sqrt(a) TWO(sqrt, a)
#define d_floor(a) TWO(floor, a)
#define d_nearest(a) TWO(rint, a)
#define d_to_int(a, b) HALVES(vi, to_int, a, b)
#define d_narrow(a, b) HALVES(vector, (float), a, b)
#define i_min(a, b) v_select(b, a, AS(vi, b, <, a))
#define i_max(a, b) v_select(b, a, AS(vi, a, <, b))
#define i_to_float(a) FOUR(vector, (float), (vi)(a))
#endif
#endif
