// The editor module, behind calls that cannot trap. After a trap they do nothing and give zeros. [GUI thread]
#ifndef PW_EDITOR_H
#define PW_EDITOR_H

#include "abi.h"
#include "sandbox.h"

typedef struct {
  PwSandbox sandbox;
  bool stopped;
} PwEditor;

// Even when the editor stops at once, pw_editor_free() is owed.
void pw_editor_open(PwEditor* editor, float scale);

// Leaves `status` alone if the editor has stopped.
void pw_editor_status(PwEditor* editor, PwEditorStatus* status);

void pw_editor_set_scale(PwEditor* editor, float scale);

void pw_editor_resize(PwEditor* editor, int width, int height);

// Says whether the editor used a key or the wheel.
bool pw_editor_input(PwEditor* editor, const PwInput* input);

void pw_editor_set_param(PwEditor* editor, uint32_t index, float value);

void pw_editor_receive(PwEditor* editor, const void* records, size_t size);

void pw_editor_browse(PwEditor* editor, uint32_t property);

void pw_editor_show_folder(PwEditor* editor, const char* listing, size_t size);

void pw_editor_frame(PwEditor* editor, double seconds, bool shown);

// A rectangle that the last frame painted. Gives false after the last.
bool pw_editor_painted(PwEditor* editor, uint32_t index, PwRect* rect);

// The frame's RGBA pixels, valid until the next call; or NULL.
const uint8_t* pw_editor_pixels(PwEditor* editor, PwEditorImage* image);

// Takes the oldest request. `*bytes` gets a copy of its bytes with a zero after them, or NULL; the caller frees it.
bool pw_editor_next_request(PwEditor* editor, PwEditorRequest* request, char** bytes);

// Ends drags, gestures and notes. The caller then takes the last requests.
void pw_editor_close(PwEditor* editor);

void pw_editor_free(PwEditor* editor);

#endif
