#include "sandbox.h"

#include <stdio.h>

#define ARRAY_BUFFER_CLASS 1U

bool pw_sandbox_init(PwSandbox* sandbox) {
  memset(sandbox, 0, sizeof(*sandbox));
  PW_SANDBOX_ENTER(sandbox) {
    PW_MODULE_INSTANTIATE(sandbox);
    w2c_pw_0x5Fstart(sandbox);
    return true;
  }
  return false;
}

void pw_sandbox_free(PwSandbox* sandbox) {
  wasm2c_pw_free(sandbox);
}

uint8_t* pw_sandbox_bytes(const PwSandbox* sandbox, uint32_t address, uint64_t size) {
  const uint64_t total = sandbox->memory.size;
  return address <= total && size <= total - address ? sandbox->memory.data + address : NULL;
}

uint32_t pw_sandbox_new_buffer(PwSandbox* sandbox, const void* bytes, size_t size) {
  if (size > INT32_MAX) pw_trap(&sandbox->memory, WASM_RT_TRAP_OUT_OF_MEMORY);
  const uint32_t address = w2c_pw_0x5F_new(sandbox, (uint32_t)size, ARRAY_BUFFER_CLASS);
  uint8_t* const target = pw_sandbox_bytes(sandbox, address, size);
  if (!target) pw_trap(&sandbox->memory, WASM_RT_TRAP_OOB);
  if (bytes) memcpy(target, bytes, size);
  return address;
}

static size_t encode_utf8(uint32_t point, char* out) {
  static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  const size_t trailing = (size_t)(point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
  out[0] = (char)(leads[trailing] | point >> (6 * trailing));
  for (size_t i = 1; i <= trailing; ++i) out[i] = (char)(0x80 | ((point >> (6 * (trailing - i))) & 0x3F));
  return trailing + 1;
}

size_t pw_sandbox_read_string(const PwSandbox* sandbox, uint32_t address, char* text, size_t capacity) {
  // A string is UTF-16, and its size in bytes stands just before it.
  uint32_t size = 0;
  const uint8_t* const header = pw_sandbox_bytes(sandbox, address - 4, 4);
  if (header) memcpy(&size, header, 4);
  const uint8_t* const units = pw_sandbox_bytes(sandbox, address, size);

  size_t length = 0;
  for (uint32_t i = 0; units && i + 2 <= size && length + 4 < capacity; i += 2) {
    uint32_t point = units[i] | (uint32_t)units[i + 1] << 8;
    if ((point & 0xFC00) == 0xD800 && i + 4 <= size) {
      i += 2;
      point = 0x10000 + ((point & 0x3FF) << 10) + ((units[i] | (uint32_t)units[i + 1] << 8) & 0x3FF);
    }
    length += encode_utf8(point, text + length);
  }
  text[length] = '\0';
  return length;
}

void pw_sandbox_describe_trap(const PwSandbox* sandbox, char* text, size_t capacity) {
  static const char* const causes[] = {
      [WASM_RT_TRAP_NONE] = "no trap",
      [WASM_RT_TRAP_OOB] = "memory access out of bounds",
      [WASM_RT_TRAP_INT_OVERFLOW] = "integer overflow",
      [WASM_RT_TRAP_DIV_BY_ZERO] = "divide by zero",
      [WASM_RT_TRAP_INVALID_CONVERSION] = "NaN converted to an integer",
      [WASM_RT_TRAP_UNREACHABLE] = "unreachable code was reached",
      [WASM_RT_TRAP_CALL_INDIRECT] = "call of a null or mismatched function",
      [WASM_RT_TRAP_EXHAUSTION] = "call stack exhausted",
      [WASM_RT_TRAP_OUT_OF_MEMORY] = "memory limit reached",
      [WASM_RT_TRAP_ABORT] = "assertion failed",
  };
  const PwTrap* const trap = &sandbox->memory.trap;
  if (trap->code != WASM_RT_TRAP_ABORT) {
    (void)snprintf(text, capacity, "%s", causes[trap->code]);
    return;
  }
  char file[256];
  char message[512];
  const bool has_file = pw_sandbox_read_string(sandbox, trap->file, file, sizeof(file)) > 0;
  const bool has_message = pw_sandbox_read_string(sandbox, trap->message, message, sizeof(message)) > 0;
  const char* const cause = has_message ? message : causes[trap->code];
  if (has_file)
    (void)snprintf(text, capacity, "%s:%u: %s", file, trap->line, cause);
  else
    (void)snprintf(text, capacity, "%s", cause);
}
