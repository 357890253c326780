#include "core.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "float-mode.h"

#define MAX_LINE_BYTES 4608U

// Reads a file into a new buffer of the module, and returns NULL or what went wrong.
static const char* read_file(PwSandbox* sandbox, int file, uint32_t* buffer) {
  struct stat status;
  if (fstat(file, &status)) return strerror(errno);
  if (!S_ISREG(status.st_mode)) return "it is not a regular file";
  if (status.st_size > PW_MAX_FILE_BYTES) return "it is larger than 512 MiB";

  const size_t size = (size_t)status.st_size;
  *buffer = pw_sandbox_new_buffer(sandbox, NULL, size);
  uint8_t* const bytes = pw_sandbox_bytes(sandbox, *buffer, size);
  for (size_t done = 0; done < size;) {
    const ssize_t count = read(file, bytes + done, size - done);
    if (count == 0) return "it became shorter while it was read";
    if (count < 0 && errno != EINTR) return strerror(errno);
    if (count > 0) done += (size_t)count;
  }
  return NULL;
}

static bool load_file(PwSandbox* sandbox, const PwHost* host, uint32_t index) {
  volatile int file = -1;
  volatile bool survived = false;
  PW_SANDBOX_ENTER(sandbox) {
    char path[MAX_LINE_BYTES];
    if (!pw_sandbox_read_string(sandbox, w2c_pw_filePath(sandbox, index), path, sizeof(path))) return true;
    // Opening a named pipe would otherwise wait for a writer.
    file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    uint32_t buffer = 0;
    const char* const fault = file < 0 ? strerror(errno) : read_file(sandbox, file, &buffer);
    if (fault) pw_host_log(host, false, "Cannot load %s: %s", path, fault);
    w2c_pw_loadFile(sandbox, index, fault ? 0 : buffer);
    w2c_pw_0x5F_collect(sandbox);
    survived = true;
  }
  if (file >= 0) close(file);
  return survived;
}

static bool restore(PwSandbox* sandbox, PwBytes image) {
  PW_SANDBOX_ENTER(sandbox) {
    w2c_pw_create(sandbox);
    w2c_pw_restore(sandbox, pw_sandbox_new_buffer(sandbox, image.data, image.size));
    return true;
  }
  return false;
}

static void* locate(PwSandbox* sandbox, uint32_t address, uint64_t size) {
  void* const found = address % 4 ? NULL : pw_sandbox_bytes(sandbox, address, size);
  if (!found) pw_trap(&sandbox->memory, WASM_RT_TRAP_OOB);
  return found;
}

static PwRegion locate_region(PwSandbox* sandbox, uint32_t address, uint32_t capacity) {
  return (PwRegion){locate(sandbox, address, capacity), capacity};
}

static bool prepare(PwCore* core, const PwHost* host, const PwFormat* format, bool offline) {
  PwSandbox* const sandbox = &core->sandbox;
  PW_SANDBOX_ENTER(sandbox) {
    const char* const program = program_invocation_short_name;
    const uint32_t address = w2c_pw_prepare(sandbox, (float)format->sample_rate, PW_HOST_FRAMES, format->inputs,
                                            format->side_chain, format->outputs, PW_HOST_FORMAT_LV2, offline,
                                            pw_sandbox_new_buffer(sandbox, program, strlen(program)));
    for (uint32_t text = w2c_pw_takeLogLine(sandbox); text; text = w2c_pw_takeLogLine(sandbox)) {
      char line[MAX_LINE_BYTES];
      pw_sandbox_read_string(sandbox, text, line, sizeof(line));
      pw_host_log(host, false, "%s", line);
    }

    // From here on the memory must stay where it is.
    sandbox->memory.max_pages = 0;
    const uint64_t channels = format->inputs + format->side_chain + 2 * format->outputs;
    PwHeader* const header = core->header = locate(sandbox, address, sizeof(PwHeader));
    core->audio = locate(sandbox, header->audio, channels * PW_HOST_FRAMES * sizeof(float));
    core->controls = locate(sandbox, header->controls, PW_PARAMETER_COUNT * sizeof(float));
    core->readings = locate(sandbox, header->readings, PW_PARAMETER_COUNT * sizeof(float));
    core->input = locate_region(sandbox, header->input, header->input_capacity);
    core->output = locate_region(sandbox, header->output, header->output_capacity);
    core->state = locate_region(sandbox, header->state, header->state_capacity);
    core->handover = locate_region(sandbox, header->handover, header->handover_capacity);
    return true;
  }
  return false;
}

PwCore* pw_core_new(const PwHost* host, const PwFormat* format, bool offline, PwBytes image) {
  PwCore* const core = calloc(1, sizeof(PwCore));
  if (!core) return NULL;

  // Tables that are computed here must have the same bits as in a browser, whatever mode the host's thread is in.
  const uint64_t mode = pw_float_mode_enter(false);
  bool alive = pw_sandbox_init(&core->sandbox) && restore(&core->sandbox, image);
  for (uint32_t i = 0; alive && pw_properties[i].id; ++i) {
    if (pw_properties[i].type == PW_TYPE_PATH) alive = load_file(&core->sandbox, host, i);
  }
  alive = alive && prepare(core, host, format, offline);
  pw_float_mode_leave(mode);

  if (!pw_snapshots_init(&core->snapshots, alive ? core->state.capacity : image.size)) {
    pw_core_free(core);
    return NULL;
  }
  atomic_store(&core->dead, !alive);
  if (alive) {
    pw_core_publish(core);
  } else {
    pw_snapshots_publish(&core->snapshots, image);
  }
  return core;
}

void pw_core_free(PwCore* core) {
  pw_snapshots_free(&core->snapshots);
  pw_sandbox_free(&core->sandbox);
  free(core);
}

bool pw_core_process(PwCore* core, uint32_t frames) {
  PW_SANDBOX_ENTER(&core->sandbox) {
    w2c_pw_process(&core->sandbox, frames);
    return true;
  }
  atomic_store(&core->dead, true);
  return false;
}

bool pw_core_publish(PwCore* core) {
  if (core->header->state_revision == core->published_revision) return false;
  core->published_revision = core->header->state_revision;
  pw_snapshots_publish(&core->snapshots, (PwBytes){core->state.data, core->header->state_size});
  return true;
}

void pw_core_take_over(PwCore* core, PwCore* old, bool crossfades) {
  if (pw_core_is_dead(core) || pw_core_is_dead(old)) return;
  PW_SANDBOX_ENTER(&old->sandbox) {
    w2c_pw_handOver(&old->sandbox);
  }
  else {
    atomic_store(&old->dead, true);
    return;
  }
  memcpy(core->handover.data, old->handover.data, pw_min(core->handover.capacity, old->handover.capacity));
  PW_SANDBOX_ENTER(&core->sandbox) {
    w2c_pw_takeOver(&core->sandbox, core->continues_state, crossfades);
    pw_core_publish(core);
    return;
  }
  atomic_store(&core->dead, true);
}
