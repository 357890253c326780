// Turns the host's atoms into the module's events. Nothing in the sequence is trusted but its own size.
#ifndef PW_ATOM_READER_H
#define PW_ATOM_READER_H

#include <lv2/atom/atom.h>

#include "core.h"

typedef struct {
  const PwHost* host;
  const uint8_t* events;
  uint64_t size;
  uint64_t offset;
} PwAtomReader;

// [audio] Without urid:map the port is left alone: lv2apply connects it to a single float.
static inline PwAtomReader pw_atom_reader(const PwHost* host, const LV2_Atom_Sequence* port) {
  const bool is_sequence =
      host->map && port && port->atom.type == host->urids.atom_sequence && port->atom.size > sizeof(port->body);
  return is_sequence ? (PwAtomReader){host, (const uint8_t*)(port + 1), port->atom.size - sizeof(port->body), 0}
                     : (PwAtomReader){0};
}

static inline bool pw_atom_reader_has_more(const PwAtomReader* reader) {
  return reader->offset < reader->size;
}

// [audio] Queues the events of `frames` frames from `start`, and with `is_last` all later ones too. Returns how many
// frames may be processed: fewer than `frames` if the queue filled up.
uint32_t pw_atom_reader_queue(PwAtomReader* reader, PwCore* core, uint32_t start, uint32_t frames, bool is_last);

#endif
