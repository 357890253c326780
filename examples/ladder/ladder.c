// A transistor ladder: four one-pole low-passes in a loop with a gain of -k, and a soft clipper at their input.
// With g = tan(pi * cutoff / rate), a stage gives G*x + (1 - G)*state for G = g / (1 + g). The loop is solved for the
// first stage's input, so that it has no delay and the resonance stays in tune.
#include <math.h>
#include <stdlib.h>
#include <wasm_simd128.h>

#define STAGES 4

// A left and a right sample.
typedef double Pair __attribute__((vector_size(16)));

typedef struct {
  Pair states[STAGES];
  double gain;
  double feedback;
} Ladder;

Ladder* ladder_new(void) {
  return calloc(1, sizeof(Ladder));
}

void ladder_reset(Ladder* ladder) {
  for (int i = 0; i < STAGES; ++i) ladder->states[i] = (Pair){0, 0};
}

// The cutoff is in cycles a frame. At a feedback of 4 the filter would ring for ever.
void ladder_tune(Ladder* ladder, float cutoff, float feedback) {
  const double g = tan(M_PI * fmin(cutoff, 0.45));
  ladder->gain = g / (1 + g);
  ladder->feedback = feedback;
}

static Pair clip_softly(Pair x) {
  return x / (Pair)wasm_f64x2_sqrt((v128_t)(1 + x * x));
}

// Browsers do not flush subnormals.
static Pair zero_if_tiny(Pair x) {
  return (Pair)wasm_v128_and((v128_t)x, wasm_f64x2_gt(wasm_f64x2_abs((v128_t)x), wasm_f64x2_splat(1e-20)));
}

// Filters in place. The two channels may be the same.
void ladder_process(Ladder* ladder, float* left, float* right, int frames) {
  Ladder local = *ladder;
  Pair* const s = local.states;
  const double G = local.gain;
  const double k = local.feedback;
  const double loop = 1 / (1 + k * G * G * G * G);
  for (int frame = 0; frame < frames; ++frame) {
    const Pair stored = (1 - G) * ((s[0] * G + s[1]) * (G * G) + (s[2] * G + s[3]));
    Pair x = clip_softly(((Pair){left[frame], right[frame]} - k * stored) * loop);
    for (int i = 0; i < STAGES; ++i) {
      x = G * x + (1 - G) * s[i];
      s[i] = zero_if_tiny(2 * x - s[i]);
    }
    left[frame] = (float)x[0];
    right[frame] = (float)x[1];
  }
  *ladder = local;
}
