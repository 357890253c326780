#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host.h"

#define MAX_URIDS 65536

static char* uris[MAX_URIDS];
static LV2_URID uri_count;
static pthread_mutex_t uri_lock = PTHREAD_MUTEX_INITIALIZER;

void fail(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(stderr, format, arguments);
  va_end(arguments);
  _exit(1);
}

LV2_URID map(const char* uri) {
  pthread_mutex_lock(&uri_lock);
  LV2_URID urid = 1;
  while (urid <= uri_count && strcmp(uris[urid], uri) != 0) ++urid;
  if (urid == MAX_URIDS) fail("too many URIDs\n");
  if (urid > uri_count) uris[++uri_count] = strdup(uri);
  pthread_mutex_unlock(&uri_lock);
  return urid;
}

static LV2_URID map_feature(LV2_URID_Map_Handle handle, const char* uri) {
  (void)handle;
  return map(uri);
}

static const char* unmap_feature(LV2_URID_Unmap_Handle handle, LV2_URID urid) {
  (void)handle;
  return urid < MAX_URIDS ? uris[urid] : NULL;
}

LV2_URID_Map urid_map = {NULL, map_feature};
LV2_URID_Unmap urid_unmap = {NULL, unmap_feature};

void print_urids(void) {
  for (LV2_URID urid = 1; urid <= uri_count; ++urid) printf("urid\t%u\t%s\n", urid, uris[urid]);
}

void append(Bytes* bytes, const void* data, size_t size) {
  if (size == 0) return;
  uint8_t* const grown = realloc(bytes->data, bytes->size + size);
  if (!grown) fail("out of memory\n");
  memcpy(grown + bytes->size, data, size);
  *bytes = (Bytes){grown, bytes->size + size};
}

Bytes parse_hex(const char* hex) {
  const size_t size = strlen(hex) / 2;
  const Bytes bytes = {malloc(size ? size : 1), size};
  for (size_t i = 0; i < size; ++i) bytes.data[i] = (uint8_t)strtoul((char[]){hex[2 * i], hex[2 * i + 1], 0}, NULL, 16);
  return bytes;
}

void print_hex(const void* data, size_t size) {
  for (size_t i = 0; i < size; ++i) printf("%02x", ((const uint8_t*)data)[i]);
}
