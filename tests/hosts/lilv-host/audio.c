// Instantiates and runs a plugin. Every run gets new buffers of the exact size, so that a sanitizer sees any overrun.
#include <lv2/log/log.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmmintrin.h>

#include "host.h"

#define NO_PORT UINT32_MAX
#define MXCSR_MODE 0xFFC0U

static bool has(const Slot* slot, const char* flag) {
  return strstr(slot->flags, flag) != NULL;
}

static int log_vprintf(LV2_Log_Handle handle, LV2_URID type, const char* format, va_list arguments) {
  (void)handle;
  char line[8192];
  (void)vsnprintf(line, sizeof(line), format, arguments);
  flockfile(stdout);
  printf("log\t%u\t", type);
  print_hex(line, strlen(line));
  printf("\n");
  funlockfile(stdout);
  return 0;
}

static int log_printf(LV2_Log_Handle handle, LV2_URID type, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  log_vprintf(handle, type, format, arguments);
  va_end(arguments);
  return 0;
}

static LV2_Worker_Status schedule_work(LV2_Worker_Schedule_Handle handle, uint32_t size, const void* data) {
  Slot* const slot = handle;
  const unsigned made = slot->requests_made;
  if (made - slot->requests_done == MAX_REQUESTS || size > sizeof(slot->requests[0])) return LV2_WORKER_ERR_NO_SPACE;
  memcpy(slot->requests[made % MAX_REQUESTS], data, size);
  slot->request_sizes[made % MAX_REQUESTS] = size;
  slot->requests_made = made + 1;
  return LV2_WORKER_SUCCESS;
}

void slot_work(Slot* slot) {
  const LV2_Worker_Interface* const worker = lilv_instance_get_extension_data(slot->instance, LV2_WORKER__interface);
  for (; slot->requests_done != slot->requests_made; ++slot->requests_done) {
    const unsigned index = slot->requests_done % MAX_REQUESTS;
    worker->work(lilv_instance_get_handle(slot->instance), NULL, NULL, slot->request_sizes[index],
                 slot->requests[index]);
  }
}

static bool port_is(const Slot* slot, uint32_t index, const char* uri) {
  LilvNode* const node = lilv_new_uri(world, uri);
  const bool result = lilv_port_is_a(slot->plugin, lilv_plugin_get_port_by_index(slot->plugin, index), node);
  lilv_node_free(node);
  return result;
}

void slot_open(Slot* slot, const char* uri, double rate, const char* flags) {
  static LV2_Log_Log log = {NULL, log_printf, log_vprintf};
  LilvNode* const node = lilv_new_uri(world, uri);
  slot->plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), node);
  lilv_node_free(node);
  if (!slot->plugin) fail("no plugin %s\n", uri);
  slot->flags = strdup(flags);
  slot->schedule = (LV2_Worker_Schedule){slot, schedule_work};
  slot->events_in = slot->events_out = NO_PORT;
  slot->output_capacity = has(slot, "small-output") ? 128 : 65536;

  const LV2_Feature* const features[] = {
      &(LV2_Feature){LV2_URID__map, &urid_map}, &(LV2_Feature){LV2_LOG__log, &log},
      &(LV2_Feature){LV2_WORKER__schedule, has(slot, "no-worker") ? NULL : &slot->schedule}, NULL};
  slot->instance = lilv_plugin_instantiate(slot->plugin, rate, has(slot, "no-features") ? NULL : features);
  if (!slot->instance) fail("cannot instantiate %s\n", uri);

  lilv_plugin_get_port_ranges_float(slot->plugin, NULL, NULL, slot->controls);
  for (uint32_t i = 0; i < lilv_plugin_get_num_ports(slot->plugin); ++i) {
    const bool is_input = port_is(slot, i, LV2_CORE__InputPort);
    if (port_is(slot, i, LV2_CORE__ControlPort)) {
      if (!has(slot, "no-controls")) lilv_instance_connect_port(slot->instance, i, &slot->controls[i]);
    } else if (port_is(slot, i, LV2_ATOM__AtomPort)) {
      *(is_input ? &slot->events_in : &slot->events_out) = i;
    } else if (is_input) {
      slot->inputs[slot->input_count++] = i;
    } else {
      slot->outputs[slot->output_count++] = i;
    }
  }
  printf("opened\t%u\t%u\t%u\n", slot->number, slot->input_count, slot->output_count);
}

void slot_close(Slot* slot) {
  lilv_instance_free(slot->instance);
  slot->instance = NULL;
}

uint32_t slot_port(const Slot* slot, const char* symbol) {
  LilvNode* const node = lilv_new_string(world, symbol);
  const LilvPort* const port = lilv_plugin_get_port_by_symbol(slot->plugin, node);
  lilv_node_free(node);
  if (!port) fail("no port %s\n", symbol);
  return lilv_port_get_index(slot->plugin, port);
}

