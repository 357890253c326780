// Saves and restores through lilv's files, as DAWs do; or entry by entry, to see and to damage the dictionary.
#include <lv2/state/state.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

#define MAX_ENTRIES 256

static const void* get_port(const char* symbol, void* data, uint32_t* size, uint32_t* type) {
  Slot* const slot = data;
  *size = sizeof(float);
  *type = map(LV2_ATOM__Float);
  return &slot->controls[slot_port(slot, symbol)];
}

static void set_port(const char* symbol, void* data, const void* value, uint32_t size, uint32_t type) {
  Slot* const slot = data;
  if (size != sizeof(float) || type != map(LV2_ATOM__Float)) fail("the value of %s is no float\n", symbol);
  memcpy(&slot->controls[slot_port(slot, symbol)], value, size);
}

void state_save(Slot* slot, const char* folder) {
  LilvState* const state =
      lilv_state_new_from_instance(slot->plugin, slot->instance, &urid_map, folder, folder, folder, folder, get_port,
                                   slot, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
  if (!state || lilv_state_save(world, &urid_map, &urid_unmap, state, NULL, folder, "state.ttl")) fail("cannot save\n");
  lilv_state_free(state);
}

void state_restore(Slot* slot, const char* file_or_uri) {
  LilvNode* const preset = file_or_uri[0] == '/' ? NULL : lilv_new_uri(world, file_or_uri);
  if (preset) lilv_world_load_resource(world, preset);
  LilvState* const state = preset ? lilv_state_new_from_world(world, &urid_map, preset)
                                  : lilv_state_new_from_file(world, &urid_map, NULL, file_or_uri);
  if (!state) fail("cannot load %s\n", file_or_uri);
  lilv_state_restore(state, slot->instance, set_port, slot, 0, NULL);
  lilv_state_free(state);
  lilv_node_free(preset);
}

static const LV2_State_Interface* state_interface(const Slot* slot) {
  return lilv_instance_get_extension_data(slot->instance, LV2_STATE__interface);
}

static LV2_State_Status print_entry(LV2_State_Handle handle, uint32_t key, const void* value, size_t size,
                                    uint32_t type, uint32_t flags) {
  (void)handle;
  if (size == 0 || flags != (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE))
    fail("a saved value is empty or not portable\n");
  flockfile(stdout);
  printf("entry\t%u\t%u\t", key, type);
  print_hex(value, size);
  printf("\n");
  funlockfile(stdout);
  return LV2_STATE_SUCCESS;
}

void state_dump(Slot* slot) {
  printf("dump\n");
  if (state_interface(slot)->save(lilv_instance_get_handle(slot->instance), print_entry, NULL, 0, NULL))
    fail("save() failed\n");
}

static struct {
  LV2_URID key, type;
  Bytes value;
} entries[MAX_ENTRIES];
static size_t entry_count;

void state_add_entry(const char* key, const char* type, const char* hex) {
  if (entry_count == MAX_ENTRIES) fail("too many entries\n");
  entries[entry_count].key = map(key);
  entries[entry_count].type = map(type);
  entries[entry_count++].value = parse_hex(hex);
}

// Like Carla, it frees each value at the next call.
static const void* retrieve(LV2_State_Handle handle, uint32_t key, size_t* size, uint32_t* type, uint32_t* flags) {
  void** const lent = handle;
  free(*lent);
  *lent = NULL;
  for (size_t i = 0; i < entry_count; ++i) {
    if (entries[i].key != key) continue;
    *size = entries[i].value.size;
    *type = entries[i].type;
    *flags = 0;
    *lent = memcpy(malloc(*size ? *size : 1), entries[i].value.data, *size);
    break;
  }
  return *lent;
}

void state_restore_entries(Slot* slot) {
  void* lent = NULL;
  if (state_interface(slot)->restore(lilv_instance_get_handle(slot->instance), retrieve, &lent, 0, NULL))
    puts("refused");
  free(lent);
  while (entry_count > 0) free(entries[--entry_count].value.data);
}
