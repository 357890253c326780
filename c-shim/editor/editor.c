#include "editor.h"

#include <stdlib.h>

// Runs statements in the module, unless it has stopped. A trap in them stops it.
#define ENTER(editor, ...)                         \
  do {                                             \
    if ((editor)->stopped) break;                  \
    PwSandbox* const sandbox = &(editor)->sandbox; \
    PW_SANDBOX_ENTER(sandbox) {                    \
      __VA_ARGS__;                                 \
    }                                              \
    else {                                         \
      (editor)->stopped = true;                    \
    }                                              \
  } while (0)

// Copies a result out of the module. Gives false for the address 0.
static bool copy_out(const PwSandbox* sandbox, uint32_t address, void* target, size_t size) {
  const uint8_t* const bytes = address ? pw_sandbox_bytes(sandbox, address, size) : NULL;
  if (bytes) memcpy(target, bytes, size);
  return bytes != NULL;
}

void pw_editor_open(PwEditor* editor, float scale) {
  editor->stopped = !pw_sandbox_init(&editor->sandbox);
  pw_editor_set_scale(editor, scale);
  ENTER(editor, w2c_pw_editorOpen(sandbox));
}

void pw_editor_status(PwEditor* editor, PwEditorStatus* status) {
  ENTER(editor, copy_out(sandbox, w2c_pw_editorStatus(sandbox), status, sizeof(*status)));
}

void pw_editor_set_scale(PwEditor* editor, float scale) {
  ENTER(editor, w2c_pw_editorSetScale(sandbox, scale));
}

void pw_editor_resize(PwEditor* editor, int width, int height) {
  ENTER(editor, w2c_pw_editorResize(sandbox, (uint32_t)width, (uint32_t)height));
}

bool pw_editor_input(PwEditor* editor, const PwInput* input) {
  ENTER(editor, return w2c_pw_editorInput(sandbox, input->kind, input->code, input->modifiers, input->x, input->y,
                                          input->wheel_x, input->wheel_y, input->seconds) != 0);
  return false;
}

void pw_editor_set_param(PwEditor* editor, uint32_t index, float value) {
  ENTER(editor, w2c_pw_editorSetParam(sandbox, index, value));
}

void pw_editor_receive(PwEditor* editor, const void* records, size_t size) {
  ENTER(editor, w2c_pw_editorReceive(sandbox, pw_sandbox_new_buffer(sandbox, records, size)));
}

void pw_editor_browse(PwEditor* editor, uint32_t property) {
  ENTER(editor, w2c_pw_editorBrowse(sandbox, property));
}

void pw_editor_show_folder(PwEditor* editor, const char* listing, size_t size) {
  ENTER(editor, w2c_pw_editorShowFolder(sandbox, pw_sandbox_new_buffer(sandbox, listing, size)));
}

void pw_editor_frame(PwEditor* editor, double seconds, bool shown) {
  ENTER(editor, w2c_pw_editorFrame(sandbox, seconds, shown));
}

bool pw_editor_painted(PwEditor* editor, uint32_t index, PwRect* rect) {
  ENTER(editor, return copy_out(sandbox, w2c_pw_editorRect(sandbox, index, false), rect, sizeof(*rect)));
  return false;
}

static const uint8_t* find_pixels(const PwSandbox* sandbox, uint32_t result, PwEditorImage* image) {
  if (!copy_out(sandbox, result, image, sizeof(*image)) || image->width <= 0 || image->height <= 0) return NULL;
  const uint64_t size = (uint64_t)image->pitch * (uint64_t)(image->height - 1) + (uint64_t)image->width * 4;
  return pw_sandbox_bytes(sandbox, image->address, size);
}

const uint8_t* pw_editor_pixels(PwEditor* editor, PwEditorImage* image) {
  ENTER(editor, return find_pixels(sandbox, w2c_pw_editorImage(sandbox, PW_IMAGE_FRAME, 0), image));
  return NULL;
}

static bool copy_request(const PwSandbox* sandbox, uint32_t result, PwEditorRequest* request, char** bytes) {
  if (!copy_out(sandbox, result, request, sizeof(*request))) return false;
  const uint8_t* const source = request->address ? pw_sandbox_bytes(sandbox, request->address, request->size) : NULL;
  *bytes = source ? calloc((size_t)request->size + 1, 1) : NULL;
  if (*bytes) memcpy(*bytes, source, request->size);
  return true;
}

bool pw_editor_next_request(PwEditor* editor, PwEditorRequest* request, char** bytes) {
  ENTER(editor, return copy_request(sandbox, w2c_pw_editorNextRequest(sandbox), request, bytes));
  return false;
}

void pw_editor_close(PwEditor* editor) {
  ENTER(editor, w2c_pw_editorClose(sandbox));
}

void pw_editor_free(PwEditor* editor) {
  pw_sandbox_free(&editor->sandbox);
}
