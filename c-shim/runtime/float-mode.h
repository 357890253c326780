// Flush-to-zero around the module's audio work, leaving the host's mode as it was.
#ifndef PW_FLOAT_MODE_H
#define PW_FLOAT_MODE_H

#include <stdint.h>

#if defined(__x86_64__)

#include <xmmintrin.h>

#define PW_MXCSR_FLAGS 0x003FU
#define PW_MXCSR_WASM 0x1F80U   // Round to nearest, every exception masked
#define PW_MXCSR_FLUSH 0x8040U  // Flush to zero, denormals are zero
#define PW_MXCSR_UNCHANGED UINT64_MAX

// Sets wasm's rounding, with or without flushing, and returns the mode to restore.
static inline uint64_t pw_float_mode_enter(int flush) {
  const unsigned before = _mm_getcsr();
  const unsigned wanted = PW_MXCSR_WASM | (flush ? PW_MXCSR_FLUSH : 0);
  if ((before & ~PW_MXCSR_FLAGS) == wanted) return PW_MXCSR_UNCHANGED;
  _mm_setcsr(wanted | (before & PW_MXCSR_FLAGS));
  return before;
}

static inline void pw_float_mode_leave(uint64_t before) {
  if (before != PW_MXCSR_UNCHANGED) _mm_setcsr((unsigned)before);
}

#elif defined(__aarch64__)

static inline void pw_float_mode_leave(uint64_t before) {
  __asm__ volatile("msr fpcr, %0" : : "r"(before));
}

static inline uint64_t pw_float_mode_enter(int flush) {
  uint64_t before = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(before));
  pw_float_mode_leave(flush ? 1U << 24 : 0);
  return before;
}

#else
#error "The native runtime knows the floating-point modes of x86-64 and AArch64 only"
#endif

#endif
