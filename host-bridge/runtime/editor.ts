import type { EditorHost, EditorImage, EditorImageKind, EditorStatus, Modifiers, PixelRect } from "./editor-types.js";
import { PlugwrightError } from "./errors.js";
import { type Instance, instantiate } from "./instantiate.js";
import { explainTrap } from "./traps.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

export type * from "./editor-types.js";

/** docs/editor-abi.md describes these. */
interface EditorExports {
  editorSetScale(scale: number): void;
  editorOpen(): void;
  editorResize(width: number, height: number): void;
  editorStatus(): number;
  editorInput(kind: number, code: number, modifiers: number, ...position: number[]): number;
  editorSetParam(index: number, value: number): void;
  editorReceive(records: number): void;
  editorBrowse(index: number): void;
  editorShowFolder(listing: number): void;
  editorFrame(seconds: number, isShown: number): number;
  editorRect(index: number, relit: number): number;
  editorImage(kind: number, level: number): number;
  editorNextRequest(): number;
  editorClose(): void;
}

const INPUT = { move: 0, press: 1, release: 2, leave: 3, wheel: 4, keyDown: 5, keyUp: 6, blur: 7, cancel: 8 };
const REQUEST = { begin: 1, set: 2, end: 3, events: 4, resize: 5, chooseFile: 6, listFolder: 7 };
export const IMAGES: EditorImageKind[] = ["frame", "lit", "diffuse", "depth", "material"];
const CURSORS = ["default", "pointer", "text", "crosshair", "move", "ew-resize", "ns-resize", "nwse-resize", "none"];
const NAVIGATION_KEYS = ["ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown", "PageUp", "PageDown", "Home", "End"];
const KEYS = new Map([
  ...Object.entries({ Backspace: 8, Tab: 9, Enter: 13, Escape: 27, Delete: 127 }),
  ...NAVIGATION_KEYS.map((name, i): [string, number] => [name, 0x110000 + i]),
]);

function keyCode(key: string): number {
  return KEYS.get(key) ?? ([...key].length === 1 ? (key.codePointAt(0) ?? 0) : 0);
}

/**
 * An open editor. Coordinates are in pixels. Each method calls the host's functions before it returns. A trap ends the
 * open gestures and throws a `TrapError`, as does every later call but `close`.
 */
export class EditorInstance {
  private readonly instance: Instance<EditorExports>;
  private readonly held = new Set<number>();
  private stopped: unknown;

  /** `scale` is the screen's pixels per logical unit, from 0.5 to 4. */
  constructor(
    private readonly module: WebAssembly.Module,
    private readonly host: EditorHost = {},
    scale = 1,
  ) {
    this.instance = instantiate<EditorExports>(module);
    this.call((exports) => {
      exports.editorSetScale(scale);
      exports.editorOpen();
    });
  }

  get status(): EditorStatus {
    const words = this.words(
      this.enter((exports) => exports.editorStatus()),
      9,
    );
    const [width, height, minWidth, minHeight, maxWidth, maxHeight, keepsAspect, cursor, hasFocus] = words;
    return {
      ...{ width, height, minWidth, minHeight, maxWidth, maxHeight },
      keepsAspect: keepsAspect !== 0,
      cursor: CURSORS[cursor] ?? CURSORS[0],
      hasFocus: hasFocus !== 0,
    };
  }

  /** The size of the editor's linear memory. */
  get memoryBytes(): number {
    return this.instance.memory.buffer.byteLength;
  }

  setScale(scale: number): void {
    this.call((exports) => exports.editorSetScale(scale));
  }

  /** The window has a new size. `status` then gives the nearest that the editor allows. */
  resize(width: number, height: number): void {
    this.call((exports) => exports.editorResize(width, height));
  }

  /** The host's value of a parameter, an output too. */
  setParam(index: number, value: number): void {
    this.call((exports) => exports.editorSetParam(index, value));
  }

  /** Event records from the DSP. */
  receive(records: Uint8Array): void {
    this.call((exports) => exports.editorReceive(this.newBuffer(records)));
  }

  mouseMove(x: number, y: number, modifiers?: Modifiers): void {
    this.input(INPUT.move, 0, modifiers, x, y);
  }

  /** `button` is 0 for left, 1 for middle and 2 for right. Two presses within half a second are a double click. */
  mouseDown(x: number, y: number, button: number, seconds: number, modifiers?: Modifiers): void {
    this.input(INPUT.press, button, modifiers, x, y, 0, 0, seconds);
  }

  mouseUp(x: number, y: number, modifiers?: Modifiers): void {
    this.input(INPUT.release, 0, modifiers, x, y);
  }

  /** The pointer left the window. A drag goes on. */
  mouseLeave(): void {
    this.input(INPUT.leave);
  }

  /** The window lost the pointer, and no `mouseUp` will come. */
  mouseCancel(): void {
    this.input(INPUT.cancel);
  }

  /** Takes notches to the right and upward, and says whether the editor used them. */
  wheel(x: number, y: number, right: number, up: number, modifiers?: Modifiers): boolean {
    return this.input(INPUT.wheel, 0, modifiers, x, y, right, up);
  }

