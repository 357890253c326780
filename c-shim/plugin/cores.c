#include "plugin.h"

PwCore* pw_plugin_add_core(PwPlugin* plugin, PwBytes image) {
  PwCore* const core = pw_core_new(&plugin->host, &plugin->format, atomic_load(&plugin->offline), image);
  if (!core) {
    pw_host_log(&plugin->host, true, "The system has no memory for another instance.");
    return NULL;
  }
  core->next = plugin->cores;
  plugin->cores = core;
  return core;
}

PwCore* pw_plugin_current(PwPlugin* plugin) {
  // The audio thread changes `playing` before the phase, so no instant shows the state from before the restore.
  const bool waits = plugin->restored && atomic_load(&plugin->restored->phase) == PW_CORE_WAITING;
  return waits ? plugin->restored : atomic_load(&plugin->playing);
}

void pw_plugin_offer(PwPlugin* plugin, PwCore* core) {
  PwCore* const overtaken = atomic_exchange(&plugin->waiting, core);
  if (overtaken) atomic_store(&overtaken->phase, PW_CORE_RETIRED);
}

void pw_plugin_switch(PwPlugin* plugin, bool may_crossfade) {
  PwCore* const core = atomic_exchange(&plugin->waiting, NULL);
  if (!core) return;
  PwCore* const old = atomic_load(&plugin->playing);
  const bool crossfades = may_crossfade && old->has_sounded;
  pw_core_take_over(core, old, crossfades);
  if (pw_core_is_dead(core)) plugin->owes_all_notes_off = PW_MIDI_OUTPUT;
  atomic_store(&plugin->playing, core);
  atomic_store(&core->phase, PW_CORE_PLAYING);

  pw_plugin_end_fade(plugin);
  plugin->fading = old;
  if (!crossfades || pw_core_is_dead(old) || pw_core_is_dead(core)) pw_plugin_end_fade(plugin);
}

void pw_plugin_end_fade(PwPlugin* plugin) {
  if (!plugin->fading) return;
  atomic_store(&plugin->fading->phase, PW_CORE_RETIRED);
  plugin->fading = NULL;
  plugin->wants_tidying = true;
}

static void log_trap(const PwPlugin* plugin, PwCore* core) {
  char cause[1024];
  pw_sandbox_describe_trap(&core->sandbox, cause, sizeof(cause));
  pw_host_log(&plugin->host, true, "The plugin stopped, and starts afresh when it is next activated. %s", cause);
  core->trap_was_logged = true;
}

static void log_counts(const PwPlugin* plugin, const PwHeader* header) {
  if (header->silenced_blocks) {
    pw_host_log(&plugin->host, false, "%u blocks held NaN or infinity, and were silenced.", header->silenced_blocks);
  }
  if (header->dropped_midi) {
    pw_host_log(&plugin->host, false, "%u MIDI messages were malformed or found no room.", header->dropped_midi);
  }
}

void pw_plugin_tidy(PwPlugin* plugin) {
  for (PwCore** link = &plugin->cores; *link;) {
    PwCore* const core = *link;
    const bool is_retired = atomic_load(&core->phase) == PW_CORE_RETIRED;
    if (pw_core_is_dead(core) && !core->trap_was_logged) log_trap(plugin, core);
    if (!is_retired) {
      link = &core->next;
      continue;
    }
    if (!pw_core_is_dead(core)) log_counts(plugin, core->header);
    if (plugin->restored == core) plugin->restored = NULL;
    *link = core->next;
    pw_core_free(core);
  }
}
