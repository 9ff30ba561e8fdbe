/* The same operations in plain C99, a lane at a time. */
#ifndef HAS_VECTORS
typedef union {
  float f[4];
  double d[2];
  int32_t i[4];
  uint32_t u[4];
  uint64_t l[2];
} vector;

#if defined(__GNUC__)
#define OPERATION static inline __attribute__((unused)) vector
#else
#define OPERATION static inline vector
#endif

/* Defines an operation by what it gives in the lane n of a field. */
#define LANEWISE(name, parameters, field, value)                            \
  OPERATION name parameters {                                               \
    vector result;                                                          \
    for (int n = 0; n < (int)(sizeof result / sizeof result.field[0]); n++) \
      result.field[n] = (value);                                            \
    return result;                                                          \
  }
#define UNARY(name, field, value) LANEWISE(name, (vector a), field, value)
#define BINARY(name, field, value) LANEWISE(name, (vector a, vector b), field, value)

/* Floats and doubles have the same operations. A comparison sets all bits of its lane, or none. */
#define ARITHMETIC(x, mask, ones, suffix)                   \
  BINARY(x##_add, x, a.x[n] + b.x[n])                       \
  BINARY(x##_sub, x, a.x[n] - b.x[n])                       \
  BINARY(x##_mul, x, a.x[n] * b.x[n])                       \
  BINARY(x##_div, x, a.x[n] / b.x[n])                       \
  BINARY(x##_min, x, b.x[n] < a.x[n] ? b.x[n] : a.x[n])     \
  BINARY(x##_max, x, a.x[n] < b.x[n] ? b.x[n] : a.x[n])     \
  BINARY(x##_eq, mask, a.x[n] == b.x[n] ? ones : 0)         \
  BINARY(x##_ne, mask, a.x[n] != b.x[n] ? ones : 0)         \
  BINARY(x##_lt, mask, a.x[n] < b.x[n] ? ones : 0)          \
  BINARY(x##_le, mask, a.x[n] <= b.x[n] ? ones : 0)         \
  UNARY(x##_neg, x, -a.x[n])                                \
  UNARY(x##_abs, x, suffix(fabs)(a.x[n]))                   \
  UNARY(x##_sqrt, x, suffix(sqrt)(a.x[n]))                  \
  UNARY(x##_floor, x, suffix(floor)(a.x[n]))                \
  UNARY(x##_nearest, x, suffix(rint)(a.x[n]))
#define OF_FLOAT(name) name##f
#define OF_DOUBLE(name) name
ARITHMETIC(f, u, UINT32_MAX, OF_FLOAT)
ARITHMETIC(d, l, UINT64_MAX, OF_DOUBLE)

BINARY(v_and, u, a.u[n] & b.u[n])
BINARY(v_and_not, u, a.u[n] & ~b.u[n])
BINARY(v_or, u, a.u[n] | b.u[n])
BINARY(v_xor, u, a.u[n] ^ b.u[n])
BINARY(i_add, u, a.u[n] + b.u[n])
BINARY(i_sub, u, a.u[n] - b.u[n])
BINARY(i_mul, u, a.u[n] * b.u[n])
BINARY(i_min, i, b.i[n] < a.i[n] ? b.i[n] : a.i[n])
BINARY(i_max, i, a.i[n] < b.i[n] ? b.i[n] : a.i[n])
BINARY(l_add, l, a.l[n] + b.l[n])
BINARY(l_mul, l, a.l[n] * b.l[n])
BINARY(l_lower, u, (uint32_t)(n < 2 ? a : b).l[n & 1])
BINARY(l_upper, u, (uint32_t)((n < 2 ? a : b).l[n & 1] >> 32))
BINARY(d_narrow, f, (float)(n < 2 ? a : b).d[n & 1])
BINARY(d_to_int, i, to_int((n < 2 ? a : b).d[n & 1]))
UNARY(f_to_int, i, to_int(a.f[n]))
UNARY(f_widen_low, d, a.f[n])
UNARY(f_widen_high, d, a.f[n + 2])
UNARY(i_to_float, f, (float)a.i[n])
LANEWISE(i_left, (vector a, int bits), u, a.u[n] << bits)
LANEWISE(i_right, (vector a, int bits), u, a.u[n] >> bits)
LANEWISE(l_left, (vector a, int bits), l, a.l[n] << bits)
LANEWISE(l_right, (vector a, int bits), l, a.l[n] >> bits)
LANEWISE(l_join, (vector a, vector b, int lane), l, a.u[lane + n] | (uint64_t)b.u[lane + n] << 32)
LANEWISE(v_select, (vector a, vector b, vector mask), u, (a.u[n] & mask.u[n]) | (b.u[n] & ~mask.u[n]))
LANEWISE(v_wide, (uint32_t upper, uint32_t lower), l, lower | (uint64_t)upper << 32)
LANEWISE(v_count, (ptrdiff_t first), u, (uint32_t)(first + n))

OPERATION v_lanes(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  vector result;
  result.u[0] = a, result.u[1] = b, result.u[2] = c, result.u[3] = d;
  return result;
}

OPERATION load_all(const unsigned char *at) {
  vector result;
  memcpy(&result, at, sizeof result);
  return result;
}

OPERATION load_pair(const unsigned char *a, const unsigned char *b) {
  vector result;
  memcpy(&result.l[0], a, 8);
  memcpy(&result.l[1], b, 8);
  return result;
}

#define v_all(a) v_lanes((uint32_t)(a), (uint32_t)(a), (uint32_t)(a), (uint32_t)(a))
#define v_lane(a, lane) ((a).u[lane])
#define v_any(a) (((a).l[0] | (a).l[1]) != 0)
#define v_pick(a, b, lane) ((lane) < 4 ? (a).u[(lane) & 3] : (b).u[(lane) & 3])
#define v_shuffle(a, b, w, x, y, z) v_lanes(v_pick(a, b, w), v_pick(a, b, x), v_pick(a, b, y), v_pick(a, b, z))
#define load_word(at) (((const word *)(const void *)(at))->u)
#define load_lanes(a, b, c, d) v_lanes(load_word(a), load_word(b), load_word(c), load_word(d))
#define load_one(at) v_all(load_word(at))
#define store_all(at, a) memcpy(at, &(a), 16)
#define store_lane(at, a, lane) memcpy(at, &(a).u[lane], 4)
#define store_wide(at, a, lane) memcpy(at, &(a).l[lane], 8)
#endif
