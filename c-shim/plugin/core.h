// A core is one prepared wasm instance. A plugin gets a new one whenever something has to be allocated.
#ifndef PW_CORE_H
#define PW_CORE_H

#include "host.h"
#include "sandbox.h"
#include "snapshots.h"

// The length of a core's audio buffers. Longer runs are split.
#define PW_HOST_FRAMES 512U

typedef struct {
  double sample_rate;
  uint32_t inputs;
  uint32_t side_chain;
  uint32_t outputs;
} PwFormat;

typedef enum { PW_CORE_WAITING, PW_CORE_PLAYING, PW_CORE_RETIRED } PwCorePhase;

typedef struct {
  uint8_t* data;
  uint32_t capacity;
} PwRegion;

typedef struct PwCore {
  // Checked places in the module's memory. None is valid in a dead core.
  PwHeader* header;
  float* audio;
  float* controls;
  const float* readings;
  PwRegion input, output, state, handover;

  // The audio thread's, once the core plays.
  uint32_t published_revision;
  uint32_t requested_files;
  bool has_run;
  bool has_sounded;

  atomic_bool dead;  // It trapped. Its snapshot still holds
  _Atomic PwCorePhase phase;
  PwSnapshots snapshots;
  bool continues_state;  // It was built from the playing core's state, to load a file

  // Guarded by the plugin's lock.
  struct PwCore* next;
  bool trap_was_logged;

  PwSandbox sandbox;
} PwCore;

// [any but audio] Restores `image`, loads files and prepares. After a trap the core is dead and keeps `image` as its
// snapshot, so that saving loses nothing. Returns NULL only if the system has no memory.
PwCore* pw_core_new(const PwHost* host, const PwFormat* format, bool offline, PwBytes image);

void pw_core_free(PwCore* core);

// [audio] Processes the frames and events in the core's buffers. Returns false if it is dead afterwards.
bool pw_core_process(PwCore* core, uint32_t frames);

// [audio] Publishes the state if it has changed, and says whether it had.
bool pw_core_publish(PwCore* core);

// [audio] Lets `core` continue from `old`, if both are alive.
void pw_core_take_over(PwCore* core, PwCore* old, bool crossfades);

static inline bool pw_core_is_dead(PwCore* core) {
  return atomic_load_explicit(&core->dead, memory_order_acquire);
}

static inline float* pw_core_channel(const PwCore* core, uint32_t index) {
  return core->audio + (size_t)index * PW_HOST_FRAMES;
}

#endif
