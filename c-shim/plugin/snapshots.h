// A triple buffer: the audio thread publishes state images without waiting, and one reader at a time gets a whole one.
#ifndef PW_SNAPSHOTS_H
#define PW_SNAPSHOTS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  const uint8_t* data;
  uint32_t size;
} PwBytes;

typedef struct {
  uint8_t* storage;
  uint32_t capacity;
  uint32_t sizes[3];
  unsigned writing;
  unsigned reading;
  atomic_uint spare;
} PwSnapshots;

// [main] Returns false if there is no memory.
bool pw_snapshots_init(PwSnapshots* snapshots, uint32_t capacity);

void pw_snapshots_free(PwSnapshots* snapshots);

// [audio] An image beyond the capacity is cut.
void pw_snapshots_publish(PwSnapshots* snapshots, PwBytes image);

// [one reader] The newest image. It stays valid until the next call.
PwBytes pw_snapshots_read(PwSnapshots* snapshots);

#endif
