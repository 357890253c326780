// The build includes this between wasm2c's helpers and the module's functions. In those, `instance` is in scope and is
// `restrict`, so that the module's globals can stay in registers. That is sound because everything that changes the
// instance during a call (growing, trapping, indirect calls) is handed a pointer derived from `instance`.
#ifndef PW_OVERRIDES_H
#define PW_OVERRIDES_H

#include "wasm-rt.h"

#ifdef SIMDE_WASM_SIMD128_H
#include "simd.h"
#endif

#undef TRAP
#define TRAP(kind) (pw_trap(&instance->memory, WASM_RT_TRAP_##kind), 0)

// The memory's base and size are locals, so that no store forces them to be read again. The build adds a reload after
// each call, since a callee may grow the memory.
#define PW_RELOAD_MEMORY pw_base = instance->memory.data, pw_size = instance->memory.size

#undef FUNC_PROLOGUE
#define FUNC_PROLOGUE                                                                \
  uint8_t* pw_base = instance->memory.data;                                          \
  uint64_t pw_size = instance->memory.size;                                          \
  if (UNLIKELY(pw_stack_pointer() < instance->memory.stack_limit)) TRAP(EXHAUSTION); \
  if (0)                                                                             \
  pw_out_of_bounds:                                                                  \
    TRAP(OOB)

#undef DO_CALL_INDIRECT
#define DO_CALL_INDIRECT(table, type, index, stored_instance, ...) \
  ((type)(table).data[index].func)(instance, ##__VA_ARGS__)

// The first two arguments of a load or store of up to 16 bytes. With a small offset only the base is checked, and the
// margin catches what runs over the end. The compiler then merges the checks of all accesses through one pointer into a
// single comparison.
#define PW_ACCESS(base, offset)                                                                     \
  (void*)pw_base, ({                                                                                \
    if (UNLIKELY((uint64_t)(base) + ((offset) <= PW_MEMORY_MARGIN - 16 ? 0 : (offset)) >= pw_size)) \
      goto pw_out_of_bounds;                                                                        \
    (uint64_t)(base) + (offset);                                                                    \
  })

static inline uint8_t* pw_range(wasm_rt_memory_t* memory, uint32_t start, uint32_t size) {
  if (UNLIKELY((uint64_t)start + size > memory->size)) pw_trap(memory, WASM_RT_TRAP_OOB);
  return memory->data + start;
}

#define memory_fill(memory, start, value, size) memset(pw_range(memory, start, size), (int)(value), size)
#define memory_copy(memory, same, to, from, size) \
  memmove(pw_range(memory, to, size), pw_range(memory, from, size), size)
#define memory_init(memory, segment, segment_size, to, from, size) \
  ((uint64_t)(from) + (size) > (segment_size) ? TRAP(OOB)          \
                                              : !memcpy(pw_range(memory, to, size), (segment) + (from), size))

#undef LOAD_DATA
#define LOAD_DATA(memory, start, bytes, size) pw_memory_load(&(memory), start, bytes, size)

// wasm2c tests for NaN before each of these, to make it quiet. The processor does that anyway.
#define wasm_quiet(x) (x)
#define wasm_quietf(x) (x)
#define wasm_fabs __builtin_fabs
#define wasm_fabsf __builtin_fabsf
#define wasm_sqrt __builtin_sqrt
#define wasm_sqrtf __builtin_sqrtf
#define wasm_floor __builtin_floor
#define wasm_floorf __builtin_floorf
#define wasm_ceil __builtin_ceil
#define wasm_ceilf __builtin_ceilf
#define wasm_trunc __builtin_trunc
#define wasm_truncf __builtin_truncf
#define wasm_nearbyint __builtin_nearbyint
#define wasm_nearbyintf __builtin_nearbyintf

#define wasm_rt_allocate_funcref_table(table, size, max_size) pw_table_allocate(&instance->memory, table, size)

// The imports that AssemblyScript's library uses. trace() prints in Node and in browsers only.
#define w2c_env_abort(env, message, file, line, column) pw_abort(&instance->memory, message, file, line)
#define w2c_env_seed(env) 1.0
#define w2c_env_trace(...) ((void)0)

#endif
