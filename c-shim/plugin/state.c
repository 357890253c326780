// LV2 State: turns a state image into the host's dictionary and back. Neither direction enters a playing core.
#include <stdlib.h>

#include "image.h"
#include "plugin.h"

#define MAX_KEYS 8192U
#define PORTABLE (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE)

static PwBytes text_bytes(const char* text) {
  return (PwBytes){(const uint8_t*)text, (uint32_t)strlen(text)};
}

static bool same_bytes(PwBytes a, PwBytes b) {
  return a.size == b.size && !memcmp(a.data, b.data, a.size);
}

// The host's path features. They are only valid during one save() or restore().
typedef struct {
  const LV2_State_Map_Path* map;
  const LV2_State_Free_Path* free;
} PwPaths;

static PwPaths path_features(const LV2_Feature* const* features) {
  return (PwPaths){pw_feature(features, LV2_STATE__mapPath), pw_feature(features, LV2_STATE__freePath)};
}

// Replaces a path by its abstract or its absolute form. If the host gives none, it stays.
static void map_path(PwPaths paths, PwBuffer* path, bool to_absolute) {
  if (!paths.map || path->failed || path->size == 0) return;
  char* const mapped =
      (to_absolute ? paths.map->absolute_path : paths.map->abstract_path)(paths.map->handle, (const char*)path->data);
  if (!mapped) return;
  path->size = 0;
  pw_buffer_put(path, mapped, strlen(mapped));
  if (paths.free) {
    paths.free->free_path(paths.free->handle, mapped);
  } else {
    free(mapped);
  }
}

static LV2_State_Status store_image(const PwHost* host, PwBytes image, LV2_State_Store_Function store,
                                    LV2_State_Handle handle, PwPaths paths) {
  const int32_t format = PW_STATE_FORMAT;
  const LV2_URID format_key = host->map->map(host->map->handle, PW_STATE_FORMAT_KEY);
  LV2_State_Status status =
      store(handle, format_key, &format, sizeof(format), host->urids.types[PW_TYPE_INT], PORTABLE);

  // One value that the host refuses does not keep the others from being saved.
  PwBuffer index = {0};
  pw_buffer_put(&index, "", 0);
  for (PwEntry entry; pw_image_take(&image, &entry);) {
    const LV2_URID key = pw_host_map_key(host, (const char*)entry.key.data, entry.key.size);
    const bool is_storable = entry.type > PW_TYPE_FOREIGN && entry.type < PW_TYPE_COUNT &&
                             (entry.value.size > 0 || entry.type == PW_TYPE_STRING);
    if (!key || !is_storable) continue;
    PwBuffer value = {0};
    pw_buffer_put(&value, entry.value.data, entry.value.size);
    if (entry.type == PW_TYPE_PATH) map_path(paths, &value, false);
    const size_t size = value.size + pw_is_text(entry.type);
    const LV2_State_Status stored = value.failed
                                        ? LV2_STATE_ERR_NO_SPACE
                                        : store(handle, key, value.data, size, host->urids.types[entry.type], PORTABLE);
    if (stored != LV2_STATE_SUCCESS) status = stored;
    free(value.data);
    if (index.size > 0) pw_buffer_put(&index, "\n", 1);
    pw_buffer_put(&index, entry.key.data, entry.key.size);
  }

  const LV2_URID index_key = host->map->map(host->map->handle, PW_STATE_INDEX_KEY);
  const LV2_State_Status stored =
      index.failed ? LV2_STATE_ERR_NO_SPACE
                   : store(handle, index_key, index.data, index.size + 1, host->urids.types[PW_TYPE_STRING], PORTABLE);
  free(index.data);
  return status != LV2_STATE_SUCCESS ? status : stored;
}

static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle,
                             uint32_t flags, const LV2_Feature* const* features) {
  (void)flags;
  PwPlugin* const plugin = instance;
  if (!plugin->host.map) return LV2_STATE_ERR_NO_FEATURE;
  pthread_mutex_lock(&plugin->lock);
  const PwBytes image = pw_snapshots_read(&pw_plugin_current(plugin)->snapshots);
  const LV2_State_Status status = store_image(&plugin->host, image, store, handle, path_features(features));
  pw_plugin_tidy(plugin);
  pthread_mutex_unlock(&plugin->lock);
  return status;
}

// One call of restore().
typedef struct {
  const PwHost* host;
  LV2_State_Retrieve_Function retrieve;
  LV2_State_Handle handle;
  PwPaths paths;
  PwBuffer image;
  bool keeps_files;
  LV2_URID seen[MAX_KEYS];
  size_t seen_count;
} PwRestoration;

// Copies a value at once: Carla frees it at the next retrieve(). Returns false if there is none.
static bool fetch(const PwRestoration* restoration, LV2_URID key, PwBuffer* value, PwType* type) {
  size_t size = 0;
  uint32_t atom_type = 0;
  uint32_t flags = 0;
  const void* const found = restoration->retrieve(restoration->handle, key, &size, &atom_type, &flags);
  if (!found) return false;
  // The module logs a foreign value and falls back to the default.
  uint32_t length = size <= PW_MAX_IMAGE_BYTES / 2 ? (uint32_t)size : 0;
  *type = length == size ? pw_host_value_type(restoration->host, atom_type, found, &length) : PW_TYPE_FOREIGN;
  pw_buffer_put(value, found, length);
  return !value->failed;
}

