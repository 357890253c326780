// What the host offers. Every feature is optional.
#ifndef PW_HOST_H
#define PW_HOST_H

#include <lv2/core/lv2.h>
#include <lv2/log/log.h>
#include <lv2/urid/urid.h>
#include <lv2/worker/worker.h>
#include <stdbool.h>
#include <stddef.h>

#include "abi.h"
#include "config.h"

typedef struct {
  LV2_URID atom_blank, atom_double, atom_long, atom_object, atom_sequence, atom_urid;
  LV2_URID events, log_error, log_warning, midi_event, state_changed, time_position;
  LV2_URID patch_get, patch_set, patch_property, patch_value;
  LV2_URID types[PW_TYPE_COUNT];
  LV2_URID transport[PW_TRANSPORT_FIELDS];
  LV2_URID properties[PW_PROPERTY_COUNT + 1];
} PwUrids;

typedef struct {
  const LV2_URID_Map* map;
  const LV2_Log_Log* log;
  const LV2_Worker_Schedule* worker;
  PwUrids urids;  // All zero without `map`
} PwHost;

typedef struct {
  const char* id;
  PwType type;
} PwProperty;

extern const PwProperty pw_properties[PW_PROPERTY_COUNT + 1];

// A feature's data, or NULL. Some hosts list a feature without any.
void* pw_feature(const LV2_Feature* const* features, const char* uri);

void pw_host_init(PwHost* host, const LV2_Feature* const* features);

// [any but audio] The URID of a property's id, or 0 for an id that no URI could hold.
LV2_URID pw_host_map_key(const PwHost* host, const char* id, size_t length);

// [any but audio] Writes a line to the host's log, or else to stderr.
__attribute__((format(printf, 3, 4))) void pw_host_log(const PwHost* host, bool is_error, const char* format, ...);

// [any] The type of an atom's value. For text, it takes the terminator off `size`.
PwType pw_host_value_type(const PwHost* host, LV2_URID type, const void* value, uint32_t* size);

static inline bool pw_is_text(uint32_t type) {
  return type == PW_TYPE_STRING || type == PW_TYPE_PATH;
}

#endif
