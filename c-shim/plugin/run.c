// The audio thread's work. Nothing here allocates, locks, waits or makes a system call.
#include "atom-reader.h"
#include "atom-writer.h"
#include "float-mode.h"
#include "plugin.h"

typedef struct {
  uint32_t parameter;
  bool is_output;
} PwParameterPort;

static const PwParameterPort parameter_ports[PW_PARAMETER_COUNT + 1] = PW_PARAMETER_PORTS;

static float read_control(const PwPlugin* plugin, PwPort port, float otherwise) {
  return plugin->ports[port] ? *(const float*)plugin->ports[port] : otherwise;
}

static void write_controls(const PwPlugin* plugin, PwCore* core, bool offline) {
  core->header->enabled = read_control(plugin, PW_PORT_ENABLED, 1);
  core->header->offline = offline;
  for (int i = 0; i < PW_PARAMETER_COUNT; ++i) {
    const float* const port = plugin->ports[PW_PORT_PARAMETERS + i];
    if (port && !parameter_ports[i].is_output) core->controls[parameter_ports[i].parameter] = *port;
  }
}

static void read_outputs(const PwPlugin* plugin, PwCore* core) {
  const bool is_dead = pw_core_is_dead(core);
  float* const latency = plugin->ports[PW_PORT_LATENCY];
  if (latency) *latency = is_dead ? 0 : (float)core->header->latency;
  for (int i = 0; i < PW_PARAMETER_COUNT && !is_dead; ++i) {
    float* const port = plugin->ports[PW_PORT_PARAMETERS + i];
    if (port && parameter_ports[i].is_output) *port = core->readings[parameter_ports[i].parameter];
  }
}

// Every input is copied before any output is written, so the host's buffers may overlap in any way.
static bool process(const PwPlugin* plugin, PwCore* core, uint32_t start, uint32_t frames) {
  for (uint32_t c = 0; c < plugin->format.inputs + plugin->format.side_chain; ++c) {
    if (plugin->audio_ports[c]) {
      memcpy(pw_core_channel(core, c), plugin->audio_ports[c] + start, frames * sizeof(float));
    } else {
      memset(pw_core_channel(core, c), 0, frames * sizeof(float));
    }
  }
  return pw_core_process(core, frames);
}

// Runs the core that is being replaced, and gives its output to the one that fades it out.
static void process_fading(PwPlugin* plugin, PwCore* core, uint32_t start, uint32_t frames) {
  PwCore* const old = plugin->fading;
  old->header->output_taken = old->header->output_size;
  if (!core->header->crossfading || !process(plugin, old, start, frames)) {
    core->header->crossfading = false;
    pw_plugin_end_fade(plugin);
    return;
  }
  const uint32_t first = plugin->format.inputs + plugin->format.side_chain;
  for (uint32_t c = first; c < first + plugin->format.outputs; ++c) {
    memcpy(pw_core_channel(core, c + plugin->format.outputs), pw_core_channel(old, c), frames * sizeof(float));
  }
}

static void copy_outputs(const PwPlugin* plugin, const PwCore* core, uint32_t start, uint32_t frames) {
  const uint32_t first = plugin->format.inputs + plugin->format.side_chain;
  for (uint32_t c = first; c < first + plugin->format.outputs; ++c) {
    if (plugin->audio_ports[c])
      memcpy(plugin->audio_ports[c] + start, pw_core_channel(core, c), frames * sizeof(float));
  }
}

// What a dead core does. It goes a frame at a time, because an output may be another channel's input.
static void pass_through(const PwPlugin* plugin, uint32_t start, uint32_t end) {
  const PwFormat* const format = &plugin->format;
  float* const* const outputs = plugin->audio_ports + format->inputs + format->side_chain;
  float frame[PW_MAX_AUDIO_PORTS + 1] = {0};
  for (uint32_t i = start; i < end; ++i) {
    for (uint32_t c = 0; c < format->inputs; ++c) frame[c] = plugin->audio_ports[c] ? plugin->audio_ports[c][i] : 0;
    for (uint32_t c = 0; c < format->outputs; ++c) {
      if (outputs[c]) outputs[c][i] = frame[format->inputs ? pw_min(c, format->inputs - 1) : 0];
    }
  }
}

// Returns how many frames were done before a trap, or `frames`.
static uint32_t run_core(PwPlugin* plugin, PwCore* core, PwAtomReader* reader, PwAtomWriter* writer, uint32_t frames) {
  uint32_t done = 0;
  do {
    uint32_t piece = pw_min(frames - done, PW_HOST_FRAMES);
    if (pw_atom_reader_has_more(reader))
      piece = pw_atom_reader_queue(reader, core, done, piece, done + piece == frames);
    if (plugin->fading) process_fading(plugin, core, done, piece);
    if (!process(plugin, core, done, piece)) {
      pw_plugin_end_fade(plugin);
      plugin->owes_all_notes_off = PW_MIDI_OUTPUT;
      plugin->wants_tidying = true;
      break;
    }
    copy_outputs(plugin, core, done, piece);
    if (core->header->output_size) pw_atom_writer_take(writer, core, done);
    if (core->header->state_revision != core->published_revision) plugin->owes_state_changed = pw_core_publish(core);
    done += piece;
  } while (done < frames || pw_atom_reader_has_more(reader));
  return done;
}

void pw_plugin_run(LV2_Handle handle, uint32_t frames) {
  PwPlugin* const plugin = handle;
  const uint64_t mode = pw_float_mode_enter(true);
  const bool offline = read_control(plugin, PW_PORT_FREEWHEEL, 0) > 0;
  atomic_store_explicit(&plugin->offline, offline, memory_order_relaxed);
  // A core that arrives during a crossfade waits for its end.
  if (atomic_load_explicit(&plugin->waiting, memory_order_relaxed) && !plugin->fading) pw_plugin_switch(plugin, true);

  PwCore* const core = atomic_load_explicit(&plugin->playing, memory_order_relaxed);
  PwAtomReader reader = pw_atom_reader(&plugin->host, plugin->ports[PW_PORT_EVENTS_IN]);
  PwAtomWriter writer = pw_atom_writer(&plugin->host, plugin->ports[PW_PORT_EVENTS_OUT], frames);
  uint32_t done = 0;
  if (!pw_core_is_dead(core)) {
    write_controls(plugin, core, offline);
    done = run_core(plugin, core, &reader, &writer, frames);
  }
  if (done < frames) pass_through(plugin, done, frames);
  core->has_run = true;
  core->has_sounded |= frames > 0;

  read_outputs(plugin, core);
  if (plugin->owes_all_notes_off) plugin->owes_all_notes_off = !pw_atom_writer_all_notes_off(&writer);
  if (plugin->owes_state_changed) plugin->owes_state_changed = !pw_atom_writer_state_changed(&writer);
  pw_float_mode_leave(mode);
  if (PW_LOADS_FILES) pw_plugin_schedule_work(plugin, core);
}
