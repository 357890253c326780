// Drives examples/ladder/ladder.c, compiled straight to machine code with no sandbox.
#include <string.h>

void* ladder_new(void);
void ladder_tune(void* ladder, float cutoff, float feedback);
void ladder_process(void* ladder, float* left, float* right, int frames);

static void* ladder;

void baseline_tune(float cutoff, float feedback) {
  if (!ladder) ladder = ladder_new();
  ladder_tune(ladder, cutoff, feedback);
}

void baseline_run(const float* input, float* left, float* right, int frames, int blocks) {
  for (int block = 0; block < blocks; ++block) {
    memcpy(left, input, frames * sizeof(float));
    memcpy(right, input, frames * sizeof(float));
    ladder_process(ladder, left, right, frames);
  }
}
