// Runs any LV2 plugin on noise, for timing. lv2.ts calls it.
#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/worker/worker.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <xmmintrin.h>

#define MAX_FRAMES 8192
#define MAX_PORTS 512
#define MAX_URIDS 1024
#define EVENT_BYTES 65536
#define FLUSH_TO_ZERO 0x8040U

typedef struct {
  LilvWorld* world;
  const LilvPlugin* plugin;
  LilvInstance* instance;
  char* uris[MAX_URIDS];
  LV2_URID_Map map;
  float controls[MAX_PORTS];
  float* inputs[MAX_PORTS];
  LV2_Atom_Sequence* events_in;
  LV2_Atom_Sequence* events_out;
  LV2_URID chunk;
} Runner;

static LV2_URID map(LV2_URID_Map_Handle handle, const char* uri) {
  char** const uris = ((Runner*)handle)->uris;
  LV2_URID urid = 1;
  while (urid < MAX_URIDS - 1 && uris[urid] && strcmp(uris[urid], uri) != 0) ++urid;
  if (!uris[urid]) uris[urid] = strdup(uri);
  return urid;
}

static LV2_Worker_Status refuse_work(LV2_Worker_Schedule_Handle handle, uint32_t size, const void* data) {
  (void)handle, (void)size, (void)data;
  return LV2_WORKER_ERR_NO_SPACE;
}

static LilvInstance* instantiate(Runner* runner) {
  static const int32_t max_frames = MAX_FRAMES;
  static const float rate = 48000;
  static LV2_Worker_Schedule worker = {NULL, refuse_work};
  LV2_Options_Option options[] = {
      {LV2_OPTIONS_INSTANCE, 0, map(runner, LV2_BUF_SIZE__maxBlockLength), 4, map(runner, LV2_ATOM__Int), &max_frames},
      {LV2_OPTIONS_INSTANCE, 0, map(runner, LV2_PARAMETERS__sampleRate), 4, map(runner, LV2_ATOM__Float), &rate},
      {0}};
  const LV2_Feature* const features[] = {&(LV2_Feature){LV2_URID__map, &runner->map},
                                         &(LV2_Feature){LV2_OPTIONS__options, options},
                                         &(LV2_Feature){LV2_WORKER__schedule, &worker}, NULL};
  return lilv_plugin_instantiate(runner->plugin, rate, features);
}

static bool port_is(const Runner* runner, uint32_t index, const char* uri) {
  LilvNode* const node = lilv_new_uri(runner->world, uri);
  const bool result = lilv_port_is_a(runner->plugin, lilv_plugin_get_port_by_index(runner->plugin, index), node);
  lilv_node_free(node);
  return result;
}

// Fills every audio input with noise up to `level`.
void runner_fill(Runner* runner, float level) {
  uint32_t seed = 1;
  for (uint32_t port = 0; port < MAX_PORTS; ++port) {
    for (uint32_t i = 0; runner->inputs[port] && i < MAX_FRAMES; ++i) {
      seed = seed * 1664525U + 1013904223U;
      runner->inputs[port][i] = level * (float)(int32_t)seed / 2147483648.0F;
    }
  }
}

static void* make_buffer(Runner* runner, uint32_t port) {
  const bool is_input = port_is(runner, port, LV2_CORE__InputPort);
  if (port_is(runner, port, LV2_CORE__ControlPort)) return &runner->controls[port];
  void* const buffer = memset(aligned_alloc(64, EVENT_BYTES), 0, EVENT_BYTES);
  if (!port_is(runner, port, LV2_CORE__AudioPort)) {
    *(LV2_Atom*)buffer = (LV2_Atom){sizeof(LV2_Atom_Sequence_Body), map(runner, LV2_ATOM__Sequence)};
    *(is_input ? &runner->events_in : &runner->events_out) = buffer;
  } else if (is_input) {
    runner->inputs[port] = buffer;
  }
  return buffer;
}

// Returns NULL if there is no such plugin.
Runner* runner_new(const char* lv2_path, const char* uri) {
  Runner* const runner = calloc(1, sizeof(Runner));
  runner->map = (LV2_URID_Map){runner, map};
  runner->chunk = map(runner, LV2_ATOM__Chunk);
  runner->world = lilv_world_new();
  lilv_world_set_option(runner->world, LILV_OPTION_LV2_PATH, lilv_new_string(runner->world, lv2_path));
  lilv_world_load_all(runner->world);
  runner->plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(runner->world), lilv_new_uri(runner->world, uri));
  runner->instance = runner->plugin ? instantiate(runner) : NULL;
  if (!runner->instance) {
    free(runner);
    return NULL;
  }
  lilv_plugin_get_port_ranges_float(runner->plugin, NULL, NULL, runner->controls);
  for (uint32_t i = 0; i < lilv_plugin_get_num_ports(runner->plugin); ++i) {
    lilv_instance_connect_port(runner->instance, i, make_buffer(runner, i));
  }
  runner_fill(runner, 0.5F);
  lilv_instance_activate(runner->instance);
  return runner;
}

bool runner_set(Runner* runner, const char* symbol, float value) {
  const LilvPort* const port = lilv_plugin_get_port_by_symbol(runner->plugin, lilv_new_string(runner->world, symbol));
  if (port) runner->controls[lilv_port_get_index(runner->plugin, port)] = value;
  return port != NULL;
}

// Adds a message to the start of the next block.
void runner_midi(Runner* runner, const uint8_t* bytes, uint32_t size) {
  LV2_Atom* const sequence = &runner->events_in->atom;
  LV2_Atom_Event* const event = (LV2_Atom_Event*)((uint8_t*)(sequence + 1) + sequence->size);
  *event = (LV2_Atom_Event){{0}, {size, map(runner, LV2_MIDI__MidiEvent)}};
  memcpy(event + 1, bytes, size);
  sequence->size += (uint32_t)sizeof(*event) + ((size + 7) & ~7U);
}

// With `flushes`, the thread is in flush-to-zero mode as in Ardour; without, as in jalv.
void runner_run(Runner* runner, uint32_t frames, uint32_t blocks, bool flushes) {
  const unsigned mode = _mm_getcsr();
  if (flushes) _mm_setcsr(mode | FLUSH_TO_ZERO);
  for (uint32_t i = 0; i < blocks; ++i) {
    if (runner->events_out) runner->events_out->atom = (LV2_Atom){EVENT_BYTES - sizeof(LV2_Atom), runner->chunk};
    lilv_instance_run(runner->instance, frames);
    if (runner->events_in) runner->events_in->atom.size = sizeof(LV2_Atom_Sequence_Body);
  }
  _mm_setcsr(mode);
}

// Creates, activates and frees another instance, and returns the bytes of heap that it held.
double runner_create_another(Runner* runner) {
  const struct mallinfo2 before = mallinfo2();
  LilvInstance* const instance = instantiate(runner);
  lilv_instance_activate(instance);
  const struct mallinfo2 after = mallinfo2();
  lilv_instance_free(instance);
  return (double)(after.uordblks + after.hblkhd) - (double)(before.uordblks + before.hblkhd);
}
