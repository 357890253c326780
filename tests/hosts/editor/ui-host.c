// A host for the editor of the "boxes" fixture. It plays the plugin on a thread, and takes commands from standard
// input. It prints what editors ask of it, and "ok" after each command. Usage: ui-host PLUGIN_SO EDITOR_SO URI
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <lv2/atom/atom.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SLOTS = 3, FRAMES = 64, MAX_URIS = 64, VOLUME_PORT = 9 };

typedef struct {
  void* library;
  const LV2UI_Descriptor* descriptor;
  LV2UI_Handle handle;
  Window parent;
} Slot;

typedef struct {
  char** arguments;
  Display* display;
  Slot slots[SLOTS];
  char* uris[MAX_URIS];
  atomic_long good_blocks;
  atomic_long bad_blocks;
  atomic_bool done;
} Host;

static LV2_URID map_uri(void* handle, const char* uri) {
  Host* const host = handle;
  LV2_URID id = 1;
  while (host->uris[id] && strcmp(host->uris[id], uri) != 0) ++id;
  if (!host->uris[id]) host->uris[id] = strdup(uri);
  return id;
}

static void on_write(void* handle, uint32_t port, uint32_t size, uint32_t protocol, const void* buffer) {
  (void)handle;
  if (protocol == 0) {
    printf("write %u %g\n", port, (double)*(const float*)buffer);
    return;
  }
  printf("records %u ", port);
  for (uint32_t i = sizeof(LV2_Atom); i < size; ++i) printf("%02x", ((const uint8_t*)buffer)[i]);
  printf("\n");
}

static void on_touch(void* handle, uint32_t port, bool grabbed) {
  (void)handle;
  printf("touch %u %d\n", port, grabbed);
}

static int on_resize(void* handle, int width, int height) {
  (void)handle;
  printf("resize %d %d\n", width, height);
  return 0;
}

static LV2UI_Request_Value_Status on_request(void* handle, LV2_URID key, LV2_URID type,
                                             const LV2_Feature* const* more) {
  (void)type;
  (void)more;
  printf("request %s\n", ((Host*)handle)->uris[key]);
  return LV2UI_REQUEST_VALUE_SUCCESS;
}

static void* play(void* handle) {
  Host* const host = handle;
  void* const library = dlopen(host->arguments[1], RTLD_NOW);
  const LV2_Descriptor* const plugin = ((LV2_Descriptor_Function)dlsym(library, "lv2_descriptor"))(0);
  LV2_Handle instance = plugin->instantiate(plugin, 48000, "", (const LV2_Feature*[]){NULL});
  float audio[4][FRAMES] = {{1}};
  float volume = 25;
  for (uint32_t port = 0; port < 4; ++port) plugin->connect_port(instance, port, audio[port]);
  plugin->connect_port(instance, VOLUME_PORT, &volume);
  plugin->activate(instance);
  for (; !host->done; usleep(1000)) {
    plugin->run(instance, FRAMES);
    ++*(audio[2][0] == 0.25F ? &host->good_blocks : &host->bad_blocks);
  }
  plugin->cleanup(instance);
  return NULL;
}

// A scale of 0 gives no option. `kind` is "full", "plain" for no file dialog, or "bare" for no feature at all.
static void open_editor(Host* host, Slot* slot, const char* kind, float scale) {
  static LV2_URID_Map map;
  static LV2UI_Touch touch = {NULL, on_touch};
  static LV2UI_Resize resize = {NULL, on_resize};
  static LV2UI_Request_Value request;
  map = (LV2_URID_Map){host, map_uri};
  request = (LV2UI_Request_Value){host, on_request};
  slot->parent = XCreateSimpleWindow(host->display, DefaultRootWindow(host->display), 0, 0, 900, 700, 0, 0, 0);
  XMapWindow(host->display, slot->parent);
  XSync(host->display, False);

  const LV2_URID key = scale > 0 ? map_uri(host, LV2_UI__scaleFactor) : 0;
  LV2_Options_Option options[] = {{LV2_OPTIONS_INSTANCE, 0, key, 4, map_uri(host, LV2_ATOM__Float), &scale}, {0}};
  const LV2_Feature* features[] = {
      &(LV2_Feature){LV2_URID__map, &map},
      &(LV2_Feature){LV2_UI__parent, (void*)slot->parent},  // NOLINT(performance-no-int-to-ptr): as LV2 has it
      &(LV2_Feature){LV2_UI__touch, &touch},
      &(LV2_Feature){LV2_UI__resize, &resize},
      &(LV2_Feature){LV2_OPTIONS__options, options},
      &(LV2_Feature){LV2_UI__requestValue, strcmp(kind, "full") == 0 ? &request : NULL},
      NULL,
  };
  if (strcmp(kind, "bare") == 0) features[0] = NULL;
  slot->library = dlopen(host->arguments[2], RTLD_NOW);
  slot->descriptor = ((LV2UI_DescriptorFunction)dlsym(slot->library, "lv2ui_descriptor"))(0);
  LV2UI_Widget widget = NULL;
  slot->handle =
      slot->descriptor->instantiate(slot->descriptor, host->arguments[3], "", on_write, host, &widget, features);
  printf("window %lu %lu\n", (unsigned long)widget, slot->parent);
}

static void obey(Host* host, const char* verb, Slot* slot, const char* word, float number) {
  const LV2UI_Descriptor* const ui = slot->descriptor;
  if (strcmp(verb, "open") == 0) {
    open_editor(host, slot, word, number);
  } else if (strcmp(verb, "idle") == 0) {
    if (((const LV2UI_Idle_Interface*)ui->extension_data(LV2_UI__idleInterface))->idle(slot->handle)) puts("closed");
  } else if (strcmp(verb, "show") == 0) {
    ((const LV2UI_Show_Interface*)ui->extension_data(LV2_UI__showInterface))->show(slot->handle);
  } else if (strcmp(verb, "port") == 0) {
    ui->port_event(slot->handle, (uint32_t)strtol(word, NULL, 10), sizeof(number), 0, &number);
  } else if (strcmp(verb, "orphan") == 0) {
    XDestroyWindow(host->display, slot->parent);
    slot->parent = None;
  } else if (strcmp(verb, "close") == 0) {
    ui->cleanup(slot->handle);
    dlclose(slot->library);
    if (slot->parent) XDestroyWindow(host->display, slot->parent);
  } else if (strcmp(verb, "audio") == 0) {
    usleep(20000);
    printf("audio %d %ld\n", atomic_exchange(&host->good_blocks, 0) > 0, host->bad_blocks);
  }
}

int main(int count, char** arguments) {
  static Host host;
  host.arguments = arguments;
  host.display = XOpenDisplay(NULL);
  pthread_t audio = 0;
  if (count != 4 || !host.display || pthread_create(&audio, NULL, play, &host)) return 1;
  for (char line[256]; fgets(line, sizeof(line), stdin);) {
    const char* const verb = strtok(line, " \n");
    const char* words[3];
    for (int i = 0; i < 3; ++i) words[i] = strtok(NULL, " \n") ?: "0";
    obey(&host, verb, &host.slots[strtoul(words[0], NULL, 10) % SLOTS], words[1], strtof(words[2], NULL));
    XSync(host.display, False);
    puts("ok");
    (void)fflush(stdout);
  }
  host.done = true;
  return pthread_join(audio, NULL);
}
