// Loads files off the audio thread. The new core reaches it through `waiting`, so no response is needed.
#include "plugin.h"

typedef struct {
  const PwCore* outdated;  // The core whose files changed, or NULL. It may be gone: compare it, never follow it
} PwWork;

void pw_plugin_schedule_work(PwPlugin* plugin, PwCore* core) {
  const LV2_Worker_Schedule* const worker = plugin->host.worker;
  if (!worker) return;
  const uint32_t files = pw_core_is_dead(core) ? core->requested_files : core->header->files_outdated;
  const PwWork request = {files != core->requested_files ? core : NULL};
  if (!request.outdated && !plugin->wants_tidying) return;
  if (worker->schedule_work(worker->handle, sizeof(request), &request) != LV2_WORKER_SUCCESS) return;
  core->requested_files = files;
  plugin->wants_tidying = false;
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle respond_handle, uint32_t size, const void* data) {
  (void)respond;
  (void)respond_handle;
  PwPlugin* const plugin = handle;
  PwWork request;
  if (size != sizeof(request)) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(&request, data, size);

  pthread_mutex_lock(&plugin->lock);
  PwCore* const current = pw_plugin_current(plugin);
  PwCore* const core =
      current == request.outdated ? pw_plugin_add_core(plugin, pw_snapshots_read(&current->snapshots)) : NULL;
  if (core && pw_core_is_dead(core)) {
    // The old file plays on.
    atomic_store(&core->phase, PW_CORE_RETIRED);
  } else if (core) {
    core->continues_state = true;
    pw_plugin_offer(plugin, core);
  }
  pw_plugin_tidy(plugin);
  pthread_mutex_unlock(&plugin->lock);
  return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void* body) {
  (void)handle;
  (void)size;
  (void)body;
  return LV2_WORKER_SUCCESS;
}

const LV2_Worker_Interface pw_worker_interface = {work, work_response, NULL};
