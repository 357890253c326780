#include "wasm-rt.h"

#include <stdlib.h>

#define PAGE_BYTES 65536U

void pw_trap(wasm_rt_memory_t* memory, wasm_rt_trap_t code) {
  // AssemblyScript's allocator executes `unreachable` when memory.grow fails.
  const bool exhausted = code == WASM_RT_TRAP_UNREACHABLE && memory->refused_to_grow;
  memory->trap.code = exhausted ? WASM_RT_TRAP_OUT_OF_MEMORY : code;
  _longjmp(memory->on_trap, 1);
}

void pw_abort(wasm_rt_memory_t* memory, uint32_t message, uint32_t file, uint32_t line) {
  memory->trap.message = message;
  memory->trap.file = file;
  memory->trap.line = line;
  pw_trap(memory, WASM_RT_TRAP_ABORT);
}

void wasm_rt_allocate_memory(wasm_rt_memory_t* memory, uint64_t pages, uint64_t max_pages, bool is64, uint32_t page) {
  (void)is64;
  (void)page;
  memory->max_pages = max_pages;
  if (wasm_rt_grow_memory(memory, pages) == UINT64_MAX) pw_trap(memory, WASM_RT_TRAP_OUT_OF_MEMORY);
}

uint64_t wasm_rt_grow_memory(wasm_rt_memory_t* memory, uint64_t pages) {
  const uint64_t before = memory->pages;
  const uint64_t size = (before + pages) * PAGE_BYTES;
  uint8_t* const data = before + pages <= memory->max_pages ? realloc(memory->data, size + PW_MEMORY_MARGIN) : NULL;
  memory->refused_to_grow = !data;
  if (!data) return UINT64_MAX;

  // Writing the zeros also maps the pages, so that the audio thread takes no page fault.
  memset(data + memory->size, 0, size + PW_MEMORY_MARGIN - memory->size);
  memory->data = data;
  memory->size = size;
  memory->pages = before + pages;
  return before;
}

void wasm_rt_free_memory(wasm_rt_memory_t* memory) {
  free(memory->data);
}

void pw_memory_load(wasm_rt_memory_t* memory, uint32_t start, const uint8_t* bytes, uint32_t size) {
  if ((uint64_t)start + size > memory->size) pw_trap(memory, WASM_RT_TRAP_OOB);
  if (size > 0) memcpy(memory->data + start, bytes, size);
}

void pw_table_allocate(wasm_rt_memory_t* memory, wasm_rt_funcref_table_t* table, uint32_t size) {
  table->data = calloc(size + 1, sizeof(wasm_rt_funcref_t));
  if (!table->data) pw_trap(memory, WASM_RT_TRAP_OUT_OF_MEMORY);
  table->size = size;
}

void wasm_rt_free_funcref_table(wasm_rt_funcref_table_t* table) {
  free(table->data);
}
