#include "image.h"

#include <stdlib.h>
#include <string.h>

#include "abi.h"

void pw_buffer_put(PwBuffer* buffer, const void* bytes, size_t size) {
  const bool fits = !buffer->failed && size <= PW_MAX_IMAGE_BYTES - buffer->size;
  uint8_t* const data = fits ? realloc(buffer->data, buffer->size + size + 1) : NULL;
  buffer->failed = !data;
  if (!data) return;
  memcpy(data + buffer->size, bytes, size);
  buffer->data = data;
  buffer->size += size;
  data[buffer->size] = '\0';
}

bool pw_image_take(PwBytes* image, PwEntry* entry) {
  PwStateRecord record;
  if (image->size < sizeof(record)) return false;
  memcpy(&record, image->data, sizeof(record));
  const uint64_t total = sizeof(record) + pw_pad4((uint64_t)record.key_size + record.value_size);
  if (total > image->size) return false;
  const uint8_t* const key = image->data + sizeof(record);
  *entry = (PwEntry){record.type, {key, record.key_size}, {key + record.key_size, record.value_size}};
  *image = (PwBytes){image->data + total, image->size - (uint32_t)total};
  return true;
}

void pw_image_put(PwBuffer* image, const PwEntry* entry) {
  const PwStateRecord record = {entry->type, entry->key.size, entry->value.size};
  pw_buffer_put(image, &record, sizeof(record));
  pw_buffer_put(image, entry->key.data, entry->key.size);
  pw_buffer_put(image, entry->value.data, entry->value.size);
  pw_buffer_put(image, "\0\0\0", pw_pad4(image->size) - image->size);
}
