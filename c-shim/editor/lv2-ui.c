// The LV2 X11UI. It has no thread: the host's idle calls drive it. Everything here runs on the host's GUI thread.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "editor-plugin.h"
#include "editor.h"
#include "folder.h"
#include "host.h"
#include "window.h"

#define INSISTING_IDLES 15

typedef struct {
  PwEditorHost host;
  PwEditor editor;
  PwWindow window;
  PwEditorStatus status;
  int insisting_idles;
  bool closed;
  bool serving;
  bool held[PW_PARAM_COUNT + 1];  // The open gestures, which must be ended even after a trap
  char failure[1024];             // Empty while the editor runs
} PwUi;

static void hold(PwUi* ui, uint32_t param, bool held) {
  if (param >= PW_PARAM_COUNT || ui->held[param] == held) return;
  ui->held[param] = held;
  pw_host_touch(&ui->host, param, held);
}

// jalv's GTK 3 window grows only when the least size demands it. So for a moment the new size is the only legal one.
static void announce_size(PwUi* ui, bool insist) {
  pw_editor_status(&ui->editor, &ui->status);
  PwEditorStatus size = ui->status;
  if (insist) {
    size.min_width = size.max_width = size.width;
    size.min_height = size.max_height = size.height;
  }
  ui->insisting_idles = insist ? INSISTING_IDLES : 0;
  pw_window_set_size(&ui->window, &size);
  pw_host_resize(&ui->host, size.width, size.height);
}

static void list_folder(PwUi* ui, const char* path) {
  size_t size = 0;
  char* const listing = pw_folder_list(path, &size);
  if (listing) pw_editor_show_folder(&ui->editor, listing, size);
  free(listing);
}

static void serve(PwUi* ui, const PwEditorRequest* request, const char* bytes) {
  switch (request->kind) {
    case PW_REQUEST_BEGIN_GESTURE:
    case PW_REQUEST_END_GESTURE:
      hold(ui, request->index, request->kind == PW_REQUEST_BEGIN_GESTURE);
      break;
    case PW_REQUEST_SET_PARAM:
      if (request->index < PW_PARAM_COUNT) pw_host_set_param(&ui->host, request->index, request->value);
      break;
    case PW_REQUEST_SEND_EVENTS:
      if (bytes) pw_host_send_records(&ui->host, bytes, request->size);
      break;
    case PW_REQUEST_RESIZE:
      announce_size(ui, ui->host.parent != 0);
      break;
    case PW_REQUEST_CHOOSE_FILE:
      if (!pw_host_choose_file(&ui->host, request->index)) pw_editor_browse(&ui->editor, request->index);
      break;
    case PW_REQUEST_LIST_FOLDER:
      list_folder(ui, bytes ? bytes : "");
      break;
    default:
      break;
  }
}

static void report_failure(PwUi* ui) {
  char cause[800];
  pw_sandbox_describe_trap(&ui->editor.sandbox, cause, sizeof(cause));
  (void)snprintf(ui->failure, sizeof(ui->failure), "The editor stopped: %s\nThe sound goes on. Open the editor again.",
                 cause);
  for (uint32_t param = 0; param != PW_PARAM_COUNT; ++param) hold(ui, param, false);
  pw_host_log_error(&ui->host, ui->failure);
  pw_window_set_cursor(&ui->window, PW_CURSOR_ARROW);
  pw_window_show_message(&ui->window, ui->failure);
}

// The host may call back from inside any of these calls, even into idle() while it shows a dialog.
static void serve_requests(PwUi* ui) {
  if (ui->serving) return;
  ui->serving = true;
  PwEditorRequest request;
  for (char* bytes = NULL; pw_editor_next_request(&ui->editor, &request, &bytes); free(bytes))
    serve(ui, &request, bytes);
  if (ui->editor.stopped && !ui->failure[0]) report_failure(ui);
  ui->serving = false;
}

static void present(PwUi* ui, PwRect area) {
  PwEditorImage image;
  const uint8_t* const pixels = pw_editor_pixels(&ui->editor, &image);
  if (!pixels) return;
  if (area.left < 0) area.left = 0;
  if (area.top < 0) area.top = 0;
  if (area.right > image.width) area.right = image.width;
  if (area.bottom > image.height) area.bottom = image.height;
  pw_window_present(&ui->window, pixels, image.pitch, area);
}

static void take_input(PwUi* ui, const PwInput* input) {
  const bool used = pw_editor_input(&ui->editor, input);
  if (input->kind == PW_INPUT_PRESS) {
    pw_editor_status(&ui->editor, &ui->status);
    if (ui->status.has_focus) pw_window_take_keyboard(&ui->window);
  } else if (!used && (input->kind == PW_INPUT_KEY_DOWN || input->kind == PW_INPUT_KEY_UP)) {
    pw_window_pass_key_on(&ui->window);
  }
}

static void take_event(PwUi* ui, const PwWindowEvent* event) {
  switch (event->kind) {
    case PW_WINDOW_INPUT:
      take_input(ui, &event->input);
      break;
    case PW_WINDOW_EXPOSED:
      present(ui, event->area);
      if (ui->failure[0]) pw_window_show_message(&ui->window, ui->failure);
      break;
    case PW_WINDOW_RESIZED:
      pw_editor_resize(&ui->editor, ui->window.width, ui->window.height);
      break;
    case PW_WINDOW_CLOSED:
      ui->closed = true;
      break;
  }
}

