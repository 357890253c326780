#include "snapshots.h"

#include <stdlib.h>
#include <string.h>

#include "abi.h"

// Set in `spare` while it names an image that the reader has not seen.
#define FRESH 4U

bool pw_snapshots_init(PwSnapshots* snapshots, uint32_t capacity) {
  const size_t bytes = 3 * (size_t)capacity + 1;
  *snapshots = (PwSnapshots){.storage = malloc(bytes), .capacity = capacity, .writing = 0, .reading = 1, .spare = 2};
  // Maps the pages, so that the audio thread takes no page fault. A zero would let the compiler use calloc().
  if (snapshots->storage) memset(snapshots->storage, 0xFF, bytes);
  return snapshots->storage != NULL;
}

void pw_snapshots_free(PwSnapshots* snapshots) {
  free(snapshots->storage);
}

void pw_snapshots_publish(PwSnapshots* snapshots, PwBytes image) {
  const unsigned slot = snapshots->writing;
  snapshots->sizes[slot] = pw_min(image.size, snapshots->capacity);
  if (image.size > 0)
    memcpy(snapshots->storage + (size_t)slot * snapshots->capacity, image.data, snapshots->sizes[slot]);
  snapshots->writing = atomic_exchange(&snapshots->spare, slot | FRESH) & ~FRESH;
}

PwBytes pw_snapshots_read(PwSnapshots* snapshots) {
  if (atomic_load(&snapshots->spare) & FRESH) {
    snapshots->reading = atomic_exchange(&snapshots->spare, snapshots->reading) & ~FRESH;
  }
  const unsigned slot = snapshots->reading;
  return (PwBytes){snapshots->storage + (size_t)slot * snapshots->capacity, snapshots->sizes[slot]};
}
