// Lets the editor benchmarks call the shim's editor.c with plain numbers.
#include <stdlib.h>

#include "editor.h"

PwEditor* pw_editor_new(float scale) {
  PwEditor* const editor = calloc(1, sizeof(PwEditor));
  if (editor) pw_editor_open(editor, scale);
  return editor;
}

void pw_editor_delete(PwEditor* editor) {
  pw_editor_free(editor);
  free(editor);
}

void pw_editor_mouse(PwEditor* editor, PwInputKind kind, float x, float y, double seconds) {
  pw_editor_input(editor, &(PwInput){.kind = kind, .x = x, .y = y, .seconds = seconds});
}

// Paints, and drops the editor's requests. Gives the number of painted rectangles, or -1 after a trap.
int pw_editor_step(PwEditor* editor, double seconds) {
  pw_editor_frame(editor, seconds, true);
  uint32_t count = 0;
  for (PwRect rect; pw_editor_painted(editor, count, &rect);) ++count;
  PwEditorRequest request;
  for (char* bytes = NULL; pw_editor_next_request(editor, &request, &bytes);) free(bytes);
  return editor->stopped ? -1 : (int)count;
}

double pw_editor_memory(const PwEditor* editor) {
  return (double)editor->sandbox.memory.size;
}