static void present_frame(PwUi* ui) {
  pw_editor_status(&ui->editor, &ui->status);
  if (ui->editor.stopped) return;
  pw_window_set_cursor(&ui->window, ui->status.cursor);
  PwRect area = {0, 0, ui->status.width, ui->status.height};
  if (pw_window_place_picture(&ui->window, area.right, area.bottom)) {
    present(ui, area);
    return;
  }
  for (uint32_t i = 0; pw_editor_painted(&ui->editor, i, &area); ++i) present(ui, area);
}

static void draw_frame(PwUi* ui, bool shown) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  pw_editor_frame(&ui->editor, (double)now.tv_sec + (double)now.tv_nsec * 1e-9, shown);
  if (shown) present_frame(ui);
  serve_requests(ui);
  XFlush(ui->window.display);
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin_uri, const char* bundle_path,
                                LV2UI_Write_Function write, LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features) {
  (void)descriptor;
  (void)bundle_path;
  PwUi* const ui = calloc(1, sizeof(PwUi));
  if (!ui) return NULL;
  ui->host.write = write;
  ui->host.controller = controller;
  const bool is_ours = pw_host_init(&ui->host, plugin_uri, features);
  if (!is_ours || !pw_window_connect(&ui->window)) {
    pw_host_log_error(&ui->host,
                      is_ours ? "The editor cannot reach the X server." : "This is another plugin's editor.");
    free(ui);
    return NULL;
  }

  // The size of the message, should the editor stop at once.
  ui->status = (PwEditorStatus){480, 120, 480, 120, 480, 120, false, PW_CURSOR_ARROW, false};
  pw_editor_open(&ui->editor, ui->host.scale > 0 ? ui->host.scale : pw_window_desktop_scale(&ui->window));
  pw_editor_status(&ui->editor, &ui->status);
  pw_window_create(&ui->window, ui->host.parent, ui->host.title, &ui->status);
  pw_host_resize(&ui->host, ui->status.width, ui->status.height);
  *widget = (LV2UI_Widget)ui->window.id;  // NOLINT(performance-no-int-to-ptr): an X11UI's widget is its window's id
  return ui;
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format, const void* buffer) {
  PwUi* const ui = handle;
  const uint32_t param = pw_host_param_at(&ui->host, port);
  if (format == 0 && size == sizeof(float) && param < PW_PARAM_COUNT) {
    pw_editor_set_param(&ui->editor, param, *(const float*)buffer);
  } else if (format && port == ui->host.ports->events_out && size >= sizeof(LV2_Atom)) {
    const LV2_Atom* const atom = buffer;
    const bool is_whole = atom->size <= size - sizeof(LV2_Atom);
    if (is_whole && atom->type == ui->host.records) pw_editor_receive(&ui->editor, atom + 1, atom->size);
  }
}

static int idle(LV2UI_Handle handle) {
  PwUi* const ui = handle;
  PwWindowEvent event;
  while (pw_window_next_event(&ui->window, &event)) take_event(ui, &event);
  serve_requests(ui);
  if (ui->insisting_idles > 0 && --ui->insisting_idles == 0) announce_size(ui, false);
  draw_frame(ui, !ui->closed && pw_window_is_viewable(&ui->window));
  return ui->closed;
}

static int show(LV2UI_Handle handle) {
  PwUi* const ui = handle;
  ui->closed = false;
  pw_window_set_shown(&ui->window, true);
  return 0;
}

static int hide(LV2UI_Handle handle) {
  PwUi* const ui = handle;
  pw_window_set_shown(&ui->window, false);
  draw_frame(ui, false);
  return 0;
}

static uint32_t get_options(LV2_Handle handle, LV2_Options_Option* options) {
  (void)handle;
  (void)options;
  return LV2_OPTIONS_ERR_BAD_KEY;
}

static uint32_t set_options(LV2_Handle handle, const LV2_Options_Option* options) {
  PwUi* const ui = handle;
  const float before = ui->host.scale;
  pw_host_read_options(&ui->host, options);
  if (ui->host.scale != before) pw_editor_set_scale(&ui->editor, ui->host.scale);
  return LV2_OPTIONS_SUCCESS;
}

static void cleanup(LV2UI_Handle handle) {
  PwUi* const ui = handle;
  pw_editor_close(&ui->editor);
  serve_requests(ui);
  pw_window_close(&ui->window);
  pw_editor_free(&ui->editor);
  free(ui);
}

static const void* extension_data(const char* uri) {
  static const LV2UI_Idle_Interface idle_interface = {idle};
  static const LV2UI_Show_Interface show_interface = {show, hide};
  static const LV2_Options_Interface options_interface = {get_options, set_options};
  if (strcmp(uri, LV2_UI__idleInterface) == 0) return &idle_interface;
  if (strcmp(uri, LV2_UI__showInterface) == 0) return &show_interface;
  return strcmp(uri, LV2_OPTIONS__interface) == 0 ? &options_interface : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index) {
  static const LV2UI_Descriptor descriptor = {PW_EDITOR_URI, instantiate, cleanup, port_event, extension_data};
  return index == 0 ? &descriptor : NULL;
}