  /** Takes a key as `KeyboardEvent.key` names it, and says whether the editor used it. */
  keyDown(key: string, modifiers?: Modifiers): boolean {
    return this.input(INPUT.keyDown, keyCode(key), modifiers);
  }

  keyUp(key: string, modifiers?: Modifiers): boolean {
    return this.input(INPUT.keyUp, keyCode(key), modifiers);
  }

  /** The window lost the keyboard. */
  blur(): void {
    this.input(INPUT.blur);
  }

  /** Animates and paints, and gives the rectangles of the frame that changed. `seconds` is any steady clock. */
  frame(seconds: number, isShown = true): PixelRect[] {
    this.call((exports) => exports.editorFrame(seconds, Number(isShown)));
    return this.rects(false);
  }

  /** The rectangles that the last frame lit again. */
  get relit(): PixelRect[] {
    return this.rects(true);
  }

  /** An image as of the last frame. The diffuse and depth maps have mip levels; past the last there is none. */
  image(kind?: EditorImageKind): EditorImage;
  image(kind: EditorImageKind, level: number): EditorImage | undefined;
  image(kind: EditorImageKind = "frame", level = 0): EditorImage | undefined {
    const found = this.enter((exports) => exports.editorImage(IMAGES.indexOf(kind), level));
    if (!found) return undefined;
    const [address, width, height, pitch] = this.words(found, 4);
    const size = height && (height - 1) * pitch + width * (kind === "depth" ? 2 : 4);
    return { width, height, pitch, bytes: this.bytes(address, size) };
  }

  /** A copy of the frame, or of a rectangle of it, as tightly packed RGBA. */
  pixels(rect?: PixelRect): Uint8ClampedArray<ArrayBuffer> {
    const { width, height, pitch, bytes } = this.image();
    const { left, top, right, bottom } = rect ?? { left: 0, top: 0, right: width, bottom: height };
    const rowBytes = (right - left) * 4;
    const copy = new Uint8Array(rowBytes * (bottom - top));
    for (let y = top; y < bottom; y++) {
      copy.set(bytes.subarray(y * pitch + left * 4, y * pitch + right * 4), (y - top) * rowBytes);
    }
    return new Uint8ClampedArray(copy.buffer);
  }

  /** Ends drags, gestures and notes, and tells the DSP that nobody watches. */
  close(): void {
    if (this.stopped) return;
    this.call((exports) => exports.editorClose());
    this.stopped = new PlugwrightError("The editor is closed.");
  }

  private input(kind: number, code = 0, keys: Modifiers = {}, x = 0, y = 0, right = 0, up = 0, seconds = 0): boolean {
    const modifiers = (keys.shiftKey ? 1 : 0) | (keys.ctrlKey || keys.metaKey ? 2 : 0) | (keys.altKey ? 4 : 0);
    return this.call((exports) => exports.editorInput(kind, code, modifiers, x, y, right, up, seconds)) !== 0;
  }

  private rects(relit: boolean): PixelRect[] {
    const rects: PixelRect[] = [];
    for (let at; (at = this.enter((exports) => exports.editorRect(rects.length, Number(relit))));) {
      const [left, top, right, bottom] = this.words(at, 4);
      rects.push({ left, top, right, bottom });
    }
    return rects;
  }

  private words(address: number, count: number): Int32Array {
    return new Int32Array(this.instance.memory.buffer, address, count);
  }

  private bytes(address: number, size: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.instance.memory.buffer, address, size);
  }

  private newBuffer(bytes: Uint8Array): number {
    return this.instance.heap.__newArrayBuffer(Uint8Array.from(bytes).buffer);
  }

  private enter<Result>(work: (exports: EditorExports) => Result): Result {
    if (this.stopped) throw this.stopped;
    try {
      return work(this.instance.exports);
    } catch (error) {
      this.stopped = explainTrap(error, this.module);
      for (const index of this.held) this.host.endGesture?.(index);
      throw this.stopped;
    }
  }

  private call<Result>(work: (exports: EditorExports) => Result): Result {
    const result = this.enter(work);
    for (let at; !this.stopped && (at = this.enter((exports) => exports.editorNextRequest()));) this.serve(at);
    return result;
  }

  private serve(request: number): void {
    const [kind, index, , address, size] = this.words(request, 5);
    const { host } = this;
    if (kind === REQUEST.begin) {
      this.held.add(index);
      host.beginGesture?.(index);
    } else if (kind === REQUEST.end) {
      this.held.delete(index);
      host.endGesture?.(index);
    } else if (kind === REQUEST.set) {
      host.setParam?.(index, new Float32Array(this.instance.memory.buffer, request + 8, 1)[0]);
    } else if (kind === REQUEST.events) {
      host.sendEvents?.(this.bytes(address, size).slice());
    } else if (kind === REQUEST.resize) {
      host.resize?.(this.status);
    } else if (kind === REQUEST.chooseFile) {
      if (host.chooseFile) host.chooseFile(index);
      else if (host.listFolder) this.enter((exports) => exports.editorBrowse(index));
    } else if (kind === REQUEST.listFolder && host.listFolder) {
      const { path, names } = host.listFolder(decodeUtf8(this.bytes(address, size)));
      const listing = encodeUtf8([path, ...names].join("\0"));
      this.enter((exports) => exports.editorShowFolder(this.newBuffer(listing)));
    }
  }
}