static bool restore_entry(PwRestoration* restoration, PwBytes id) {
  const LV2_URID key = pw_host_map_key(restoration->host, (const char*)id.data, id.size);
  if (!key || restoration->seen_count == MAX_KEYS) return false;
  for (size_t i = 0; i < restoration->seen_count; ++i) {
    if (restoration->seen[i] == key) return false;
  }
  restoration->seen[restoration->seen_count++] = key;

  PwBuffer value = {0};
  PwType type = PW_TYPE_FOREIGN;
  const bool found = fetch(restoration, key, &value, &type);
  if (found && type == PW_TYPE_PATH) map_path(restoration->paths, &value, true);
  if (found) pw_image_put(&restoration->image, &(PwEntry){type, id, {value.data, (uint32_t)value.size}});
  free(value.data);
  return found;
}

// LV2 cannot enumerate a dictionary, so the index names the keys that only another version of the plugin declares.
static void restore_listed(PwRestoration* restoration) {
  const LV2_URID_Map* const map = restoration->host->map;
  PwBuffer index = {0};
  PwType type = PW_TYPE_FOREIGN;
  if (fetch(restoration, map->map(map->handle, PW_STATE_INDEX_KEY), &index, &type) && type == PW_TYPE_STRING) {
    char* rest = NULL;
    for (char* id = strtok_r((char*)index.data, "\r\n", &rest); id; id = strtok_r(NULL, "\r\n", &rest)) {
      restore_entry(restoration, text_bytes(id));
    }
  }
  free(index.data);
}

// The value of one of the dictionary's own keys, or 0.
static int32_t fetch_word(const PwRestoration* restoration, const char* key, PwType wanted) {
  const LV2_URID_Map* const map = restoration->host->map;
  PwBuffer value = {0};
  PwType type = PW_TYPE_FOREIGN;
  int32_t word = 0;
  if (fetch(restoration, map->map(map->handle, key), &value, &type) && type == wanted && value.size == sizeof(word)) {
    memcpy(&word, value.data, sizeof(word));
  }
  free(value.data);
  return word;
}

static void read_dictionary(PwRestoration* restoration, PwBytes current) {
  // A preset that says nothing of the editor's size leaves it alone, and a factory preset leaves the files.
  const PwBytes editor_size = text_bytes(PW_EDITOR_SIZE_KEY);
  const bool has_size = restore_entry(restoration, editor_size);
  restoration->keeps_files = PW_LOADS_FILES && fetch_word(restoration, PW_KEEPS_FILES_KEY, PW_TYPE_BOOL);
  for (PwEntry entry; pw_image_take(&current, &entry);) {
    const bool stays =
        entry.type == PW_TYPE_PATH ? restoration->keeps_files : !has_size && same_bytes(entry.key, editor_size);
    if (stays) pw_image_put(&restoration->image, &entry);
  }
  restore_entry(restoration, text_bytes(PW_VERSION_KEY));
  for (size_t i = 0; pw_properties[i].id; ++i) restore_entry(restoration, text_bytes(pw_properties[i].id));
  restore_listed(restoration);
}

static bool names_a_file(PwBytes image) {
  for (PwEntry entry; pw_image_take(&image, &entry);) {
    if (entry.type == PW_TYPE_PATH) return true;
  }
  return false;
}

// Ardour calls this while run() is under way, so the state goes into a new core, which the audio thread swaps in.
static LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                                uint32_t flags, const LV2_Feature* const* features) {
  (void)flags;
  PwPlugin* const plugin = instance;
  if (!plugin->host.map) return LV2_STATE_ERR_NO_FEATURE;
  PwRestoration restoration = {
      .host = &plugin->host, .retrieve = retrieve, .handle = handle, .paths = path_features(features)};
  const int32_t format = fetch_word(&restoration, PW_STATE_FORMAT_KEY, PW_TYPE_INT);
  if (format > PW_STATE_FORMAT) {
    pw_host_log(&plugin->host, true, "This state has format %d, and this version knows format %d. Update the plugin.",
                format, PW_STATE_FORMAT);
    return LV2_STATE_ERR_BAD_TYPE;
  }

  pthread_mutex_lock(&plugin->lock);
  PwCore* const current = pw_plugin_current(plugin);
  read_dictionary(&restoration, pw_snapshots_read(&current->snapshots));
  const PwBytes image = {restoration.image.data, (uint32_t)restoration.image.size};
  PwCore* const core = restoration.image.failed ? NULL : pw_plugin_add_core(plugin, image);
  if (core) {
    // A preset that only changes parameters should cut neither notes nor tails.
    const PwBytes state = pw_snapshots_read(&core->snapshots);
    const bool is_same = !pw_core_is_dead(current) && !atomic_load(&plugin->waiting) &&
                         (restoration.keeps_files || !names_a_file(state)) &&
                         same_bytes(state, pw_snapshots_read(&current->snapshots));
    if (is_same) {
      atomic_store(&core->phase, PW_CORE_RETIRED);
    } else {
      plugin->restored = core;
      pw_plugin_offer(plugin, core);
    }
  }
  pw_plugin_tidy(plugin);
  pthread_mutex_unlock(&plugin->lock);
  free(restoration.image.data);
  return core ? LV2_STATE_SUCCESS : LV2_STATE_ERR_NO_SPACE;
}

const LV2_State_Interface pw_state_interface = {save, restore};
