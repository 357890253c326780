// The LV2 entry point, and the functions of a descriptor in the order that a host calls them.
#include <stdlib.h>

#include "plugin.h"

typedef struct {
  LV2_Descriptor descriptor;
  PwFormat format;
} PwVariant;

static void cleanup(LV2_Handle handle);

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features) {
  (void)bundle;
  PwPlugin* const plugin = calloc(1, sizeof(PwPlugin));
  if (!plugin) return NULL;
  pthread_mutex_init(&plugin->lock, NULL);
  pw_host_init(&plugin->host, features);
  // lilv passes our own descriptor back, but a host may have copied it.
  const PwVariant* variant = NULL;
  for (uint32_t i = 0; !variant && lv2_descriptor(i); ++i) {
    if (!strcmp(lv2_descriptor(i)->URI, descriptor->URI)) variant = (const PwVariant*)lv2_descriptor(i);
  }
  if (variant) plugin->format = variant->format;
  plugin->format.sample_rate = rate;

  // A core that trapped is kept: it passes audio through, whereas lv2apply crashes on NULL.
  PwCore* const core = variant ? pw_plugin_add_core(plugin, (PwBytes){NULL, 0}) : NULL;
  if (!core) {
    cleanup(plugin);
    return NULL;
  }
  atomic_store(&core->phase, PW_CORE_PLAYING);
  atomic_store(&plugin->playing, core);
  pw_plugin_tidy(plugin);
  return plugin;
}

static void connect_port(LV2_Handle handle, uint32_t index, void* data) {
  PwPlugin* const plugin = handle;
  const uint32_t audio_count = plugin->format.inputs + plugin->format.side_chain + plugin->format.outputs;
  if (index < audio_count) {
    plugin->audio_ports[index] = data;
  } else if (index - audio_count < PW_PORT_PARAMETERS + PW_PARAMETER_COUNT) {
    plugin->ports[index - audio_count] = data;
  }
}

static void activate(LV2_Handle handle) {
  PwPlugin* const plugin = handle;
  pthread_mutex_lock(&plugin->lock);
  PwCore* const current = pw_plugin_current(plugin);
  PwCore* const fresh = current->has_run ? pw_plugin_add_core(plugin, pw_snapshots_read(&current->snapshots)) : NULL;
  if (fresh) pw_plugin_offer(plugin, fresh);
  pw_plugin_switch(plugin, false);
  pw_plugin_tidy(plugin);
  pthread_mutex_unlock(&plugin->lock);
}

static void deactivate(LV2_Handle handle) {
  PwPlugin* const plugin = handle;
  pthread_mutex_lock(&plugin->lock);
  pw_plugin_end_fade(plugin);
  pw_plugin_tidy(plugin);
  pthread_mutex_unlock(&plugin->lock);
}

static void cleanup(LV2_Handle handle) {
  PwPlugin* const plugin = handle;
  for (PwCore* core = plugin->cores; core; core = core->next) atomic_store(&core->phase, PW_CORE_RETIRED);
  pw_plugin_tidy(plugin);
  pthread_mutex_destroy(&plugin->lock);
  free(plugin);
}

static const void* extension_data(const char* uri) {
  if (!strcmp(uri, LV2_STATE__interface)) return &pw_state_interface;
  return PW_LOADS_FILES && !strcmp(uri, LV2_WORKER__interface) ? &pw_worker_interface : NULL;
}

#define VARIANT(uri, inputs, side_chain, outputs)                                                  \
  {{uri, instantiate, connect_port, activate, pw_plugin_run, deactivate, cleanup, extension_data}, \
   {0, inputs, side_chain, outputs}},

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const PwVariant variants[] = {PW_VARIANTS(VARIANT)};
  return index < PW_VARIANT_COUNT ? &variants[index].descriptor : NULL;
}
