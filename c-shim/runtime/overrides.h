// The build includes this between wasm2c's helpers and the module's functions. In those, `instance` is in scope and is
// `restrict`, so that the memory's base and size stay in registers. That is sound because everything that changes the
// instance during a call (growing, trapping, indirect calls) is handed a pointer derived from `instance`.
#ifndef PW_OVERRIDES_H
#define PW_OVERRIDES_H

#include "wasm-rt.h"

#ifdef SIMDE_WASM_SIMD128_H
#include "simd.h"
#endif

#undef TRAP
#define TRAP(kind) (pw_trap(&instance->memory, WASM_RT_TRAP_##kind), 0)

#undef FUNC_PROLOGUE
#define FUNC_PROLOGUE \
  if (UNLIKELY(pw_stack_pointer() < instance->memory.stack_limit)) TRAP(EXHAUSTION)

#undef DO_CALL_INDIRECT
#define DO_CALL_INDIRECT(table, type, index, stored_instance, ...) \
  ((type)(table).data[index].func)(instance, ##__VA_ARGS__)

// Checks an access of up to 16 bytes. With a small offset only the base is checked, and the margin catches what runs
// over the end. The compiler then merges the checks of all accesses through one pointer into a single comparison.
static inline __attribute__((always_inline)) uint64_t pw_address(wasm_rt_memory_t* memory, uint32_t base,
                                                                 uint32_t offset) {
  const uint64_t address = (uint64_t)base + offset;
  const uint64_t checked = offset <= PW_MEMORY_MARGIN - 16 ? base : address;
  if (UNLIKELY(checked >= memory->size)) pw_trap(memory, WASM_RT_TRAP_OOB);
  return address;
}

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

#define wasm_rt_allocate_funcref_table(table, size, max_size) pw_table_allocate(&instance->memory, table, size)

// The imports that AssemblyScript's library uses. trace() prints in Node and in browsers only.
#define w2c_env_abort(env, message, file, line, column) pw_abort(&instance->memory, message, file, line)
#define w2c_env_seed(env) 1.0
#define w2c_env_trace(...) ((void)0)

#endif
