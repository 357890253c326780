// What the C library needs from its surroundings. This is compiled to wasm, with the C files of a plugin.
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <wasi/api.h>

#define IMPORT(module, name) __attribute__((import_module(module), import_name(name)))

// Gives a function the symbol that the C library looks for, so that the library's own is left out.
#define REPLACES(symbol) __asm__(symbol)
#define REPLACES_WASI(name) REPLACES("__imported_wasi_snapshot_preview1_" name)

// Memory. It comes from AssemblyScript's heap: a second allocator would hand out the same bytes.

IMPORT("plugwright", "cAllocate") char* pw_allocate(size_t size);
IMPORT("plugwright", "cRelease") void pw_release(char* block);

#define ALIGNMENT 16U
#define LARGEST ((1U << 30) - 64)

// Stands right before each pointer that is handed out.
typedef struct {
  char* block;
  size_t size;
} PwHeader;

static PwHeader* header_of(void* pointer) {
  return (PwHeader*)pointer - 1;
}

void* aligned_alloc(size_t alignment, size_t size) {
  if (alignment < ALIGNMENT) alignment = ALIGNMENT;
  if (alignment & (alignment - 1) || alignment > LARGEST || size > LARGEST - alignment) return NULL;
  char* const block = pw_allocate(size + alignment);
  char* const pointer = block + alignment - ((uintptr_t)block & (alignment - 1));
  *header_of(pointer) = (PwHeader){block, size};
  return pointer;
}

int posix_memalign(void** result, size_t alignment, size_t size) {
  void* const pointer = aligned_alloc(alignment, size);
  if (pointer) *result = pointer;
  return pointer ? 0 : ENOMEM;
}

void* malloc(size_t size) {
  return aligned_alloc(ALIGNMENT, size);
}

void* calloc(size_t count, size_t size) {
  void* const pointer = (uint64_t)count * size <= LARGEST ? malloc(count * size) : NULL;
  return pointer ? memset(pointer, 0, count * size) : NULL;
}

void free(void* pointer) {
  if (pointer) pw_release(header_of(pointer)->block);
}

size_t malloc_usable_size(void* pointer) {
  return pointer ? header_of(pointer)->size : 0;
}

void* realloc(void* old, size_t size) {
  const size_t kept = malloc_usable_size(old);
  void* const pointer = malloc(size);
  if (!pointer || !old) return pointer;
  memcpy(pointer, old, kept < size ? kept : size);
  free(old);
  return pointer;
}

void* pw_own_malloc(size_t size) REPLACES("__libc_malloc") __attribute__((alias("malloc")));
void* pw_own_calloc(size_t count, size_t size) REPLACES("__libc_calloc") __attribute__((alias("calloc")));
void pw_own_free(void* pointer) REPLACES("__libc_free") __attribute__((alias("free")));

// Text. Hosts read AssemblyScript's strings, and these are made without allocating.

#define TEXT_UNITS 240
#define STRING_CLASS 2

typedef struct {
  uint32_t class_id;
  uint32_t size;  // In bytes
  uint16_t units[TEXT_UNITS + 2];
  uint32_t point;
  uint32_t bytes_due;
} PwText;

IMPORT("env", "abort") _Noreturn void pw_abort(const uint16_t* message, const uint16_t* file, int line, int column);
IMPORT("env", "trace") void pw_trace(const uint16_t* message, int count, double, double, double, double, double);

