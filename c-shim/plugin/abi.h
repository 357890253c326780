// The records of docs/abi.md. assembly/abi defines them.
#ifndef PW_ABI_H
#define PW_ABI_H

#include <stdint.h>

#define PW_VERSION_KEY "plugin-version"
#define PW_EDITOR_SIZE_KEY "editor-size"
#define PW_ALL_PROPERTIES 0xFFFFU
#define PW_HOST_FORMAT_LV2 1U

// It lies in the module's memory, where a faulty plugin can overwrite it: check every address and size that is read.
typedef struct {
  uint32_t audio;
  uint32_t controls;
  uint32_t readings;
  uint32_t input;
  uint32_t input_capacity;
  uint32_t output;
  uint32_t output_capacity;
  uint32_t state;
  uint32_t state_capacity;
  uint32_t handover;
  uint32_t handover_capacity;
  uint32_t input_size;
  uint32_t output_taken;
  float enabled;
  uint32_t offline;
  uint32_t output_size;
  uint32_t state_size;
  uint32_t state_revision;
  uint32_t latency;
  float tail_seconds;
  uint32_t files_outdated;
  uint32_t crossfading;
  uint32_t watched;
  uint32_t dropped_midi;
  uint32_t silenced_blocks;
  uint32_t max_latency;
} PwHeader;

typedef enum {
  PW_EVENT_MIDI = 2,
  PW_EVENT_TRANSPORT,
  PW_EVENT_PROPERTY,
  PW_EVENT_PROPERTY_REQUEST,
  PW_EVENT_FEED,
} PwEventKind;

typedef struct {
  uint32_t frame;
  uint16_t kind;
  uint16_t index;
  uint32_t size;
} PwEvent;

typedef enum {
  PW_TYPE_FOREIGN,
  PW_TYPE_INT,
  PW_TYPE_FLOAT,
  PW_TYPE_BOOL,
  PW_TYPE_STRING,
  PW_TYPE_BYTES,
  PW_TYPE_PATH,
  PW_TYPE_COUNT,
} PwType;

typedef struct {
  uint32_t type;
  uint32_t key_size;
  uint32_t value_size;
} PwStateRecord;

#define PW_TRANSPORT_FIELDS 7

static inline uint64_t pw_pad4(uint64_t size) {
  return (size + 3) & ~(uint64_t)3;
}

static inline uint64_t pw_pad8(uint64_t size) {
  return (size + 7) & ~(uint64_t)7;
}

static inline uint32_t pw_min(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

#endif
