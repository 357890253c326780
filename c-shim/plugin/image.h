// Reads and writes state images: the flat form in which a module gives and takes its properties.
#ifndef PW_IMAGE_H
#define PW_IMAGE_H

#include <stddef.h>

#include "snapshots.h"

#define PW_MAX_IMAGE_BYTES (16U << 20)

// A growing buffer that is always followed by a NUL. After a failure it takes no more. Its owner frees `data`.
typedef struct {
  uint8_t* data;
  size_t size;
  bool failed;
} PwBuffer;

typedef struct {
  uint32_t type;
  PwBytes key;
  PwBytes value;
} PwEntry;

void pw_buffer_put(PwBuffer* buffer, const void* bytes, size_t size);

// Takes the first record off an image, if there is a whole one.
bool pw_image_take(PwBytes* image, PwEntry* entry);

void pw_image_put(PwBuffer* image, const PwEntry* entry);

#endif
