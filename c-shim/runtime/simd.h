// The vector operations that SIMDe 0.7 gets wrong, or computes a lane at a time although SSE has them.
#ifndef PW_SIMD_H
#define PW_SIMD_H

#include <simde/wasm/simd128.h>

// wasm's min and max give NaN if either side is NaN, and order -0 below +0. Taking the pseudo-minimum both ways round
// yields both operands wherever they are unordered or both zero, and OR or AND then picks the right bits.
#define PW_DEFINE_MIN_MAX(shape)                                                                                      \
  static inline simde_v128_t pw_##shape##_min(simde_v128_t a, simde_v128_t b) {                                       \
    const simde_v128_t nan = simde_wasm_v128_or(simde_wasm_##shape##_ne(a, a), simde_wasm_##shape##_ne(b, b));        \
    return simde_wasm_v128_or(nan,                                                                                    \
                              simde_wasm_v128_or(simde_wasm_##shape##_pmin(a, b), simde_wasm_##shape##_pmin(b, a)));  \
  }                                                                                                                   \
  static inline simde_v128_t pw_##shape##_max(simde_v128_t a, simde_v128_t b) {                                       \
    const simde_v128_t nan = simde_wasm_v128_or(simde_wasm_##shape##_ne(a, a), simde_wasm_##shape##_ne(b, b));        \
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

#endif