static Bytes make_input_sequence(Slot* slot, uint32_t frames) {
  Bytes port = slot->sequence;
  slot->sequence = (Bytes){0};
  if (port.size) return port;
  append(&port, &(LV2_Atom_Sequence){{0, map(LV2_ATOM__Sequence)}, {0, 0}}, sizeof(LV2_Atom_Sequence));
  while (slot->next_event < slot->events.size) {
    LV2_Atom_Event* const event = (LV2_Atom_Event*)(slot->events.data + slot->next_event);
    if (event->time.frames >= slot->clock + frames) break;
    const size_t size = sizeof(*event) + ((event->body.size + 7) & ~7U);
    event->time.frames -= slot->clock;
    append(&port, event, size);
    slot->next_event += size;
  }
  ((LV2_Atom*)port.data)->size = (uint32_t)(port.size - sizeof(LV2_Atom));
  return port;
}

static void print_events(const Slot* slot, const LV2_Atom_Sequence* port, uint32_t frames) {
  if (port->atom.type != map(LV2_ATOM__Sequence)) fail("the output is no sequence\n");
  int64_t previous = 0;
  for (size_t at = sizeof(*port); at < sizeof(LV2_Atom) + port->atom.size;) {
    const LV2_Atom_Event* const event = (const LV2_Atom_Event*)((const uint8_t*)port + at);
    if (event->time.frames < previous || (event->time.frames >= frames && event->time.frames > 0))
      fail("an event is out of order\n");
    previous = event->time.frames;
    flockfile(stdout);
    printf("event\t%u\t%ld\t%u\t", slot->number, slot->clock + previous, event->body.type);
    print_hex(event + 1, event->body.size);
    printf("\n");
    funlockfile(stdout);
    at += sizeof(*event) + ((event->body.size + 7) & ~7U);
  }
}

// Buffer c feeds input c, and the outputs follow, unless the flags make them share.
static float* output_buffer(const Slot* slot, float** buffers, uint32_t channel) {
  if (has(slot, "in-place") && channel < slot->input_count) return buffers[channel];
  if (has(slot, "crossed") && channel < slot->input_count) return buffers[slot->input_count - 1 - channel];
  return buffers[slot->input_count + channel];
}

static void connect_and_run(Slot* slot, float** buffers, void* events_in, void* events_out, uint32_t frames) {
  const unsigned mode = _mm_getcsr() & MXCSR_MODE;
  guard_enter();
  for (uint32_t c = 0; c < slot->input_count; ++c) {
    lilv_instance_connect_port(slot->instance, slot->inputs[c], has(slot, "no-inputs") ? NULL : buffers[c]);
  }
  for (uint32_t c = 0; c < slot->output_count; ++c) {
    lilv_instance_connect_port(slot->instance, slot->outputs[c], output_buffer(slot, buffers, c));
  }
  if (slot->events_in != NO_PORT) lilv_instance_connect_port(slot->instance, slot->events_in, events_in);
  if (slot->events_out != NO_PORT) lilv_instance_connect_port(slot->instance, slot->events_out, events_out);
  lilv_instance_run(slot->instance, frames);
  guard_leave();
  if ((_mm_getcsr() & MXCSR_MODE) != mode) fail("run() changed the floating-point mode\n");
}

void slot_run(Slot* slot, uint32_t frames, bool records) {
  float* buffers[2 * MAX_CHANNELS] = {0};
  const uint32_t buffer_count = slot->input_count + slot->output_count;
  for (uint32_t c = 0; c < buffer_count; ++c) {
    buffers[c] = malloc(frames ? frames * sizeof(float) : 1);
    for (uint32_t i = 0; i < frames; ++i) {
      const size_t at = (size_t)(slot->clock + i) * slot->input_count + c;
      const bool is_given = c < slot->input_count && at < slot->input.size / sizeof(float);
      buffers[c][i] = is_given ? ((const float*)slot->input.data)[at] : c < slot->input_count ? 0.0F : 99.0F;
    }
  }

  // Without features, the atom ports get a single float each, as in lv2apply.
  const bool is_bare = has(slot, "no-features");
  void* const events_in = is_bare ? calloc(1, sizeof(float)) : make_input_sequence(slot, frames).data;
  LV2_Atom_Sequence* const events_out = calloc(1, is_bare ? sizeof(float) : slot->output_capacity);
  if (!is_bare) events_out->atom = (LV2_Atom){slot->output_capacity - (uint32_t)sizeof(LV2_Atom), map(LV2_ATOM__Chunk)};
  connect_and_run(slot, buffers, events_in, events_out, frames);

  if (records && !is_bare && slot->events_out != NO_PORT) print_events(slot, events_out, frames);
  float* const interleaved = calloc((size_t)frames * slot->output_count + 1, sizeof(float));
  for (uint32_t c = 0; c < slot->output_count; ++c) {
    const float* const buffer = output_buffer(slot, buffers, c);
    for (uint32_t i = 0; i < frames; ++i) interleaved[i * slot->output_count + c] = buffer[i];
  }
  if (records) append(&slot->output, interleaved, (size_t)frames * slot->output_count * sizeof(float));
  slot->clock += frames;

  free(interleaved);
  free(events_in);
  free(events_out);
  for (uint32_t c = 0; c < buffer_count; ++c) free(buffers[c]);
  if (records && !has(slot, "manual-work")) slot_work(slot);
}
