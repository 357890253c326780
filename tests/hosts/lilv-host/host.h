// A scriptable LV2 host on lilv. tests/support/lv2.ts writes its commands and reads its reports.
#ifndef TEST_HOST_H
#define TEST_HOST_H

#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/worker/worker.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#define MAX_CHANNELS 32
#define MAX_PORTS 256
#define MAX_REQUESTS 64

typedef struct {
  uint8_t* data;
  size_t size;
} Bytes;

typedef struct {
  const LilvPlugin* plugin;
  LilvInstance* instance;
  const char* flags;
  unsigned number;

  uint32_t inputs[MAX_CHANNELS], outputs[MAX_CHANNELS], input_count, output_count;
  uint32_t events_in, events_out, output_capacity;
  float controls[MAX_PORTS];

  int64_t clock;
  Bytes input;   // Interleaved
  Bytes output;  // Interleaved
  Bytes events;  // LV2_Atom_Events with absolute times, in order
  size_t next_event;
  Bytes sequence;  // If not empty, the next run's input port as it is

  LV2_Worker_Schedule schedule;
  uint8_t requests[MAX_REQUESTS][64];
  uint32_t request_sizes[MAX_REQUESTS];
  atomic_uint requests_made, requests_done;
} Slot;

extern LilvWorld* world;
extern LV2_URID_Map urid_map;
extern LV2_URID_Unmap urid_unmap;

// util.c
__attribute__((noreturn, format(printf, 1, 2))) void fail(const char* format, ...);
LV2_URID map(const char* uri);
void print_urids(void);
void append(Bytes* bytes, const void* data, size_t size);
Bytes parse_hex(const char* hex);
void print_hex(const void* data, size_t size);

// guard.c: between these two, an allocation, a lock or a system call on this thread ends the process.
void guard_enter(void);
void guard_leave(void);

// audio.c
void slot_open(Slot* slot, const char* uri, double rate, const char* flags);
void slot_close(Slot* slot);
uint32_t slot_port(const Slot* slot, const char* symbol);
void slot_run(Slot* slot, uint32_t frames, bool records);
void slot_work(Slot* slot);

// state.c
void state_save(Slot* slot, const char* folder);
void state_restore(Slot* slot, const char* file_or_uri);
void state_dump(Slot* slot);
void state_add_entry(const char* key, const char* type, const char* hex);
void state_restore_entries(Slot* slot);

#endif
