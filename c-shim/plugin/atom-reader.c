#include "atom-reader.h"

#include <math.h>

// The core's input queue while it is filled.
typedef struct {
  PwRegion region;
  uint32_t size;
  uint32_t frame;
  bool is_full;
} PwQueue;

// Adds a record and returns its payload, or NULL if there is no room.
static uint8_t* append(PwQueue* queue, uint16_t kind, uint32_t index, uint32_t size) {
  const uint64_t total = sizeof(PwEvent) + pw_pad4(size);
  if (total > queue->region.capacity - queue->size) {
    queue->is_full = true;
    return NULL;
  }
  const PwEvent event = {queue->frame, kind, (uint16_t)index, size};
  uint8_t* const record = memcpy(queue->region.data + queue->size, &event, sizeof(event));
  queue->size += (uint32_t)total;
  return record + sizeof(event);
}

static void append_bytes(PwQueue* queue, uint16_t kind, uint32_t index, const void* bytes, uint32_t size) {
  uint8_t* const payload = append(queue, kind, index, size);
  if (payload) memcpy(payload, bytes, size);
}

// The value of an object's property, or NULL.
static const LV2_Atom* find(const LV2_Atom* object, LV2_URID key) {
  const uint8_t* const body = (const uint8_t*)(object + 1);
  for (uint64_t at = sizeof(LV2_Atom_Object_Body); at + sizeof(LV2_Atom_Property_Body) <= object->size;) {
    const LV2_Atom_Property_Body* const property = (const LV2_Atom_Property_Body*)(body + at);
    at += sizeof(*property) + property->value.size;
    if (at > object->size) break;
    if (property->key == key) return &property->value;
    at = pw_pad8(at);
  }
  return NULL;
}

// Hosts differ in the types that they give to the fields of a position.
static double number(const PwUrids* urids, const LV2_Atom* atom) {
  if (atom && atom->size == 4 && atom->type == urids->types[PW_TYPE_INT]) return ((const LV2_Atom_Int*)atom)->body;
  if (atom && atom->size == 4 && atom->type == urids->types[PW_TYPE_FLOAT]) return ((const LV2_Atom_Float*)atom)->body;
  if (atom && atom->size == 8 && atom->type == urids->atom_long) return (double)((const LV2_Atom_Long*)atom)->body;
  if (atom && atom->size == 8 && atom->type == urids->atom_double) return ((const LV2_Atom_Double*)atom)->body;
  return NAN;
}

static void queue_position(PwQueue* queue, const PwUrids* urids, const LV2_Atom* object) {
  double fields[PW_TRANSPORT_FIELDS];
  for (size_t i = 0; i < PW_TRANSPORT_FIELDS; ++i) fields[i] = number(urids, find(object, urids->transport[i]));
  append_bytes(queue, PW_EVENT_TRANSPORT, 0, fields, sizeof(fields));
}

// Takes a patch:Get or a patch:Set.
static void queue_patch(PwQueue* queue, const PwHost* host, const LV2_Atom* object, bool is_get) {
  const LV2_Atom* const key = find(object, host->urids.patch_property);
  if (!key && is_get) append(queue, PW_EVENT_PROPERTY_REQUEST, PW_ALL_PROPERTIES, 0);
  if (!key || key->type != host->urids.atom_urid || key->size != sizeof(LV2_URID)) return;
  uint32_t index = 0;
  while (pw_properties[index].id && host->urids.properties[index] != ((const LV2_Atom_URID*)key)->body) ++index;
  if (!pw_properties[index].id) return;

  const LV2_Atom* const value = find(object, host->urids.patch_value);
  if (is_get) append(queue, PW_EVENT_PROPERTY_REQUEST, index, 0);
  if (is_get || !value) return;
  uint32_t size = value->size;
  const uint32_t type = pw_host_value_type(host, value->type, value + 1, &size);
  uint8_t* const payload = append(queue, PW_EVENT_PROPERTY, index, (uint32_t)sizeof(type) + size);
  if (!payload) return;
  memcpy(payload, &type, sizeof(type));
  memcpy(payload + sizeof(type), value + 1, size);
}

// An editor's records keep all but their frame.
static void queue_records(PwQueue* queue, const LV2_Atom* atom) {
  const uint8_t* const body = (const uint8_t*)(atom + 1);
  for (uint64_t at = 0; at + sizeof(PwEvent) <= atom->size;) {
    const PwEvent* const event = (const PwEvent*)(body + at);
    if (at + sizeof(*event) + event->size > atom->size) break;
    append_bytes(queue, event->kind, event->index, event + 1, event->size);
    at += sizeof(*event) + pw_pad4(event->size);
  }
}

static void queue_atom(PwQueue* queue, const PwHost* host, const LV2_Atom* atom) {
  const PwUrids* const urids = &host->urids;
  if (atom->type == urids->midi_event) {
    // The module counts an empty message as dropped.
    const bool could_fit = sizeof(PwEvent) + pw_pad4(atom->size) <= queue->region.capacity;
    append_bytes(queue, PW_EVENT_MIDI, 0, atom + 1, could_fit ? atom->size : 0);
  } else if (atom->type == urids->events) {
    queue_records(queue, atom);
  } else if ((atom->type == urids->atom_object || atom->type == urids->atom_blank) &&
             atom->size >= sizeof(LV2_Atom_Object_Body)) {
    // Carla still sends atom:Blank.
    const LV2_URID kind = ((const LV2_Atom_Object*)atom)->body.otype;
    if (kind == urids->time_position) queue_position(queue, urids, atom);
    if (kind == urids->patch_get || kind == urids->patch_set) queue_patch(queue, host, atom, kind == urids->patch_get);
  }
}

uint32_t pw_atom_reader_queue(PwAtomReader* reader, PwCore* core, uint32_t start, uint32_t frames, bool is_last) {
  PwQueue queue = {core->input, 0, 0, false};
  while (pw_atom_reader_has_more(reader)) {
    const uint64_t room = reader->size - reader->offset;
    const LV2_Atom_Event* const event = (const LV2_Atom_Event*)(reader->events + reader->offset);
    if (room < sizeof(*event) || room - sizeof(*event) < event->body.size) {
      reader->offset = reader->size;
      break;
    }
    const uint64_t frame = event->time.frames > (int64_t)start ? (uint64_t)event->time.frames - start : 0;
    if (frame >= frames && !is_last) break;
    if (frame > queue.frame) queue.frame = frame < frames ? (uint32_t)frame : frames;

    const uint32_t size_before = queue.size;
    queue.is_full = false;
    queue_atom(&queue, reader->host, &event->body);
    // An atom that an empty queue cannot hold is passed over. Any other gets its turn in the next call.
    if (queue.is_full && size_before > 0) {
      core->header->input_size = size_before;
      return queue.frame;
    }
    reader->offset += sizeof(*event) + pw_pad8(event->body.size);
  }
  core->header->input_size = queue.size;
  return frames;
}
