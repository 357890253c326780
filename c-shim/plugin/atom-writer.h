// Turns the module's events into the host's atoms.
#ifndef PW_ATOM_WRITER_H
#define PW_ATOM_WRITER_H

#include <lv2/atom/atom.h>

#include "core.h"

typedef struct {
  const PwHost* host;
  LV2_Atom_Sequence* sequence;  // NULL if the host takes no events
  uint32_t capacity;            // Of the sequence's body
  uint32_t frame;               // Events never go back in time
  uint32_t last_frame;
} PwAtomWriter;

// [audio] Starts an empty sequence for a run of `frames`. Without urid:map the port is left alone.
static inline PwAtomWriter pw_atom_writer(const PwHost* host, LV2_Atom_Sequence* port, uint32_t frames) {
  if (!host->map || !port || port->atom.size < sizeof(port->body)) return (PwAtomWriter){host, NULL, 0, 0, 0};
  // The size is the room, whatever the type. Hosts disagree on whether it includes the header, so assume that it does.
  const PwAtomWriter writer = {host, port, port->atom.size - (uint32_t)sizeof(LV2_Atom), 0, frames ? frames - 1 : 0};
  *port = (LV2_Atom_Sequence){{sizeof(port->body), host->urids.atom_sequence}, {0, 0}};
  return writer;
}

// [audio] Writes the events of the core's last process, whose frame 0 was `start`. What finds no room stays queued.
void pw_atom_writer_take(PwAtomWriter* writer, PwCore* core, uint32_t start);

// [audio] Each returns false if there was no room.
bool pw_atom_writer_state_changed(PwAtomWriter* writer);
bool pw_atom_writer_all_notes_off(PwAtomWriter* writer);

#endif
