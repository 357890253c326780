// The kernels of tests/fixtures/dsp-kernels, written plainly: a sample at a time, with state in locals where it fits.
// They have the library's precision, and no guard against subnormals.
#include <math.h>
#include <stdint.h>
#include <string.h>

#define RATE 48000.0F
#define SECTIONS 8
#define OSCILLATORS 16
#define LINES 16
#define LINE_SIZE 8192
#define CHUNK 32

typedef void Kernel(const float* restrict input, float* restrict left, float* restrict right, int frames);

typedef struct {
  double b0, b1, b2, a1, a2, s1, s2;
} Section;

typedef struct {
  float lines[LINES][LINE_SIZE + 16];  // The padding keeps the lines in different cache sets.
  float delays[LINES], slopes[LINES], phases[LINES], lows[LINES], low_gains[LINES], treble_gains[LINES];
  float inputs[CHUNK];
  float pole, input_gain;
  unsigned time;
} Network;

static struct {
  Section sections[SECTIONS];
  double s1, s2;
  uint32_t phases[OSCILLATORS];
  Network network;
} state;

static void cascade(const float* restrict input, float* restrict left, float* restrict right, int frames) {
  (void)right;
  for (int i = 0; i < frames; i++) {
    double x = input[i];
    for (int k = 0; k < SECTIONS; k++) {
      Section* const it = &state.sections[k];
      const double y = it->b0 * x + it->s1;
      it->s1 = it->b1 * x + it->s2 - it->a1 * y;
      it->s2 = it->b2 * x - it->a2 * y;
      x = y;
    }
    left[i] = (float)x;
  }
}

// One step of the trapezoidal state-variable filter, as the textbooks give it.
static inline float low_pass(double x, double a1, double a2, double a3, double* s1, double* s2) {
  const double high = x - *s2;
  const double band = a1 * *s1 + a2 * high;
  const double low = *s2 + a2 * *s1 + a3 * high;
  *s1 = 2 * band - *s1;
  *s2 = 2 * low - *s2;
  return (float)low;
}

static void steady(const float* restrict input, float* restrict left, float* restrict right, int frames) {
  (void)right;
  const double g = tan(M_PI * 2000 / RATE);
  const double a1 = 1 / (1 + g * (g + 0.5));
  for (int i = 0; i < frames; i++) left[i] = low_pass(input[i], a1, g * a1, g * g * a1, &state.s1, &state.s2);
}

// The library's polynomial, which is several times faster than tanf.
static inline float sine_of_cutoff(float x) {
  const float square = x * x;
  return (((-0.17774231F * square + 0.80965509F) * square - 1.64482578F) * square + 1) * x;
}

static void swept(const float* restrict input, float* restrict left, float* restrict right, int frames) {
  (void)right;
  for (int i = 0; i < frames; i++) {
    const float x = (2000 + 1500 * input[i]) * (1 / RATE);
    const float rise = sine_of_cutoff(x);
    const float base = sine_of_cutoff(0.5F - x);
    const float scale = 1 / (base * base + rise * (rise + 0.5F * base));
    left[i] = low_pass(input[i], base * base * scale, rise * base * scale, rise * rise * scale, &state.s1, &state.s2);
  }
}

// Twice what a cubic B-spline leaves of a unit jump, less than two frames from it.
static inline float rest_of_jump(float distance) {
  const float u = 2 - distance;
  const float w = distance < 1 ? 1 - distance : 0;
  return (u * u * u * u - 4 * w * w * w * w) * (1.0F / 12);
}

static void bank(const float* restrict input, float* restrict left, float* restrict right, int frames) {
  (void)input;
  (void)right;
  memset(left, 0, frames * sizeof(float));
  for (int k = 0; k < OSCILLATORS; k++) {
    const uint32_t increment = (uint32_t)((float)(110 + 53 * k) * (0x1p32F / RATE));
    const float step = (float)increment * 0x1p-31F;
    const float edge = 1 - 2 * step;
    uint32_t phase = state.phases[k];
    for (int i = 0; i < frames; i++, phase += increment) {
      float saw = (float)(int32_t)phase * 0x1p-31F;
      if (fabsf(saw) > edge) saw -= copysignf(rest_of_jump((1 - fabsf(saw)) / step), saw);
      left[i] += saw * 0.0625F;
    }
    state.phases[k] = phase;
  }
}

