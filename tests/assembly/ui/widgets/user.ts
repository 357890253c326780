import { join } from "node:path";
import { buildEditorModule } from "../../../../host-bridge/build/editor.js";
import { openPlugin } from "../../../../host-bridge/build/load.js";
import { readProject } from "../../../../host-bridge/build/project.js";
import { sdkRoot } from "../../../../host-bridge/build/sdk.js";
import { EditorInstance } from "../../../../host-bridge/runtime/editor.js";

const KINDS = { midi: 2, property: 4, feed: 6 };

/** A project's editor, with one more preset for each of `presets`. */
export async function buildEditor(folder, presets = {}) {
  const path = join(sdkRoot, folder);
  const { info } = await openPlugin(path);
  const more = Object.entries(presets).map(([name, parameters]) => ({ name, parameters, properties: {} }));
  const { wasm } = await buildEditorModule(await readProject(path), { ...info, presets: [...info.presets, ...more] });
  return { info, wasm, module: new WebAssembly.Module(wasm) };
}

export const areaOf = (rects) =>
  rects.reduce((sum, { left, top, right, bottom }) => sum + (right - left) * (bottom - top), 0);

/** Works an open editor with mouse and keys, and plays its host. */
export class User {
  /** What the host has heard, such as "begin drive", "set drive" and "end drive". */
  heard = [];
  values = {};
  midi = [];
  paths = [];
  time = 0;

  constructor({ info, module }, scale = 1) {
    this.ids = info.parameters.map(({ id }) => id);
    const note = (what) => (index) => this.heard.push(`${what} ${this.ids[index]}`);
    const host = {
      beginGesture: note("begin"),
      endGesture: note("end"),
      setParam: (index, value) => [note("set")(index), (this.values[this.ids[index]] = value)],
      chooseFile: (index) => this.heard.push(`choose ${info.properties[index].id}`),
      sendEvents: (bytes) => {
        const record = Buffer.from(bytes);
        const payload = record.subarray(12, 12 + record.readInt32LE(8));
        if (record[4] === KINDS.midi) this.midi.push([...payload]);
        if (record[4] === KINDS.property && record[6] === 0) this.paths.push(payload.subarray(4).toString());
      },
    };
    this.editor = new EditorInstance(module, host, scale);
    this.frame();
  }

  /** Lets time pass, a frame at a time, and gives what was painted. */
  frame(count = 1) {
    return Array.from({ length: count }, () => this.editor.frame((this.time += 1 / 60))).flat();
  }

  hostSets(values) {
    for (const [id, value] of Object.entries(values)) this.editor.setParam(this.ids.indexOf(id), value);
  }

  dspSends(kind, payload) {
    const record = Buffer.alloc(12 + ((payload.byteLength + 3) & ~3));
    record[4] = KINDS[kind];
    record.writeInt32LE(payload.byteLength, 8);
    record.set(new Uint8Array(payload.buffer, payload.byteOffset, payload.byteLength), 12);
    this.editor.receive(record);
  }

  /** Presses each key in turn. "Shift+" may come before one. */
  press(...keys) {
    for (const key of keys) {
      const modifiers = { shiftKey: key.startsWith("Shift+") };
      this.editor.keyDown(key.replace("Shift+", ""), modifiers);
      this.editor.keyUp(key.replace("Shift+", ""), modifiers);
    }
  }

  /** Gives the nth Tab stop the focus, and finds its place from what that repaints. */
  tabTo(stop) {
    this.editor.blur();
    this.press(...Array(stop).fill("Tab"));
    this.frame();
    this.editor.blur();
    const [place] = this.frame();
    this.press(...Array(stop).fill("Tab"));
    this.frame();
    return { ...place, x: (place.left + place.right) / 2, y: (place.top + place.bottom) / 2 };
  }

  /** A press that is too late to be part of a double click. */
  down(x, y, modifiers) {
    this.editor.mouseMove(x, y);
    this.editor.mouseDown(x, y, 0, (this.time += 1), modifiers);
  }

  drag(x, y, dx, dy, modifiers) {
    this.down(x, y, modifiers);
    for (const part of [0.5, 1]) this.editor.mouseMove(x + dx * part, y + dy * part, modifiers);
    this.editor.mouseUp(x + dx, y + dy, modifiers);
  }

  click(x, y) {
    this.down(x, y);
    this.editor.mouseUp(x, y);
  }

  doubleClick(x, y) {
    this.click(x, y);
    this.editor.mouseDown(x, y, 0, this.time + 0.1);
    this.editor.mouseUp(x, y);
  }
}
