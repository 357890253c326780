// An LV2 instance: its ports, and the cores that it plays, fades out and has waiting.
#ifndef PW_PLUGIN_H
#define PW_PLUGIN_H

#include <lv2/atom/atom.h>
#include <lv2/state/state.h>
#include <pthread.h>

#include "core.h"

// The ports that follow the audio ports, in order. The parameters come last.
typedef enum {
  PW_PORT_EVENTS_IN,
  PW_PORT_EVENTS_OUT,
  PW_PORT_ENABLED,
  PW_PORT_FREEWHEEL,
  PW_PORT_LATENCY,
  PW_PORT_PARAMETERS,
} PwPort;

typedef struct {
  PwHost host;
  PwFormat format;

  // The audio thread's.
  float* audio_ports[PW_MAX_AUDIO_PORTS + 1];
  void* ports[PW_PORT_PARAMETERS + PW_PARAMETER_COUNT];
  PwCore* fading;  // The core before the playing one, for the length of a crossfade
  bool owes_state_changed;
  bool owes_all_notes_off;
  bool wants_tidying;

  // The audio thread takes `waiting` and writes `playing`. It never frees a core: it marks it as retired.
  _Atomic(PwCore*) playing;
  _Atomic(PwCore*) waiting;
  atomic_bool offline;

  // Every other thread holds the lock while it uses a core or these.
  pthread_mutex_t lock;
  PwCore* cores;
  PwCore* restored;  // The core that the last restore() made, until it is freed
} PwPlugin;

// cores.c: making and replacing cores. All but pw_plugin_switch() need the lock.

// Makes a core and adds it to the plugin's. Returns NULL if the system has no memory.
PwCore* pw_plugin_add_core(PwPlugin* plugin, PwBytes image);

// The core whose snapshot is the plugin's state: a restored one that still waits, or else the playing one.
PwCore* pw_plugin_current(PwPlugin* plugin);

// Has the audio thread switch to a core at its next run.
void pw_plugin_offer(PwPlugin* plugin, PwCore* core);

// [audio, or while inactive] Switches to the waiting core, if there is one.
void pw_plugin_switch(PwPlugin* plugin, bool may_crossfade);

// [audio, or while inactive] Retires the fading core, if there is one.
void pw_plugin_end_fade(PwPlugin* plugin);

// Logs what the audio thread could not, and frees retired cores.
void pw_plugin_tidy(PwPlugin* plugin);

// run.c
void pw_plugin_run(LV2_Handle handle, uint32_t frames);

// state.c
extern const LV2_State_Interface pw_state_interface;

// worker.c
extern const LV2_Worker_Interface pw_worker_interface;

// [audio] Asks the host's worker to load changed files and to tidy, if there is a need.
void pw_plugin_schedule_work(PwPlugin* plugin, PwCore* core);

#endif