static const float LENGTHS[LINES] = {0.3517F, 0.9323F, 0.6173F, 0.4597F, 0.7591F, 0.4051F, 0.5303F, 0.8117F,
                                     1.0F,    0.3733F, 0.4987F, 0.6547F, 0.5717F, 0.7019F, 0.8741F, 0.4337F};
static const float INPUT_SIGNS[LINES] = {1, 1, -1, 1, 1, 1, -1, 1, 1, 1, -1, 1, -1, -1, 1, -1};

// Once a chunk: where the delays are heading, and the gains that go with them.
static void steer(Network* it) {
  const float size = 0.06F * RATE;
  const float loss = -3 * log2f(10) / (2 * RATE);
  it->pole = expf(-2 * (float)M_PI * 6000 / RATE);
  for (int k = 0; k < LINES; k++) {
    const float phase = (it->time ? it->phases[k] : 37 * LENGTHS[k]) + LENGTHS[k] * (CHUNK / RATE);
    it->phases[k] = phase - floorf(phase);
    const float target = LENGTHS[k] * size + 0.0002F * RATE * sinf(2 * (float)M_PI * it->phases[k]);
    it->delays[k] = it->time ? it->delays[k] + it->slopes[k] * CHUNK : target;
    it->slopes[k] = (target - it->delays[k]) / CHUNK;
    it->treble_gains[k] = 0.25F * exp2f(2 * loss * target);
    it->low_gains[k] = (0.25F * exp2f(loss * target) - it->treble_gains[k]) * (1 - it->pole);
  }
  const float kept = exp2f(1.2F * loss * size);
  it->input_gain = sqrtf((1 - kept) / kept);
}

static inline float read_cubic(const float* line, unsigned time, float delay) {
  const int whole = (int)delay;
  const float t = delay - (float)whole;
  const float a = line[(time - whole + 1) % LINE_SIZE];
  const float b = line[(time - whole) % LINE_SIZE];
  const float c = line[(time - whole - 1) % LINE_SIZE];
  const float d = line[(time - whole - 2) % LINE_SIZE];
  const float slope = 0.5F * (c - a);
  const float bend = slope + (b - c);
  const float third = bend + (b - c) + 0.5F * (d - b);
  return ((third * t - (bend + third)) * t + slope) * t + b;
}

static inline void butterflies(float* x, int span) {
  for (int start = 0; start < LINES; start += 2 * span) {
    for (int k = start; k < start + span; k++) {
      const float other = x[k + span];
      x[k + span] = x[k] - other;
      x[k] += other;
    }
  }
}

static void network(const float* restrict input, float* restrict left, float* restrict right, int frames) {
  Network* const it = &state.network;
  for (int i = 0; i < frames; i++, it->time++) {
    const unsigned step = it->time % CHUNK;
    if (step == 0) steer(it);
    float x[LINES];
    for (int k = 0; k < LINES; k++) {
      const float tap = read_cubic(it->lines[k], it->time, it->delays[k] + it->slopes[k] * ((float)step + 1));
      it->lows[k] = it->lows[k] * it->pole + tap;
      x[k] = it->lows[k] * it->low_gains[k] + tap * it->treble_gains[k];
    }
    butterflies(x, 1);
    butterflies(x, 2);
    butterflies(x, 4);
    butterflies(x, 8);
    left[i] = x[6];
    right[i] = x[11];
    const float entering = it->inputs[step] * it->input_gain;
    it->inputs[step] = input[i];
    for (int k = 0; k < LINES; k++) it->lines[k][it->time % LINE_SIZE] = x[k] + entering * INPUT_SIGNS[k];
  }
}

void baseline_reset(void) {
  memset(&state, 0, sizeof(state));
  for (int k = 0; k < SECTIONS; k++) {
    const double gain = pow(10, (k % 2 ? -3 : 3) / 40.0);
    const double angle = 2 * M_PI * (80 << k) / RATE;
    const double alpha = sin(angle) / 2;
    const double a0 = 1 + alpha / gain;
    const double middle = -2 * cos(angle) / a0;
    state.sections[k] =
        (Section){(1 + alpha * gain) / a0, middle, (1 - alpha * gain) / a0, middle, (1 - alpha / gain) / a0, 0, 0};
  }
}

// Runs `blocks` blocks of `frames` through the same buffers, as a host does.
void baseline_run(int kernel, const float* input, float* left, float* right, int frames, int blocks) {
  static Kernel* const KERNELS[] = {cascade, steady, swept, bank, network};
  for (int block = 0; block < blocks; block++) KERNELS[kernel](input, left, right, frames);
}
