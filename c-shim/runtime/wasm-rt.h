// The runtime interface that wasm2c's output calls. It has no signal handlers, no thread-local storage and no globals:
// all that a trap needs lives in the instance's memory record.
#ifndef PW_WASM_RT_H
#define PW_WASM_RT_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define LIKELY(x) __builtin_expect(!!(x), 1)
#define UNLIKELY(x) __builtin_expect(!!(x), 0)

// Bytes that are allocated past the end of linear memory. See PW_ACCESS.
#define PW_MEMORY_MARGIN 4096U

typedef enum {
  WASM_RT_TRAP_NONE,
  WASM_RT_TRAP_OOB,
  WASM_RT_TRAP_INT_OVERFLOW,
  WASM_RT_TRAP_DIV_BY_ZERO,
  WASM_RT_TRAP_INVALID_CONVERSION,
  WASM_RT_TRAP_UNREACHABLE,
  WASM_RT_TRAP_CALL_INDIRECT,
  WASM_RT_TRAP_EXHAUSTION,
  WASM_RT_TRAP_OUT_OF_MEMORY,
  WASM_RT_TRAP_ABORT,
} wasm_rt_trap_t;

typedef enum { WASM_RT_I32, WASM_RT_I64, WASM_RT_F32, WASM_RT_F64, WASM_RT_V128 } wasm_rt_type_t;

// Why an instance stopped. For an abort, `message` and `file` are the addresses of AssemblyScript strings.
typedef struct {
  wasm_rt_trap_t code;
  uint32_t message;
  uint32_t file;
  uint32_t line;
} PwTrap;

typedef struct {
  uint8_t* data;
  uint64_t size;
  uintptr_t stack_limit;  // A function that starts below this address traps
  uint64_t pages;
  uint64_t max_pages;
  bool refused_to_grow;
  PwTrap trap;
  jmp_buf on_trap;
} wasm_rt_memory_t;

typedef void (*wasm_rt_function_ptr_t)(void);
typedef const char* wasm_rt_func_type_t;
typedef void* wasm_rt_externref_t;

typedef struct {
  wasm_rt_function_ptr_t fn;
} wasm_rt_tailcallee_t;

typedef struct {
  wasm_rt_func_type_t func_type;
  wasm_rt_function_ptr_t func;
  wasm_rt_tailcallee_t func_tailcallee;
  void* module_instance;
} wasm_rt_funcref_t;

typedef struct {
  wasm_rt_funcref_t* data;
  uint32_t size;
} wasm_rt_funcref_table_t;

typedef struct {
  wasm_rt_externref_t* data;
  uint32_t size;
} wasm_rt_externref_table_t;

#define wasm_rt_funcref_null_value ((wasm_rt_funcref_t){NULL, NULL, {NULL}, NULL})
#define wasm_rt_externref_null_value NULL
#define wasm_rt_memcpy __builtin_memcpy
#define wasm_rt_is_initialized() true

// The helpers at the top of the generated file trap without naming an instance. overrides.h replaces each one that can
// fail, so this is never reached.
#define wasm_rt_trap(code) __builtin_trap()

// Leaves the module, back to the PW_SANDBOX_ENTER that entered it.
__attribute__((noreturn, cold)) void pw_trap(wasm_rt_memory_t* memory, wasm_rt_trap_t code);
__attribute__((noreturn, cold)) void pw_abort(wasm_rt_memory_t* memory, uint32_t message, uint32_t file, uint32_t line);

void wasm_rt_allocate_memory(wasm_rt_memory_t* memory, uint64_t pages, uint64_t max_pages, bool is64, uint32_t page);
uint64_t wasm_rt_grow_memory(wasm_rt_memory_t* memory, uint64_t pages);
void wasm_rt_free_memory(wasm_rt_memory_t* memory);
void pw_memory_load(wasm_rt_memory_t* memory, uint32_t start, const uint8_t* bytes, uint32_t size);
void pw_table_allocate(wasm_rt_memory_t* memory, wasm_rt_funcref_table_t* table, uint32_t size);
void wasm_rt_free_funcref_table(wasm_rt_funcref_table_t* table);

static inline uintptr_t pw_stack_pointer(void) {
#if defined(__x86_64__)
  // __builtin_frame_address() would cost every function a register.
  uintptr_t pointer = 0;
  __asm__("mov %%rsp, %0" : "=r"(pointer));
  return pointer;
#else
  return (uintptr_t)__builtin_frame_address(0);
#endif
}

#endif
