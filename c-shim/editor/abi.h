// The editor module's data layouts and codes. docs/editor-abi.md describes them.
#ifndef PW_EDITOR_ABI_H
#define PW_EDITOR_ABI_H

#include <stdint.h>

typedef struct {
  int32_t left;
  int32_t top;
  int32_t right;
  int32_t bottom;
} PwRect;

typedef enum {
  PW_CURSOR_ARROW,
  PW_CURSOR_HAND,
  PW_CURSOR_TEXT,
  PW_CURSOR_CROSSHAIR,
  PW_CURSOR_MOVE,
  PW_CURSOR_HORIZONTAL,
  PW_CURSOR_VERTICAL,
  PW_CURSOR_DIAGONAL,
  PW_CURSOR_HIDDEN,
  PW_CURSOR_COUNT,
} PwCursor;

// Sizes are in pixels.
typedef struct {
  int32_t width;
  int32_t height;
  int32_t min_width;
  int32_t min_height;
  int32_t max_width;
  int32_t max_height;
  uint32_t keeps_aspect;
  uint32_t cursor;
  uint32_t has_focus;
} PwEditorStatus;

typedef struct {
  uint32_t address;
  int32_t width;
  int32_t height;
  uint32_t pitch;
} PwEditorImage;

enum { PW_IMAGE_FRAME };

typedef enum {
  PW_REQUEST_BEGIN_GESTURE = 1,
  PW_REQUEST_SET_PARAM,
  PW_REQUEST_END_GESTURE,
  PW_REQUEST_SEND_EVENTS,
  PW_REQUEST_RESIZE,
  PW_REQUEST_CHOOSE_FILE,
  PW_REQUEST_LIST_FOLDER,
} PwRequestKind;

typedef struct {
  uint32_t kind;
  uint32_t index;
  float value;
  uint32_t address;
  uint32_t size;
} PwEditorRequest;

typedef enum {
  PW_INPUT_MOVE,
  PW_INPUT_PRESS,
  PW_INPUT_RELEASE,
  PW_INPUT_LEAVE,
  PW_INPUT_WHEEL,
  PW_INPUT_KEY_DOWN,
  PW_INPUT_KEY_UP,
  PW_INPUT_BLUR,
  PW_INPUT_CANCEL,
} PwInputKind;

// The arguments of editorInput.
typedef struct {
  PwInputKind kind;
  uint32_t code;  // The key, or the button: 0 left, 1 middle, 2 right
  uint32_t modifiers;
  float x;
  float y;
  float wheel_x;
  float wheel_y;
  double seconds;
} PwInput;

enum { PW_MODIFIER_SHIFT = 1, PW_MODIFIER_CONTROL = 2, PW_MODIFIER_ALT = 4 };

// A key is the code point that it types, or one of these.
enum {
  PW_KEY_BACKSPACE = 8,
  PW_KEY_TAB = 9,
  PW_KEY_ENTER = 13,
  PW_KEY_ESCAPE = 27,
  PW_KEY_DELETE = 127,
  PW_KEY_LEFT = 0x110000,
  PW_KEY_UP,
  PW_KEY_RIGHT,
  PW_KEY_DOWN,
  PW_KEY_PAGE_UP,
  PW_KEY_PAGE_DOWN,
  PW_KEY_HOME,
  PW_KEY_END,
};

#endif
