// The vector operations that SIMDe 0.7 gets wrong, or computes a lane at a time although SSE has them.
#ifndef PW_SIMD_H
#define PW_SIMD_H

#include <simde/wasm/simd128.h>

#if defined(__SSE4_1__)
#include <smmintrin.h>
#define pw_f32x4_unordered(a, b) ((simde_v128_t)_mm_cmpunord_ps((__m128)(a), (__m128)(b)))
#define pw_f64x2_unordered(a, b) ((simde_v128_t)_mm_cmpunord_pd((__m128d)(a), (__m128d)(b)))
#else
#define pw_f32x4_unordered(a, b) simde_wasm_v128_or(simde_wasm_f32x4_ne(a, a), simde_wasm_f32x4_ne(b, b))
#define pw_f64x2_unordered(a, b) simde_wasm_v128_or(simde_wasm_f64x2_ne(a, a), simde_wasm_f64x2_ne(b, b))
#endif

// wasm's min and max give NaN if either side is NaN, and order -0 below +0. Taking the pseudo-minimum both ways round
// yields both operands wherever they are unordered or both zero, and OR or AND then picks the right bits.
#define PW_DEFINE_MIN_MAX(shape)                                                                                      \
  static inline simde_v128_t pw_##shape##_min(simde_v128_t a, simde_v128_t b) {                                       \
    const simde_v128_t nan = pw_##shape##_unordered(a, b);                                                            \
    return simde_wasm_v128_or(nan,                                                                                    \
                              simde_wasm_v128_or(simde_wasm_##shape##_pmin(a, b), simde_wasm_##shape##_pmin(b, a)));  \
  }                                                                                                                   \
  static inline simde_v128_t pw_##shape##_max(simde_v128_t a, simde_v128_t b) {                                       \
    const simde_v128_t nan = pw_##shape##_unordered(a, b);                                                            \
    return simde_wasm_v128_or(nan,                                                                                    \
                              simde_wasm_v128_and(simde_wasm_##shape##_pmax(a, b), simde_wasm_##shape##_pmax(b, a))); \
  }

PW_DEFINE_MIN_MAX(f32x4)
PW_DEFINE_MIN_MAX(f64x2)

#undef simde_wasm_f32x4_min
#undef simde_wasm_f32x4_max
#undef simde_wasm_f64x2_min
#undef simde_wasm_f64x2_max
#define simde_wasm_f32x4_min pw_f32x4_min
#define simde_wasm_f32x4_max pw_f32x4_max
#define simde_wasm_f64x2_min pw_f64x2_min
#define simde_wasm_f64x2_max pw_f64x2_max

// x ≥ 2³¹ is brought into the signed range first, and its top bit put back.
static inline simde_v128_t pw_u32x4_trunc_sat_f32x4(simde_v128_t a) {
  const simde_v128_t half = simde_wasm_f32x4_splat(2147483648.0F);
  const simde_v128_t positive = simde_wasm_f32x4_pmax(simde_wasm_f32x4_splat(0), a);
  const simde_v128_t is_high = simde_wasm_f32x4_ge(positive, half);
  const simde_v128_t low = simde_wasm_f32x4_sub(positive, simde_wasm_v128_and(is_high, half));
  return simde_wasm_v128_or(simde_wasm_i32x4_trunc_sat_f32x4(low), simde_wasm_i32x4_shl(is_high, 31));
}

#undef simde_wasm_u32x4_trunc_sat_f32x4
#define simde_wasm_u32x4_trunc_sat_f32x4 pw_u32x4_trunc_sat_f32x4

#if defined(__SSE4_1__)

// Only -1 times -1 overflows, to 0x8000.
static inline simde_v128_t pw_i16x8_q15mulr_sat(simde_v128_t a, simde_v128_t b) {
  const __m128i product = _mm_mulhrs_epi16((__m128i)a, (__m128i)b);
  return (simde_v128_t)_mm_xor_si128(product, _mm_cmpeq_epi16(product, _mm_set1_epi16(INT16_MIN)));
}

// The instruction gives INT32_MIN for all that is out of range, which is right only below it.
static inline simde_v128_t pw_i32x4_trunc_sat_f64x2_zero(simde_v128_t a) {
  const __m128d numbers = _mm_and_pd((__m128d)a, _mm_cmpord_pd((__m128d)a, (__m128d)a));
  return (simde_v128_t)_mm_cvttpd_epi32(_mm_min_pd(numbers, _mm_set1_pd(INT32_MAX)));
}

#undef simde_wasm_i16x8_q15mulr_sat
#undef simde_wasm_i32x4_trunc_sat_f64x2_zero
#undef simde_wasm_f32x4_nearest
#undef simde_wasm_f64x2_nearest
#undef simde_wasm_f32x4_trunc
#undef simde_wasm_f64x2_trunc
#define simde_wasm_i16x8_q15mulr_sat pw_i16x8_q15mulr_sat
#define simde_wasm_i32x4_trunc_sat_f64x2_zero pw_i32x4_trunc_sat_f64x2_zero
#define simde_wasm_f32x4_nearest(a) \
  ((simde_v128_t)_mm_round_ps((__m128)(a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC))
#define simde_wasm_f64x2_nearest(a) \
  ((simde_v128_t)_mm_round_pd((__m128d)(a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC))
#define simde_wasm_f32x4_trunc(a) ((simde_v128_t)_mm_round_ps((__m128)(a), _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC))
#define simde_wasm_f64x2_trunc(a) ((simde_v128_t)_mm_round_pd((__m128d)(a), _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC))

#endif

// wasm2c's scalar min and max branch on the order of their operands, which in audio cannot be predicted.
#define PW_SCALAR(operation, x, y)                                                                                    \
  _Generic(                                                                                                           \
      (x), f32                                                                                                        \
      : simde_wasm_f32x4_extract_lane(pw_f32x4_##operation(simde_wasm_f32x4_splat(x), simde_wasm_f32x4_splat(y)), 0), \
        f64                                                                                                           \
      : simde_wasm_f64x2_extract_lane(pw_f64x2_##operation(simde_wasm_f64x2_splat(x), simde_wasm_f64x2_splat(y)), 0))

#undef FMIN
#undef FMAX
#define FMIN(x, y) PW_SCALAR(min, x, y)
#define FMAX(x, y) PW_SCALAR(max, x, y)

#endif
