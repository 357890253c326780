// Opens the editor of the "boxes" fixture, and speaks its command language.
import { join } from "node:path";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { EventKind } from "../../../host-bridge/runtime/abi.js";
import { EditorInstance } from "../../../host-bridge/runtime/editor.js";

export const boxesFolder = join(sdkRoot, "tests/fixtures/boxes");
export const plugin = await openPlugin(boxesFolder, { editor: true });
export const editorModule = new WebAssembly.Module(plugin.editorBytes);

export const KIND = { none: 0, raw: 1, maps: 2, both: 3, bufferedMaps: 4, bufferedRaw: 5 };
export const CLICK = { unhandled: 0, handled: 1, withoutFocus: 2, drag: 3 };
export const PROPERTY = { command: 0, log: 1, count: 2, text: 3, size: 4 };

/** The DSP's report of a property. */
export function report(index, type, value) {
  const bytes = Buffer.from(value);
  const record = Buffer.alloc(16 + ((bytes.length + 3) & ~3));
  record.writeUInt16LE(EventKind.Property, 4);
  record.writeUInt16LE(index, 6);
  record.writeUInt32LE(4 + bytes.length, 8);
  record.writeUInt16LE(type, 12);
  bytes.copy(record, 16);
  return record;
}

export const reportText = (index, text, type = 4) => report(index, type, text);

/** An editor whose host keeps what it is asked: `calls` has gestures, values and sizes, and `events` the records. */
export function openBoxes(scale = 1, host = {}) {
  const calls = [];
  const events = [];
  const editor = new EditorInstance(
    editorModule,
    {
      beginGesture: (index) => calls.push(`begin ${index}`),
      setParam: (index, value) => calls.push(`set ${index} ${value}`),
      endGesture: (index) => calls.push(`end ${index}`),
      resize: ({ width, height }) => calls.push(`resize ${width} ${height}`),
      sendEvents(bytes) {
        const record = Buffer.from(bytes);
        const payload = record.subarray(12, 12 + record.readUInt32LE(8));
        events.push({ kind: record.readUInt16LE(4), index: record.readUInt16LE(6), payload });
      },
      ...host,
    },
    scale,
  );
  let serial = 0;
  const run = (...commands) => {
    for (const command of commands) editor.receive(reportText(PROPERTY.command, `${serial++} ${command}`));
  };
  /** The texts that the editor has set a property to. */
  const sent = (index) =>
    events
      .filter((event) => event.kind === EventKind.Property && event.index === index)
      .map(({ payload }) => payload.subarray(4).toString());
  /** What the traced elements have done since the last call. */
  const journal = () => {
    run(`journal n${serial}`);
    return sent(PROPERTY.log).at(-1).split(",").slice(1).filter(Boolean);
  };
  /** Adds a traced element to the root. */
  const add = (id, kind, place, ...more) =>
    run(
      `make ${id} ${kind}`,
      `move ${id} ${place}`,
      ...more.map((text) => text.replace(/^\w+/, `$& ${id}`)),
      `trace ${id}`,
    );
  return { editor, calls, events, run, sent, journal, add };
}

export function samePixels(a, b) {
  return Buffer.from(a.buffer, a.byteOffset, a.length).equals(Buffer.from(b.buffer, b.byteOffset, b.length));
}
