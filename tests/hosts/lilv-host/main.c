// Reads one command a line, with tabs between its words. Numbers that are not whole travel as their bits, so that a
// locale cannot touch them.
#include <dlfcn.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host.h"

#define MAX_SLOTS 16
#define MAX_WORDS 5
#define AUDIO_STACK_BYTES ((size_t)128 * 1024)

LilvWorld* world;

// An audio thread runs the block sizes in `sizes`; or, without any, 64 frames again and again until it is stopped.
typedef struct {
  Slot slot;
  pthread_t thread;
  char* sizes;
  atomic_bool stops;
} Player;

static Player players[MAX_SLOTS];
static unsigned player_count;

static void* play(void* data) {
  Player* const player = data;
  for (char* next = player->sizes; *next;) slot_run(&player->slot, (uint32_t)strtoul(next, &next, 10), true);
  while (!*player->sizes && !player->stops) slot_run(&player->slot, 64, false);
  return NULL;
}

static void start(Player* player, const char* sizes) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, AUDIO_STACK_BYTES);
  player->sizes = strdup(sizes);
  player->stops = false;
  if (pthread_create(&player->thread, &attributes, play, player)) fail("cannot start a thread\n");
  pthread_attr_destroy(&attributes);
}

static void join(Player* player) {
  player->stops = true;
  pthread_join(player->thread, NULL);
  free(player->sizes);
}

static void read_input(Slot* slot, const char* path) {
  FILE* const file = fopen(path, "rb");
  if (!file) fail("cannot open %s\n", path);
  uint8_t chunk[65536];
  for (size_t size = 0; (size = fread(chunk, 1, sizeof(chunk), file));) append(&slot->input, chunk, size);
  (void)fclose(file);
}

static void write_output(const Slot* slot, const char* path) {
  FILE* const file = fopen(path, "wb");
  if (!file || (slot->output.size && !fwrite(slot->output.data, slot->output.size, 1, file)) || fclose(file))
    fail("cannot write %s\n", path);
}

static void add_event(Slot* slot, char** words) {
  const Bytes body = parse_hex(words[3]);
  const LV2_Atom_Event event = {{strtoll(words[1], NULL, 10)}, {(uint32_t)body.size, map(words[2])}};
  append(&slot->events, &event, sizeof(event));
  append(&slot->events, body.data, body.size);
  append(&slot->events, (uint8_t[8]){0}, -body.size & 7);
  free(body.data);
}

static void print_process(void) {
  printf("process\t%s\t", setlocale(LC_ALL, NULL));
  for (int number = 1; number < SIGRTMIN; ++number) {
    struct sigaction action = {0};
    sigaction(number, NULL, &action);
    printf("%p/%x ", (void*)action.sa_handler, (unsigned)action.sa_flags);
  }
  printf("\n");
}

// Shows that the guard can fail.
static void misbehave(const char* how) {
  guard_enter();
  if (!strcmp(how, "allocate")) free(strdup(how));
  if (!strcmp(how, "lock")) map(how);
  if (!strcmp(how, "call")) getppid();
  guard_leave();
}

static bool obey_host_command(char** words) {
  const char* const name = words[0];
  if (!strcmp(name, "map")) return map(words[1]);
  if (!strcmp(name, "locale")) return setlocale(LC_ALL, words[1]);
  if (!strcmp(name, "preload")) return dlopen(words[1], RTLD_NOW | RTLD_GLOBAL);
  if (!strcmp(name, "process")) return print_process(), true;
  if (!strcmp(name, "misbehave")) return misbehave(words[1]), true;
  if (!strcmp(name, "entry")) return state_add_entry(words[1], words[2], words[3]), true;
  return false;
}

static bool obey_plugin_command(Player* player, char** words) {
  const char* const name = words[0];
  Slot* const slot = &player->slot;
  if (!strcmp(name, "activate")) return lilv_instance_activate(slot->instance), true;
  if (!strcmp(name, "deactivate")) return lilv_instance_deactivate(slot->instance), true;
  if (!strcmp(name, "close")) return slot_close(slot), true;
  if (!strcmp(name, "input")) return read_input(slot, words[1]), true;
  if (!strcmp(name, "output")) return write_output(slot, words[1]), true;
  if (!strcmp(name, "event")) return add_event(slot, words), true;
  if (!strcmp(name, "sequence")) return slot->sequence = parse_hex(words[1]), true;
  if (!strcmp(name, "start")) return start(player, words[1]), true;
  if (!strcmp(name, "join")) return join(player), true;
  if (!strcmp(name, "work")) return slot_work(slot), true;
  if (!strcmp(name, "save")) return state_save(slot, words[1]), true;
  if (!strcmp(name, "restore")) return state_restore(slot, words[1]), true;
  if (!strcmp(name, "dump")) return state_dump(slot), true;
  if (!strcmp(name, "restore-entries")) return state_restore_entries(slot), true;
  if (strcmp(name, "set") != 0 && strcmp(name, "get") != 0) return false;

  float* const control = &slot->controls[slot_port(slot, words[1])];
  uint32_t bits = (uint32_t)strtoul(words[2], NULL, 10);
  if (!strcmp(name, "set")) return memcpy(control, &bits, sizeof(bits));
  memcpy(&bits, control, sizeof(bits));
  return printf("value\t%u\n", bits) > 0;
}

int main(void) {
  world = lilv_world_new();
  lilv_world_load_all(world);
  Player* player = players;
  char* line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) > 0) {
    line[strcspn(line, "\n")] = '\0';
    char* words[MAX_WORDS];
    char* rest = line;
    for (int i = 0; i < MAX_WORDS; ++i) words[i] = rest ? strsep(&rest, "\t") : "";
    if (!strcmp(words[0], "open") && player_count < MAX_SLOTS) {
      player = &players[player_count];
      player->slot.number = player_count++;
      slot_open(&player->slot, words[1], (double)strtoul(words[2], NULL, 10), words[3]);
    } else if (!strcmp(words[0], "use")) {
      player = &players[strtoul(words[1], NULL, 10) % MAX_SLOTS];
    } else if (!obey_host_command(words) && !obey_plugin_command(player, words)) {
      fail("the command %s failed\n", words[0]);
    }
  }
  for (unsigned i = 0; i < player_count; ++i) {
    if (players[i].slot.instance) slot_close(&players[i].slot);
  }
  print_urids();
  free(line);
  lilv_world_free(world);
  return 0;
}
