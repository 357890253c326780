#include "atom-writer.h"

#define MIDI_CHANNELS 16U

// Adds an event and returns its body, which is zeroed; or NULL if there is no room.
static void* add(PwAtomWriter* writer, LV2_URID type, uint64_t size) {
  LV2_Atom* const sequence = &writer->sequence->atom;
  const uint64_t total = sizeof(LV2_Atom_Event) + pw_pad8(size);
  if (sequence->size + total > writer->capacity) return NULL;
  LV2_Atom_Event* const event = memset((uint8_t*)(sequence + 1) + sequence->size, 0, total);
  event->time.frames = writer->frame;
  event->body = (LV2_Atom){(uint32_t)size, type};
  sequence->size += (uint32_t)total;
  return event + 1;
}

static bool add_bytes(PwAtomWriter* writer, LV2_URID type, const void* bytes, uint64_t size) {
  void* const body = add(writer, type, size);
  if (body) memcpy(body, bytes, size);
  return body != NULL;
}

typedef struct {
  LV2_Atom_Object_Body object;
  LV2_Atom_Property_Body property;
  LV2_URID key;
  uint32_t padding;
  LV2_Atom_Property_Body value;
} PwPatchSet;

static bool add_patch_set(PwAtomWriter* writer, const PwEvent* event) {
  // The editor's size follows the author's properties, and is nothing to the host.
  if (event->index + 1 > PW_PROPERTY_COUNT || event->size < 4) return true;
  const PwUrids* const urids = &writer->host->urids;
  const PwType type = pw_properties[event->index].type;
  const uint32_t size = event->size - 4;
  const uint32_t atom_size = size + pw_is_text(type);
  PwPatchSet* const set = add(writer, urids->atom_object, sizeof(PwPatchSet) + pw_pad8(atom_size));
  if (!set) return false;
  *set = (PwPatchSet){{0, urids->patch_set},
                      {urids->patch_property, 0, {sizeof(LV2_URID), urids->atom_urid}},
                      urids->properties[event->index],
                      0,
                      {urids->patch_value, 0, {atom_size, urids->types[type]}}};
  memcpy(set + 1, (const uint8_t*)(event + 1) + 4, size);
  return true;
}

// Writes all that an event becomes, or nothing.
static bool add_event(PwAtomWriter* writer, const PwEvent* event, bool is_watched) {
  const PwUrids* const urids = &writer->host->urids;
  if (event->kind == PW_EVENT_MIDI) return add_bytes(writer, urids->midi_event, event + 1, event->size);
  const uint32_t size_before = writer->sequence->atom.size;
  const bool fits = (event->kind != PW_EVENT_PROPERTY || add_patch_set(writer, event)) &&
                    (!is_watched || add_bytes(writer, urids->events, event, sizeof(*event) + pw_pad4(event->size)));
  if (!fits) writer->sequence->atom.size = size_before;
  return fits || event->kind == PW_EVENT_FEED;
}

void pw_atom_writer_take(PwAtomWriter* writer, PwCore* core, uint32_t start) {
  const uint32_t size = pw_min(core->header->output_size, core->output.capacity);
  core->header->output_taken = size;
  for (uint64_t at = 0; writer->sequence && at + sizeof(PwEvent) <= size;) {
    const PwEvent* const event = (const PwEvent*)(core->output.data + at);
    const uint64_t next = at + sizeof(*event) + pw_pad4(event->size);
    if (next > size) break;
    const uint32_t frame = pw_min(start + pw_min(event->frame, PW_HOST_FRAMES), writer->last_frame);
    if (frame > writer->frame) writer->frame = frame;

    // Waiting will not help what an empty buffer cannot hold. A short MIDI message waits all the same, because the
    // buffer of Ardour's trial run holds nothing.
    const bool could_fit_later = writer->sequence->atom.size > sizeof(LV2_Atom_Sequence_Body) || event->size <= 3;
    if (!add_event(writer, event, core->header->watched) && could_fit_later) {
      core->header->output_taken = (uint32_t)at;
      break;
    }
    at = next;
  }
}

bool pw_atom_writer_state_changed(PwAtomWriter* writer) {
  const PwUrids* const urids = &writer->host->urids;
  const LV2_Atom_Object_Body object = {0, urids->state_changed};
  return !writer->sequence || add_bytes(writer, urids->atom_object, &object, sizeof(object));
}

bool pw_atom_writer_all_notes_off(PwAtomWriter* writer) {
  bool fits = true;
  for (uint8_t channel = 0; writer->sequence && fits && channel < MIDI_CHANNELS; ++channel) {
    const uint8_t pedal_up[] = {0xB0 | channel, 64, 0};
    const uint8_t notes_off[] = {0xB0 | channel, 123, 0};
    const LV2_URID midi = writer->host->urids.midi_event;
    fits = add_bytes(writer, midi, pedal_up, 3) && add_bytes(writer, midi, notes_off, 3);
  }
  return fits;
}
