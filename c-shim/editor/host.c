#include "host.h"

#include <lv2/core/lv2_util.h>
#include <stdio.h>
#include <stdlib.h>

#include "editor-plugin.h"

static LV2_URID map(const PwEditorHost* host, const char* uri) {
  return host->map ? host->map->map(host->map->handle, uri) : 0;
}

static uint32_t port_of(const PwEditorHost* host, uint32_t param) {
  static const uint32_t offsets[] = {PW_PARAM_OFFSETS};
  return host->ports->first_param + offsets[param];
}

uint32_t pw_host_param_at(const PwEditorHost* host, uint32_t port) {
  static const uint32_t params[] = {PW_PORT_PARAMS};
  const uint32_t offset = port - host->ports->first_param;
  return offset < PW_PARAM_COUNT ? params[offset] : PW_PARAM_COUNT;
}

bool pw_host_init(PwEditorHost* host, const char* plugin_uri, const LV2_Feature* const* features) {
  static const PwEditorPorts layouts[] = {PW_EDITOR_LAYOUTS};
  for (size_t i = 0; plugin_uri && i < sizeof(layouts) / sizeof(*layouts); ++i) {
    if (strcmp(plugin_uri, layouts[i].plugin_uri) == 0) host->ports = &layouts[i];
  }
  // Carla lists some features with no data.
  host->map = lv2_features_data(features, LV2_URID__map);
  host->log = lv2_features_data(features, LV2_LOG__log);
  host->resize = lv2_features_data(features, LV2_UI__resize);
  host->touch = lv2_features_data(features, LV2_UI__touch);
  host->request_value = lv2_features_data(features, LV2_UI__requestValue);
  host->parent = (uintptr_t)lv2_features_data(features, LV2_UI__parent);
  host->event_transfer = map(host, LV2_ATOM__eventTransfer);
  host->records = map(host, PW_RECORDS_URI);
  host->title = PW_PLUGIN_NAME;
  pw_host_read_options(host, lv2_features_data(features, LV2_OPTIONS__options));
  return host->ports != NULL;
}

void pw_host_read_options(PwEditorHost* host, const LV2_Options_Option* options) {
  for (const LV2_Options_Option* option = options; option && option->key; ++option) {
    if (!option->value) continue;
    if (option->key == map(host, LV2_UI__scaleFactor) && option->type == map(host, LV2_ATOM__Float)) {
      memcpy(&host->scale, option->value, sizeof(host->scale));
    } else if (option->key == map(host, LV2_UI__windowTitle) && option->type == map(host, LV2_ATOM__String)) {
      host->title = option->value;
    }
  }
}

void pw_host_touch(const PwEditorHost* host, uint32_t param, bool grabbed) {
  if (host->touch && host->touch->touch) host->touch->touch(host->touch->handle, port_of(host, param), grabbed);
}

void pw_host_set_param(const PwEditorHost* host, uint32_t param, float value) {
  if (host->write) host->write(host->controller, port_of(host, param), sizeof(value), 0, &value);
}

void pw_host_send_records(const PwEditorHost* host, const void* records, uint32_t size) {
  // Hosts read whole atoms, which are padded to 8 bytes.
  LV2_Atom* const atom = host->write && host->records ? calloc(2 * sizeof(LV2_Atom) + size, 1) : NULL;
  if (!atom) return;
  *atom = (LV2_Atom){size, host->records};
  memcpy(atom + 1, records, size);
  host->write(host->controller, host->ports->events_in, (uint32_t)sizeof(LV2_Atom) + size, host->event_transfer, atom);
  free(atom);
}

void pw_host_resize(const PwEditorHost* host, int width, int height) {
  if (host->parent && host->resize && host->resize->ui_resize)
    host->resize->ui_resize(host->resize->handle, width, height);
}

bool pw_host_choose_file(const PwEditorHost* host, uint32_t property) {
  static const char* const uris[] = {PW_PROPERTY_URIS};
  const LV2UI_Request_Value* const feature = host->request_value;
  const char* const uri = property < sizeof(uris) / sizeof(*uris) ? uris[property] : NULL;
  if (!feature || !feature->request || !host->map || !uri) return false;
  const LV2UI_Request_Value_Status status =
      feature->request(feature->handle, map(host, uri), map(host, LV2_ATOM__Path), NULL);
  return status == LV2UI_REQUEST_VALUE_SUCCESS || status == LV2UI_REQUEST_VALUE_BUSY;
}

void pw_host_log_error(const PwEditorHost* host, const char* message) {
  if (host->log && host->map) {
    host->log->printf(host->log->handle, map(host, LV2_LOG__Error), "%s: %s\n", PW_PLUGIN_NAME, message);
  } else {
    (void)fprintf(stderr, "%s: %s\n", PW_PLUGIN_NAME, message);
  }
}
