// The C half of kernel.ts, which appends a wrapper for each export. Every number crosses as a double.
#include <math.h>
#include <stdlib.h>

#include "sandbox.h"

typedef struct {
  PwSandbox sandbox;
  bool trapped;
  char trap[1024];
} Kernel;

// JavaScript reads wasm's integers as signed.
#define AS_NUMBER(value) _Generic((value), u32 : (double)(s32)(value), u64 : (double)(s64)(value), default : (value))

#define KERNEL_CALL(kernel, call)        \
  PW_SANDBOX_ENTER(&(kernel)->sandbox) { \
    return call;                         \
  }                                      \
  (kernel)->trapped = true;              \
  return NAN

Kernel* kernel_new(void) {
  Kernel* const kernel = calloc(1, sizeof(Kernel));
  kernel->trapped = !pw_sandbox_init(&kernel->sandbox);
  return kernel;
}

const char* kernel_take_trap(Kernel* kernel) {
  if (!kernel->trapped) return NULL;
  kernel->trapped = false;
  pw_sandbox_describe_trap(&kernel->sandbox, kernel->trap, sizeof(kernel->trap));
  return kernel->trap;
}

void* kernel_data(Kernel* kernel) {
  return kernel->sandbox.memory.data;
}

double kernel_size(Kernel* kernel) {
  return (double)kernel->sandbox.memory.size;
}
