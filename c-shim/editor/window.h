// An X11 window with a connection of its own. It knows nothing of LV2 or of the editor module.
#ifndef PW_WINDOW_H
#define PW_WINDOW_H

#include <X11/Xlib.h>
#include <stdbool.h>

#include "abi.h"

typedef struct {
  Display* display;
  Window id;
  Window parent;  // None for a top-level window
  Visual* visual;
  int depth;
  GC context;
  Atom delete_message;
  Cursor cursors[PW_CURSOR_COUNT];
  uint32_t cursor;
  int width;
  int height;
  PwRect picture;  // Events and presented areas count from its corner
  XEvent last_key;
} PwWindow;

typedef enum { PW_WINDOW_INPUT, PW_WINDOW_EXPOSED, PW_WINDOW_RESIZED, PW_WINDOW_CLOSED } PwWindowEventKind;

typedef struct {
  PwWindowEventKind kind;
  PwInput input;
  PwRect area;  // What was exposed
} PwWindowEvent;

// Connects to the X server. Gives false if there is none.
bool pw_window_connect(PwWindow* window);

// The desktop's scale, from Xft.dpi, or 1.
float pw_window_desktop_scale(const PwWindow* window);

// Makes the window, inside `parent` or, with None, at the top level and not yet shown.
void pw_window_create(PwWindow* window, Window parent, const char* title, const PwEditorStatus* status);

// Tells the host or the window manager the size and its limits, and takes that size.
void pw_window_set_size(PwWindow* window, const PwEditorStatus* status);

void pw_window_set_shown(PwWindow* window, bool shown);

// Whether the window and all its ancestors are mapped.
bool pw_window_is_viewable(const PwWindow* window);

void pw_window_set_cursor(PwWindow* window, uint32_t cursor);

void pw_window_take_keyboard(PwWindow* window);

// Takes the next event, if one is waiting.
bool pw_window_next_event(PwWindow* window, PwWindowEvent* event);

// Hands the last key event to the host, whose shortcuts then go on working.
void pw_window_pass_key_on(PwWindow* window);

// Shows an area of an RGBA picture, which must lie inside it.
void pw_window_present(PwWindow* window, const uint8_t* pixels, size_t pitch, PwRect area);

// Centres a picture of this size, with black around it. Says whether it has moved, and must be presented whole.
bool pw_window_place_picture(PwWindow* window, int width, int height);

// Shows a message in place of the picture.
void pw_window_show_message(PwWindow* window, const char* message);

void pw_window_close(PwWindow* window);

#endif
