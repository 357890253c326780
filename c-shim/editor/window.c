#include "window.h"

#include <X11/Xlibint.h>
#include <X11/Xresource.h>
#include <X11/Xutil.h>
#include <X11/cursorfont.h>
#include <stdlib.h>
#include <string.h>

#define STANDARD_DPI 96.0F
#define STRIP_PIXELS 32768

static Bool ignore_error(Display* display, XErrorEvent* error, xError* wire) {
  (void)display;
  (void)error;
  (void)wire;
  return False;
}

bool pw_window_connect(PwWindow* window) {
  memset(window, 0, sizeof(*window));
  window->display = XOpenDisplay(NULL);
  if (!window->display) return false;

  // A host may destroy our parent at any time, and Xlib's error handler then ends the process. That handler is shared
  // with the host, so errors are dropped a step earlier, for this connection alone.
  for (int code = 1; code <= UINT8_MAX; ++code) XESetWireToError(window->display, code, ignore_error);
  return true;
}

float pw_window_desktop_scale(const PwWindow* window) {
  const char* const resources = XResourceManagerString(window->display);
  if (!resources) return 1;

  XrmInitialize();
  XrmDatabase database = XrmGetStringDatabase(resources);
  char* type = NULL;
  XrmValue value = {0};
  // A whole number, since strtod() would follow the host's locale.
  const long dpi = XrmGetResource(database, "Xft.dpi", "Xft.Dpi", &type, &value) ? strtol(value.addr, NULL, 10) : 0;
  XrmDestroyDatabase(database);
  return dpi > 0 ? (float)dpi / STANDARD_DPI : 1;
}

static void set_title(PwWindow* window, const char* title) {
  Display* const display = window->display;
  XStoreName(display, window->id, title);
  XChangeProperty(display, window->id, XInternAtom(display, "_NET_WM_NAME", False),
                  XInternAtom(display, "UTF8_STRING", False), 8, PropModeReplace, (const unsigned char*)title,
                  (int)strlen(title));
}

void pw_window_create(PwWindow* window, Window parent, const char* title, const PwEditorStatus* status) {
  Display* const display = window->display;
  const int screen = DefaultScreen(display);
  window->parent = parent;
  window->visual = DefaultVisual(display, screen);
  window->depth = DefaultDepth(display, screen);

  // The border and the colour map are stated because the parent may have another visual.
  XSetWindowAttributes attributes = {
      .background_pixel = BlackPixel(display, screen),
      .bit_gravity = NorthWestGravity,
      .colormap = DefaultColormap(display, screen),
      .event_mask = ExposureMask | StructureNotifyMask | PointerMotionMask | ButtonPressMask | ButtonReleaseMask |
                    LeaveWindowMask | KeyPressMask | KeyReleaseMask | FocusChangeMask,
  };
  window->id = XCreateWindow(display, parent ? parent : RootWindow(display, screen), 0, 0, (unsigned)status->width,
                             (unsigned)status->height, 0, window->depth, InputOutput, window->visual,
                             CWBackPixel | CWBorderPixel | CWBitGravity | CWColormap | CWEventMask, &attributes);
  window->context = XCreateGC(display, window->id, 0, NULL);
  window->delete_message = XInternAtom(display, "WM_DELETE_WINDOW", False);
  if (!parent) {
    XSetWMProtocols(display, window->id, &window->delete_message, 1);
    set_title(window, title);
  }
  pw_window_set_size(window, status);
  if (parent) pw_window_set_shown(window, true);
}

void pw_window_set_size(PwWindow* window, const PwEditorStatus* status) {
  XSizeHints hints = {
      .flags = PSize | PMinSize | PMaxSize | (status->keeps_aspect ? PAspect : PBaseSize),
      .width = status->width,
      .height = status->height,
      .base_width = status->width,
      .base_height = status->height,
      .min_width = status->min_width,
      .min_height = status->min_height,
      .max_width = status->max_width,
      .max_height = status->max_height,
      .min_aspect = {status->width, status->height},
      .max_aspect = {status->width, status->height},
  };
  XSetWMNormalHints(window->display, window->id, &hints);
  XResizeWindow(window->display, window->id, (unsigned)status->width, (unsigned)status->height);
  window->width = status->width;
  window->height = status->height;
  // The host looks at the window through its own connection.
  XSync(window->display, False);
}

void pw_window_set_shown(PwWindow* window, bool shown) {
  if (shown) {
    XMapRaised(window->display, window->id);
  } else {
    XUnmapWindow(window->display, window->id);
  }
  XSync(window->display, False);
}

bool pw_window_is_viewable(const PwWindow* window) {
  XWindowAttributes attributes;
  return XGetWindowAttributes(window->display, window->id, &attributes) && attributes.map_state == IsViewable;
}

static Cursor create_cursor(const PwWindow* window, uint32_t cursor) {
  static const unsigned shapes[] = {
      [PW_CURSOR_ARROW] = XC_left_ptr,
      [PW_CURSOR_HAND] = XC_hand2,
      [PW_CURSOR_TEXT] = XC_xterm,
      [PW_CURSOR_CROSSHAIR] = XC_crosshair,
      [PW_CURSOR_MOVE] = XC_fleur,
      [PW_CURSOR_HORIZONTAL] = XC_sb_h_double_arrow,
      [PW_CURSOR_VERTICAL] = XC_sb_v_double_arrow,
      [PW_CURSOR_DIAGONAL] = XC_bottom_right_corner,
  };
  if (cursor != PW_CURSOR_HIDDEN) return XCreateFontCursor(window->display, shapes[cursor]);

  XColor color = {0};
  const Pixmap empty = XCreateBitmapFromData(window->display, window->id, "", 1, 1);
  const Cursor hidden = XCreatePixmapCursor(window->display, empty, empty, &color, &color, 0, 0);
  XFreePixmap(window->display, empty);
  return hidden;
}

