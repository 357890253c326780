// What the spectral cases are measured against: FFTW, and oversampled tanh as one would write it in C.
#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result): plain C indexes with int, and the sizes are small

typedef struct {
  float* samples;
  fftwf_complex* spectrum;
  fftwf_plan plan;
} Transform;

// Plans by measurement, with FFTW's own aligned arrays, which lets it use the processor's widest vectors.
Transform* transform_new(int size, const float* samples) {
  Transform* const transform = malloc(sizeof(Transform));
  transform->samples = fftwf_alloc_real(size);
  transform->spectrum = fftwf_alloc_complex(size / 2 + 1);
  transform->plan = fftwf_plan_dft_r2c_1d(size, transform->samples, transform->spectrum, FFTW_MEASURE);
  memcpy(transform->samples, samples, size * sizeof(float));
  return transform;
}

void transform_run(const Transform* transform, int times) {
  for (int i = 0; i < times; i++) fftwf_execute(transform->plan);
}

float transform_real_part(const Transform* transform, int bin) {
  return transform->spectrum[bin][0];
}

#define OCTAVES 2
#define MAX_REACH 77
#define MAX_FRAMES 1024
#define PAST (2 * MAX_REACH)

// A linear-phase filter: the taps from its centre outwards, and its input with the past in front.
typedef struct {
  int reach;
  float taps[MAX_REACH + 1];
  float input[PAST + MAX_FRAMES];
} Filter;

typedef struct {
  Filter up[OCTAVES];
  Filter down[OCTAVES];
} Shaper;

static double bessel(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; k < 40; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

static void design(Filter* filter, double cutoff, int reach, double beta) {
  filter->reach = reach;
  filter->taps[0] = (float)(2 * cutoff);
  for (int i = 1; i <= reach; i++) {
    const double window = bessel(beta * sqrt(1 - (double)(i * i) / (reach * reach))) / bessel(beta);
    filter->taps[i] = (float)(window * sin(2 * M_PI * cutoff * i) / (M_PI * i));
  }
}

Shaper* shaper_new(void) {
  Shaper* const shaper = calloc(1, sizeof(Shaper));
  design(&shaper->up[0], 0.25, 39, 9.75);
  design(&shaper->up[1], 0.25, 13, 10.2);
  design(&shaper->down[1], 0.25, 13, 10.2);
  design(&shaper->down[0], 0.23, 77, 9.65);
  return shaper;
}

// Polyphase half-band interpolation in place: zeros are skipped and equal taps share a product.
static void double_rate(Filter* filter, float* samples, int frames) {
  float* const input = filter->input + PAST;
  memcpy(input, samples, frames * sizeof(float));
  for (int n = 0; n < frames; n++) {
    const float* const centre = input + n - filter->reach / 2;
    float sum = 0;
    for (int k = 0; k <= filter->reach / 2; k++) sum += filter->taps[2 * k + 1] * (centre[k] + centre[-k - 1]);
    samples[2 * n] = 2 * sum;
    samples[2 * n + 1] = centre[0];
  }
  memmove(filter->input, filter->input + frames, PAST * sizeof(float));
}

// Computes only the samples that are kept. A `stride` of 2 skips a half-band filter's zeros.
static void halve_rate(Filter* filter, float* samples, int frames, int stride, int phase) {
  float* const input = filter->input + PAST;
  memcpy(input, samples, 2 * frames * sizeof(float));
  for (int n = 0; n < frames; n++) {
    const float* const centre = input + 2 * n + phase - filter->reach;
    float sum = filter->taps[0] * centre[0];
    for (int k = 1; k <= filter->reach; k += stride) sum += filter->taps[k] * (centre[k] + centre[-k]);
    samples[n] = sum;
  }
  memmove(filter->input, filter->input + 2 * frames, PAST * sizeof(float));
}

// The SDK's rational approximation, which is several times faster than tanhf().
static float fast_tanh(float x) {
  x = x < -8 ? -8 : x > 8 ? 8 : x;
  const float square = x * x;
  const float above = ((3.50810848e-6F * square + 0.00218775854F) * square + 0.122045312F) * square + 1;
  const float below = ((0.000132612354F * square + 0.0206604865F) * square + 0.455366081F) * square + 1;
  const float y = above * x / below;
  return y < -1 ? -1 : y > 1 ? 1 : y;
}

// tanh(4·x) at four times the rate, in blocks of up to 256 frames.
void shaper_run(Shaper* shaper, const float* input, float* output, int frames, int block) {
  float samples[MAX_FRAMES];
  for (int done = 0; done < frames; done += block) {
    memcpy(samples, input + done, block * sizeof(float));
    double_rate(&shaper->up[0], samples, block);
    double_rate(&shaper->up[1], samples, 2 * block);
    for (int i = 0; i < 4 * block; i++) samples[i] = fast_tanh(4 * samples[i]);
    halve_rate(&shaper->down[1], samples, 2 * block, 2, 0);
    halve_rate(&shaper->down[0], samples, block, 1, 1);
    memcpy(output + done, samples, block * sizeof(float));
  }
}

// NOLINTEND(bugprone-implicit-widening-of-multiplication-result)
