#include <X11/Xutil.h>
#include <X11/keysym.h>

#include "window.h"

#define UNICODE_KEYSYMS 0x01000000UL

enum { WHEEL_UP = 4, WHEEL_DOWN, WHEEL_LEFT, WHEEL_RIGHT };

static uint32_t read_modifiers(unsigned state) {
  return (state & ShiftMask ? PW_MODIFIER_SHIFT : 0U) | (state & ControlMask ? PW_MODIFIER_CONTROL : 0U) |
         (state & Mod1Mask ? PW_MODIFIER_ALT : 0U);
}

// 0 for a key that the editor has no code for.
static uint32_t read_key(XKeyEvent* event) {
  static const struct {
    KeySym main;
    KeySym other;
    uint32_t key;
  } named[] = {
      {XK_BackSpace, XK_BackSpace, PW_KEY_BACKSPACE},
      {XK_Tab, XK_ISO_Left_Tab, PW_KEY_TAB},
      {XK_Return, XK_KP_Enter, PW_KEY_ENTER},
      {XK_Escape, XK_Escape, PW_KEY_ESCAPE},
      {XK_Delete, XK_KP_Delete, PW_KEY_DELETE},
      {XK_Left, XK_KP_Left, PW_KEY_LEFT},
      {XK_Up, XK_KP_Up, PW_KEY_UP},
      {XK_Right, XK_KP_Right, PW_KEY_RIGHT},
      {XK_Down, XK_KP_Down, PW_KEY_DOWN},
      {XK_Page_Up, XK_KP_Page_Up, PW_KEY_PAGE_UP},
      {XK_Page_Down, XK_KP_Page_Down, PW_KEY_PAGE_DOWN},
      {XK_Home, XK_KP_Home, PW_KEY_HOME},
      {XK_End, XK_KP_End, PW_KEY_END},
  };
  char text[8];
  KeySym symbol = NoSymbol;
  XLookupString(event, text, sizeof(text), &symbol, NULL);
  for (size_t i = 0; i < sizeof(named) / sizeof(*named); ++i) {
    if (symbol == named[i].main || symbol == named[i].other) return named[i].key;
  }
  if (symbol >= XK_KP_Multiply && symbol <= XK_KP_9) return (uint32_t)(symbol - XK_KP_Space);
  if (symbol > UNICODE_KEYSYMS && symbol < UNICODE_KEYSYMS + PW_KEY_LEFT) return (uint32_t)(symbol - UNICODE_KEYSYMS);
  return symbol <= XK_ydiaeresis ? (uint32_t)symbol : 0;
}

// The editor takes the centre of the pixel.
static void point_at(const PwWindow* window, PwInput* input, int x, int y) {
  input->x = (float)(x - window->picture.left) + 0.5F;
  input->y = (float)(y - window->picture.top) + 0.5F;
}

static bool read_button(const PwWindow* window, const XButtonEvent* button, PwInput* input) {
  point_at(window, input, button->x, button->y);
  input->modifiers = read_modifiers(button->state);
  input->seconds = (double)button->time / 1000;
  if (button->button < WHEEL_UP) {
    input->kind = button->type == ButtonPress ? PW_INPUT_PRESS : PW_INPUT_RELEASE;
    input->code = button->button - Button1;
    return true;
  }
  input->kind = PW_INPUT_WHEEL;
  input->wheel_x = (float)((button->button == WHEEL_RIGHT) - (button->button == WHEEL_LEFT));
  input->wheel_y = (float)((button->button == WHEEL_UP) - (button->button == WHEEL_DOWN));
  return button->type == ButtonPress && button->button <= WHEEL_RIGHT;
}

// X repeats a held key as a release and a press with the same time.
static bool is_repeat(Display* display, const XKeyEvent* key) {
  if (key->type != KeyRelease || !XPending(display)) return false;
  XEvent next;
  XPeekEvent(display, &next);
  return next.type == KeyPress && next.xkey.keycode == key->keycode && next.xkey.time == key->time;
}

static bool translate(PwWindow* window, XEvent* from, PwWindowEvent* event) {
  *event = (PwWindowEvent){.kind = PW_WINDOW_INPUT};
  PwInput* const input = &event->input;
  switch (from->type) {
    case MotionNotify:
      input->kind = PW_INPUT_MOVE;
      point_at(window, input, from->xmotion.x, from->xmotion.y);
      input->modifiers = read_modifiers(from->xmotion.state);
      return true;
    case ButtonPress:
    case ButtonRelease:
      return read_button(window, &from->xbutton, input);
    case LeaveNotify:
      // When another client grabs the pointer, the button's release never comes.
      input->kind = from->xcrossing.mode == NotifyGrab ? PW_INPUT_CANCEL : PW_INPUT_LEAVE;
      return true;
    case KeyPress:
    case KeyRelease:
      window->last_key = *from;
      input->kind = from->type == KeyPress ? PW_INPUT_KEY_DOWN : PW_INPUT_KEY_UP;
      input->code = read_key(&from->xkey);
      input->modifiers = read_modifiers(from->xkey.state);
      return !is_repeat(window->display, &from->xkey);
    case FocusOut:
      input->kind = PW_INPUT_BLUR;
      return from->xfocus.mode == NotifyNormal && from->xfocus.detail != NotifyPointer;
    case Expose: {
      const XExposeEvent* const area = &from->xexpose;
      event->kind = PW_WINDOW_EXPOSED;
      const int left = area->x - window->picture.left;
      const int top = area->y - window->picture.top;
      event->area = (PwRect){left, top, left + area->width, top + area->height};
      return true;
    }
    case ConfigureNotify: {
      // Only the last size matters, and it may be the one that we asked for.
      while (XCheckTypedWindowEvent(window->display, window->id, ConfigureNotify, from)) continue;
      const bool changed = from->xconfigure.width != window->width || from->xconfigure.height != window->height;
      window->width = from->xconfigure.width;
      window->height = from->xconfigure.height;
      event->kind = PW_WINDOW_RESIZED;
      return changed;
    }
    case ClientMessage:
      event->kind = PW_WINDOW_CLOSED;
      return (Atom)from->xclient.data.l[0] == window->delete_message;
    case DestroyNotify:
      event->kind = PW_WINDOW_CLOSED;
      return true;
    case MappingNotify:
      XRefreshKeyboardMapping(&from->xmapping);
      return false;
    default:
      return false;
  }
}

bool pw_window_next_event(PwWindow* window, PwWindowEvent* event) {
  while (XPending(window->display)) {
    XEvent next;
    XNextEvent(window->display, &next);
    if (translate(window, &next, event)) return true;
  }
  return false;
}

void pw_window_pass_key_on(PwWindow* window) {
  // A synthetic event came from the host, and would only come back.
  XEvent key = window->last_key;
  if (!window->parent || key.xany.send_event) return;
  key.xkey.window = window->parent;
  XSendEvent(window->display, window->parent, True, key.type == KeyPress ? KeyPressMask : KeyReleaseMask, &key);
}