void pw_window_set_cursor(PwWindow* window, uint32_t cursor) {
  if (cursor == window->cursor || cursor >= PW_CURSOR_COUNT) return;
  if (!window->cursors[cursor]) window->cursors[cursor] = create_cursor(window, cursor);
  XDefineCursor(window->display, window->id, window->cursors[cursor]);
  window->cursor = cursor;
}

void pw_window_take_keyboard(PwWindow* window) {
  XSetInputFocus(window->display, window->id, RevertToParent, CurrentTime);
}

// An 8-bit level, moved to the bits of `mask`.
static unsigned long to_mask(uint8_t level, unsigned long mask) {
  return (mask * level / UINT8_MAX) & mask;
}

static void convert_row(XImage* image, int y, const uint8_t* from) {
  if (image->bits_per_pixel == 32 && image->red_mask == 0xFF0000 && image->blue_mask == 0xFF) {
    typedef uint8_t Bytes __attribute__((vector_size(16), aligned(1)));
    uint8_t* to = (uint8_t*)image->data + (size_t)y * (size_t)image->bytes_per_line;
    int left = image->width;
    for (; left >= 4; left -= 4, from += 16, to += 16) {
      const Bytes rgba = *(const Bytes*)from;
      *(Bytes*)to = (Bytes){rgba[2],  rgba[1], rgba[0], rgba[3],  rgba[6],  rgba[5],  rgba[4],  rgba[7],
                            rgba[10], rgba[9], rgba[8], rgba[11], rgba[14], rgba[13], rgba[12], rgba[15]};
    }
    for (; left > 0; --left, from += 4, to += 4) memcpy(to, (uint8_t[]){from[2], from[1], from[0], from[3]}, 4);
    return;
  }
  for (int x = 0; x < image->width; ++x, from += 4) {
    XPutPixel(
        image, x, y,
        to_mask(from[0], image->red_mask) | to_mask(from[1], image->green_mask) | to_mask(from[2], image->blue_mask));
  }
}

void pw_window_present(PwWindow* window, const uint8_t* pixels, size_t pitch, PwRect area) {
  const int width = area.right - area.left;
  if (width <= 0 || area.bottom <= area.top) return;

  // A strip at a time, so that the converted copy is small and stays in the cache.
  const int rows = STRIP_PIXELS / width + 1;
  XImage* const strip = XCreateImage(window->display, window->visual, (unsigned)window->depth, ZPixmap, 0, NULL,
                                     (unsigned)width, (unsigned)rows, 32, 0);
  if (!strip) return;
  strip->byte_order = LSBFirst;
  strip->data = malloc((size_t)strip->bytes_per_line * (size_t)rows);
  for (int top = area.top; strip->data && top < area.bottom; top += rows) {
    const int count = area.bottom - top < rows ? area.bottom - top : rows;
    for (int y = 0; y < count; ++y) convert_row(strip, y, pixels + (size_t)(top + y) * pitch + (size_t)area.left * 4);
    XPutImage(window->display, window->id, window->context, strip, 0, 0, window->picture.left + area.left,
              window->picture.top + top, (unsigned)width, (unsigned)count);
  }
  XDestroyImage(strip);
}

bool pw_window_place_picture(PwWindow* window, int width, int height) {
  const int left = window->width > width ? (window->width - width) / 2 : 0;
  const int top = window->height > height ? (window->height - height) / 2 : 0;
  const PwRect picture = {left, top, left + width, top + height};
  if (memcmp(&picture, &window->picture, sizeof(picture)) == 0) return false;
  window->picture = picture;

  // A size of 0 reaches to the window's edge.
  if (left > 0) XClearArea(window->display, window->id, 0, 0, (unsigned)left, 0, False);
  if (top > 0) XClearArea(window->display, window->id, 0, 0, 0, (unsigned)top, False);
  XClearArea(window->display, window->id, picture.right, 0, 0, 0, False);
  XClearArea(window->display, window->id, 0, picture.bottom, 0, 0, False);
  return true;
}

void pw_window_show_message(PwWindow* window, const char* message) {
  // The metrics of the server's default font.
  enum { MARGIN = 12, ADVANCE = 6, LINE = 16 };
  const size_t columns = window->width > 8 * MARGIN ? (size_t)(window->width - 2 * MARGIN) / ADVANCE : MARGIN;
  XClearWindow(window->display, window->id);
  XSetForeground(window->display, window->context, WhitePixel(window->display, DefaultScreen(window->display)));
  for (int y = MARGIN + LINE; *message; y += LINE) {
    const size_t line = strcspn(message, "\n");
    const size_t length = line < columns ? line : columns;
    XDrawString(window->display, window->id, window->context, MARGIN, y, message, (int)length);
    message += length + (message[length] == '\n');
  }
}

void pw_window_close(PwWindow* window) {
  if (!window->display) return;
  if (window->context) XFreeGC(window->display, window->context);
  // The server frees the window and the cursors with the connection, but perhaps after the host has looked again.
  if (window->id) XDestroyWindow(window->display, window->id);
  XCloseDisplay(window->display);
}
