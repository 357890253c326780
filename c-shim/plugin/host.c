#include "host.h"

#include <lv2/atom/atom.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MAX_ID_BYTES 255U

const PwProperty pw_properties[PW_PROPERTY_COUNT + 1] = PW_PROPERTIES;

void* pw_feature(const LV2_Feature* const* features, const char* uri) {
  for (; features && *features; ++features) {
    if ((*features)->URI && !strcmp((*features)->URI, uri)) return (*features)->data;
  }
  return NULL;
}

static LV2_URID map(const PwHost* host, const char* uri) {
  return host->map->map(host->map->handle, uri);
}

void pw_host_init(PwHost* host, const LV2_Feature* const* features) {
  host->map = pw_feature(features, LV2_URID__map);
  if (!host->map) return;
  host->log = pw_feature(features, LV2_LOG__log);
  host->worker = PW_LOADS_FILES ? pw_feature(features, LV2_WORKER__schedule) : NULL;
  host->urids = (PwUrids){
      .atom_blank = map(host, LV2_ATOM__Blank),
      .atom_double = map(host, LV2_ATOM__Double),
      .atom_long = map(host, LV2_ATOM__Long),
      .atom_object = map(host, LV2_ATOM__Object),
      .atom_sequence = map(host, LV2_ATOM__Sequence),
      .atom_urid = map(host, LV2_ATOM__URID),
      .events = map(host, PW_EVENTS_URI),
      .log_error = map(host, LV2_LOG__Error),
      .log_warning = map(host, LV2_LOG__Warning),
      .midi_event = map(host, LV2_MIDI__MidiEvent),
      .state_changed = map(host, LV2_STATE__StateChanged),
      .time_position = map(host, LV2_TIME__Position),
      .patch_get = map(host, LV2_PATCH__Get),
      .patch_set = map(host, LV2_PATCH__Set),
      .patch_property = map(host, LV2_PATCH__property),
      .patch_value = map(host, LV2_PATCH__value),
      .types = {0, map(host, LV2_ATOM__Int), map(host, LV2_ATOM__Float), map(host, LV2_ATOM__Bool),
                map(host, LV2_ATOM__String), map(host, LV2_ATOM__Chunk), map(host, LV2_ATOM__Path)},
      .transport = {map(host, LV2_TIME__speed), map(host, LV2_TIME__beatsPerMinute), map(host, LV2_TIME__frame),
                    map(host, LV2_TIME__bar), map(host, LV2_TIME__barBeat), map(host, LV2_TIME__beatsPerBar),
                    map(host, LV2_TIME__beatUnit)},
  };
  for (size_t i = 0; pw_properties[i].id; ++i) {
    host->urids.properties[i] = pw_host_map_key(host, pw_properties[i].id, strlen(pw_properties[i].id));
  }
}

LV2_URID pw_host_map_key(const PwHost* host, const char* id, size_t length) {
  static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-.";
  if (length == 0 || length > MAX_ID_BYTES) return 0;
  char uri[sizeof(PW_STATE_PREFIX) + MAX_ID_BYTES] = PW_STATE_PREFIX;
  char* const tail = memcpy(uri + sizeof(PW_STATE_PREFIX) - 1, id, length);
  return strspn(tail, allowed) == length ? map(host, uri) : 0;
}

void pw_host_log(const PwHost* host, bool is_error, const char* format, ...) {
  char line[5120];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof(line), format, arguments);
  va_end(arguments);
  const LV2_URID level = is_error ? host->urids.log_error : host->urids.log_warning;
  if (host->log) {
    host->log->printf(host->log->handle, level, "%s: %s\n", PW_NAME, line);
  } else {
    (void)fprintf(stderr, "%s: %s\n", PW_NAME, line);
  }
}

PwType pw_host_value_type(const PwHost* host, LV2_URID type, const void* value, uint32_t* size) {
  for (PwType own = PW_TYPE_INT; own < PW_TYPE_COUNT; ++own) {
    if (host->urids.types[own] != type) continue;
    if (pw_is_text(own) && *size > 0 && ((const char*)value)[*size - 1] == '\0') --*size;
    return own;
  }
  return PW_TYPE_FOREIGN;
}
