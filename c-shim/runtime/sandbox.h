// An instance of the embedded module, and the only safe way into it. One thread at a time may use an instance.
#ifndef PW_SANDBOX_H
#define PW_SANDBOX_H

#include "module.h"

typedef w2c_pw PwSandbox;

// How much of the caller's stack a module may use. With the last frame and libc's, that fits a 128 KiB thread.
#define PW_STACK_BYTES 65536U

// Opens a block in which the module's exports may be called. A trap continues at the `else`, where local variables
// that the block changed are indeterminate. Makes no system call.
//
//   PW_SANDBOX_ENTER(sandbox) { w2c_pw_work(sandbox); } else { report(); }
#define PW_SANDBOX_ENTER(sandbox)                                      \
  (sandbox)->memory.stack_limit = pw_stack_pointer() - PW_STACK_BYTES; \
  if (!_setjmp((sandbox)->memory.on_trap))

// Instantiates and starts the module in `sandbox`. Even when that traps and gives false, pw_sandbox_free() is owed.
bool pw_sandbox_init(PwSandbox* sandbox);

void pw_sandbox_free(PwSandbox* sandbox);

// The `size` bytes at `address`, or NULL if they are not all inside the memory. Valid until the memory grows.
uint8_t* pw_sandbox_bytes(const PwSandbox* sandbox, uint32_t address, uint64_t size);

// Copies bytes into a new ArrayBuffer, and returns its address. Call it inside PW_SANDBOX_ENTER. Allocates.
uint32_t pw_sandbox_new_buffer(PwSandbox* sandbox, const void* bytes, size_t size);

// Writes the AssemblyScript string at `address` as UTF-8, cut to fit and terminated. Returns its length.
size_t pw_sandbox_read_string(const PwSandbox* sandbox, uint32_t address, char* text, size_t capacity);

// Writes the cause of the last trap, such as "plugin.ts:12: too loud".
void pw_sandbox_describe_trap(const PwSandbox* sandbox, char* text, size_t capacity);

#endif
