// The LV2 host of `plugwright validate`: `player BINARY`. It follows the commands on standard input, which
// host-bridge/build/validate/native-player.ts writes, and answers on standard output.
//
// A command is three 32-bit words (its kind, an argument, a size), then that many bytes.
#include <dlfcn.h>
#include <fenv.h>
#include <lv2/atom/atom.h>
#include <lv2/core/lv2.h>
#include <lv2/state/state.h>
#include <lv2/urid/urid.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_URIS 16384U
#define MAX_PORTS 8192U

typedef enum {
  PW_MAP,        // Gives the URI in the bytes the next number, from 1
  PW_OPEN,       // Instantiates the first plugin, at the rate in the argument
  PW_WRITE,      // Fills a port with the bytes. The first write connects it, and sets its capacity
  PW_ENTRY,      // Keeps the bytes, an atom, as the saved value of the key in the argument
  PW_START,      // Restores the entries, and activates
  PW_RUN,        // Runs for the frames in the argument
  PW_READ,       // Answers with a port's whole buffer
  PW_UNDERFLOW,  // Answers with a word: whether a result was too small for a normal float since it last asked
} PwCommandKind;

typedef struct {
  uint32_t kind;
  uint32_t argument;
  uint32_t size;
} PwCommand;

typedef struct {
  void* data;
  uint32_t size;
} PwPortBuffer;

typedef struct {
  const LV2_Descriptor* descriptor;
  LV2_Handle instance;
  LV2_URID_Map map;
  LV2_Feature map_feature;
  const LV2_Feature* features[2];
  char* uris[MAX_URIS];
  uint32_t uri_count;
  LV2_Atom* entries[MAX_URIS + 1];
  PwPortBuffer ports[MAX_PORTS];
} PwPlayer;

static void require(int condition, const char* problem) {
  if (condition) return;
  (void)fprintf(stderr, "%s\n", problem);
  exit(1);
}

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri) {
  PwPlayer* const player = handle;
  for (uint32_t i = 0; i < player->uri_count; ++i) {
    if (!strcmp(player->uris[i], uri)) return i + 1;
  }
  require(player->uri_count < MAX_URIS, "too many URIs");
  player->uris[player->uri_count] = strdup(uri);
  return ++player->uri_count;
}

static const void* retrieve(LV2_State_Handle handle, uint32_t key, size_t* size, uint32_t* type, uint32_t* flags) {
  const LV2_Atom* const entry = key <= MAX_URIS ? ((PwPlayer*)handle)->entries[key] : NULL;
  if (!entry) return NULL;
  *size = entry->size;
  *type = entry->type;
  *flags = LV2_STATE_IS_POD;
  return entry + 1;
}

static void* copy_of(const void* bytes, uint32_t size) {
  void* const copy = malloc(size + 1);
  require(copy != NULL, "out of memory");
  return memcpy(copy, bytes, size);
}

static void write_port(PwPlayer* player, uint32_t index, const void* bytes, uint32_t size) {
  require(index < MAX_PORTS, "no such port");
  PwPortBuffer* const port = &player->ports[index];
  if (!port->data) {
    *port = (PwPortBuffer){copy_of(bytes, size), size};
    player->descriptor->connect_port(player->instance, index, port->data);
  }
  require(size <= port->size, "a port overflows");
  memcpy(port->data, bytes, size);
}

static void start(PwPlayer* player) {
  const LV2_State_Interface* const state = player->descriptor->extension_data(LV2_STATE__interface);
  require(state->restore(player->instance, retrieve, player, 0, player->features) == LV2_STATE_SUCCESS,
          "it does not restore its state");
  player->descriptor->activate(player->instance);
}

static void answer(const void* bytes, size_t size) {
  require(fwrite(bytes, 1, size, stdout) == size, "cannot answer");
}

static void follow(PwPlayer* player, PwCommand command, const char* bytes) {
  switch ((PwCommandKind)command.kind) {
    case PW_MAP:
      map_uri(player, bytes);
      break;
    case PW_OPEN:
      player->instance = player->descriptor->instantiate(player->descriptor, command.argument, "", player->features);
      require(player->instance != NULL, "it does not instantiate");
      break;
    case PW_WRITE:
      write_port(player, command.argument, bytes, command.size);
      break;
    case PW_ENTRY:
      require(command.argument <= MAX_URIS, "no such key");
      player->entries[command.argument] = copy_of(bytes, command.size);
      break;
    case PW_START:
      start(player);
      break;
    case PW_RUN:
      player->descriptor->run(player->instance, command.argument);
      break;
    case PW_READ:
      require(command.argument < MAX_PORTS, "no such port");
      answer(player->ports[command.argument].data, player->ports[command.argument].size);
      break;
    case PW_UNDERFLOW:
      answer(&(int32_t){fetestexcept(FE_UNDERFLOW)}, sizeof(int32_t));
      feclearexcept(FE_UNDERFLOW);
      break;
  }
}

int main(int argc, char** argv) {
  static PwPlayer player;
  require(argc == 2, "usage: player BINARY");
  void* const library = dlopen(argv[1], RTLD_NOW);
  if (!library) require(0, dlerror());
  const LV2_Descriptor_Function entry = (LV2_Descriptor_Function)dlsym(library, "lv2_descriptor");
  require(entry != NULL, "it has no lv2_descriptor");
  player.descriptor = entry(0);
  player.map = (LV2_URID_Map){&player, map_uri};
  player.map_feature = (LV2_Feature){LV2_URID__map, &player.map};
  player.features[0] = &player.map_feature;

  for (PwCommand command; fread(&command, sizeof(command), 1, stdin) == 1;) {
    char* const bytes = calloc((size_t)command.size + 1, 1);
    require(bytes && fread(bytes, 1, command.size, stdin) == command.size, "a command is cut short");
    follow(&player, command, bytes);
    free(bytes);
  }
  return 0;
}
