// LV2 atoms as bytes, written independently of the shim.
export const ATOM = "http://lv2plug.in/ns/ext/atom#";
export const PATCH = "http://lv2plug.in/ns/ext/patch#";
export const TIME = "http://lv2plug.in/ns/ext/time#";
export const MIDI_EVENT = "http://lv2plug.in/ns/ext/midi#MidiEvent";
export const STATE_CHANGED = "http://lv2plug.in/ns/ext/state#StateChanged";

export interface Atom {
  type: string;
  body: Buffer;
}

const typed = (name, array): Atom => ({ type: ATOM + name, body: Buffer.from(array.buffer) });
export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
export const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);

export const atom = {
  int: (value) => typed("Int", Int32Array.of(value)),
  long: (value) => typed("Long", BigInt64Array.of(BigInt(value))),
  float: (value) => typed("Float", Float32Array.of(value)),
  double: (value) => typed("Double", Float64Array.of(value)),
  bool: (value) => typed("Bool", Int32Array.of(Number(value))),
  string: (text): Atom => ({ type: `${ATOM}String`, body: Buffer.from(`${text}\0`) }),
  path: (text): Atom => ({ type: `${ATOM}Path`, body: Buffer.from(`${text}\0`) }),
  chunk: (bytes): Atom => ({ type: `${ATOM}Chunk`, body: Buffer.from(bytes) }),
  midi: (bytes): Atom => ({ type: MIDI_EVENT, body: Buffer.from(bytes) }),
};

/** `map` gives a URI's number. */
export function objectAtom(map, kind: string, properties: Record<string, Atom>, type = `${ATOM}Object`): Atom {
  const parts = Object.entries(properties).map(([key, value]) =>
    padded(Buffer.concat([words(map(key), 0, value.body.length, map(value.type)), value.body])),
  );
  return { type, body: Buffer.concat([words(0, map(kind)), ...parts]) };
}

export function readObject(unmap, body: Buffer) {
  const properties: Record<string, Atom> = {};
  for (let at = 8; at < body.length;) {
    const size = body.readUInt32LE(at + 8);
    properties[unmap(body.readUInt32LE(at))] = {
      type: unmap(body.readUInt32LE(at + 12)),
      body: body.subarray(at + 16, at + 16 + size),
    };
    at += 16 + ((size + 7) & ~7);
  }
  return { kind: unmap(body.readUInt32LE(4)), properties };
}
