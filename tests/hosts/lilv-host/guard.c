// Catches what an audio thread must not do. The sanitizers replace the same functions, so their builds go without.
#include "host.h"

#ifdef SANITIZED

void guard_enter(void) {}
void guard_leave(void) {}

#else

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/prctl.h>

static _Thread_local volatile char guarding;
static _Thread_local bool is_watched;

void guard_enter(void) {
  // While `guarding` is set, the kernel answers any system call of this thread with SIGSYS.
  if (!is_watched && prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON, 0, 0, &guarding)) {
    fail("this kernel cannot watch system calls; Linux 5.11 or later can\n");
  }
  is_watched = true;
  guarding = SYSCALL_DISPATCH_FILTER_BLOCK;
}

void guard_leave(void) {
  guarding = SYSCALL_DISPATCH_FILTER_ALLOW;
}

static void check(const char* function) {
  if (!guarding) return;
  guard_leave();
  fail("%s was called on the audio thread\n", function);
}

// NOLINTBEGIN: these are glibc's names
void* __libc_malloc(size_t size);
void* __libc_calloc(size_t count, size_t size);
void* __libc_realloc(void* pointer, size_t size);
void __libc_free(void* pointer);

void* malloc(size_t size) {
  check("malloc");
  return __libc_malloc(size);
}

void* calloc(size_t count, size_t size) {
  check("calloc");
  return __libc_calloc(count, size);
}

void* realloc(void* pointer, size_t size) {
  check("realloc");
  return __libc_realloc(pointer, size);
}

void free(void* pointer) {
  check("free");
  __libc_free(pointer);
}

int pthread_mutex_lock(pthread_mutex_t* mutex) {
  static int (*lock)(pthread_mutex_t*);
  check("pthread_mutex_lock");
  if (!lock) lock = (int (*)(pthread_mutex_t*))dlsym(RTLD_NEXT, "pthread_mutex_lock");
  return lock(mutex);
}
// NOLINTEND

#endif
