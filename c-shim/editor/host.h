// What an LV2 host offers an editor, and the calls into it. Every feature may be missing.
#ifndef PW_EDITOR_HOST_H
#define PW_EDITOR_HOST_H

#include <lv2/atom/atom.h>
#include <lv2/log/log.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>
#include <stdbool.h>

// The ports of one of the plugin's bus layouts.
typedef struct {
  const char* plugin_uri;
  uint32_t first_param;
  uint32_t events_in;
  uint32_t events_out;
} PwEditorPorts;

typedef struct {
  const PwEditorPorts* ports;
  LV2UI_Write_Function write;
  LV2UI_Controller controller;
  const LV2_URID_Map* map;
  const LV2_Log_Log* log;
  const LV2UI_Resize* resize;
  const LV2UI_Touch* touch;
  const LV2UI_Request_Value* request_value;
  uintptr_t parent;
  const char* title;  // Valid during instantiate()
  float scale;        // 0 if the host gives none
  LV2_URID event_transfer;
  LV2_URID records;
} PwEditorHost;

// Gives false if the editor is not this plugin's.
bool pw_host_init(PwEditorHost* host, const char* plugin_uri, const LV2_Feature* const* features);

// Takes the scale and the title from options, which may be NULL.
void pw_host_read_options(PwEditorHost* host, const LV2_Options_Option* options);

// The index of a port's parameter, or the count of parameters for any other port. The two orders may differ.
uint32_t pw_host_param_at(const PwEditorHost* host, uint32_t port);

void pw_host_touch(const PwEditorHost* host, uint32_t param, bool grabbed);

void pw_host_set_param(const PwEditorHost* host, uint32_t param, float value);

void pw_host_send_records(const PwEditorHost* host, const void* records, uint32_t size);

void pw_host_resize(const PwEditorHost* host, int width, int height);

// Says whether the host shows a dialog.
bool pw_host_choose_file(const PwEditorHost* host, uint32_t property);

void pw_host_log_error(const PwEditorHost* host, const char* message);

#endif