// Takes a byte of UTF-8. What does not fit is dropped.
static void append_byte(PwText* text, uint8_t byte) {
  if ((byte & 0xC0) == 0x80 && text->bytes_due > 0) {
    text->point = text->point << 6 | (byte & 0x3FU);
    --text->bytes_due;
  } else {
    text->bytes_due = (uint32_t)(byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    text->point = text->bytes_due > 0 ? byte & (0x3FU >> text->bytes_due) : byte;
  }
  uint32_t length = text->size / 2;
  if (text->bytes_due > 0 || length >= TEXT_UNITS) return;
  if (text->point > 0xFFFF) text->units[length++] = (uint16_t)(0xD7C0 + (text->point >> 10));
  text->units[length++] = (uint16_t)(text->point > 0xFFFF ? 0xDC00 | (text->point & 0x3FF) : text->point);
  text->size = length * 2;
}

static void append(PwText* text, const char* bytes) {
  while (*bytes) append_byte(text, (uint8_t)*bytes++);
}

_Noreturn void pw_assert_fail(const char* test, const char* path, int line, const char* name) REPLACES("__assert_fail");
_Noreturn void pw_assert_fail(const char* test, const char* path, int line, const char* name) {
  (void)name;
  static PwText message = {.class_id = STRING_CLASS};
  static PwText file = {.class_id = STRING_CLASS};
  append(&message, "assertion failed: ");
  append(&message, test);
  append(&file, strncmp(path, "./", 2) == 0 ? path + 2 : path);
  pw_abort(message.units, file.units, line, 0);
}

_Noreturn void pw_exit(int status) REPLACES_WASI("proc_exit");
_Noreturn void pw_exit(int status) {
  (void)status;
  static PwText message = {.class_id = STRING_CLASS};
  append(&message, "the C code called exit()");
  pw_abort(message.units, NULL, 0, 0);
}

// stdout and stderr are a terminal that shows each line as trace() does. There are no other files.

int pw_write(int descriptor, const __wasi_ciovec_t* parts, size_t count, size_t* written) REPLACES_WASI("fd_write");
int pw_write(int descriptor, const __wasi_ciovec_t* parts, size_t count, size_t* written) {
  static PwText line = {.class_id = STRING_CLASS};
  if (descriptor != 1 && descriptor != 2) return EBADF;
  *written = 0;
  for (const __wasi_ciovec_t* part = parts; part < parts + count; *written += part++->buf_len) {
    for (const uint8_t* byte = part->buf; byte < part->buf + part->buf_len; ++byte) {
      if (*byte != '\n') append_byte(&line, *byte);
      if (*byte != '\n' && line.size / 2 < TEXT_UNITS) continue;
      pw_trace(line.units, 0, 0, 0, 0, 0, 0);
      line.size = 0;
    }
  }
  return 0;
}

int pw_status(int descriptor, __wasi_fdstat_t* status) REPLACES_WASI("fd_fdstat_get");
int pw_status(int descriptor, __wasi_fdstat_t* status) {
  *status = (__wasi_fdstat_t){.fs_filetype = __WASI_FILETYPE_CHARACTER_DEVICE};
  return descriptor == 1 || descriptor == 2 ? 0 : EBADF;
}

int pw_seek(int descriptor, int64_t offset, int origin, const uint64_t* position) REPLACES_WASI("fd_seek");
int pw_seek(int descriptor, int64_t offset, int origin, const uint64_t* position) {
  (void)descriptor, (void)offset, (void)origin, (void)position;
  return ESPIPE;
}

int pw_close(int descriptor) REPLACES_WASI("fd_close");
int pw_close(int descriptor) {
  (void)descriptor;
  return EBADF;
}

// A file that merely mentions fopen() makes the C library look for folders as it starts, and keep its reader.

int pw_read(int descriptor, const __wasi_iovec_t* parts, size_t count, const size_t* read) REPLACES_WASI("fd_read");
int pw_read(int descriptor, const __wasi_iovec_t* parts, size_t count, const size_t* read) {
  (void)descriptor, (void)parts, (void)count, (void)read;
  return EBADF;
}

int pw_folder(int descriptor, const __wasi_prestat_t* status) REPLACES_WASI("fd_prestat_get");
int pw_folder(int descriptor, const __wasi_prestat_t* status) {
  (void)descriptor, (void)status;
  return EBADF;
}

int pw_folder_name(int descriptor, const char* name, size_t capacity) REPLACES_WASI("fd_prestat_dir_name");
int pw_folder_name(int descriptor, const char* name, size_t capacity) {
  (void)descriptor, (void)name, (void)capacity;
  return EBADF;
}
