import { PlugwrightError } from "../../runtime/errors.js";
import { h } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";
import type { Messages } from "./messages.js";

/** The computer's keys from C upward, by their place on a US layout. */
const KEY_ROW = [..."AWSEDFTGYHUJKOLP"];
const OCTAVE_KEYS: Record<string, number> = { KeyZ: -12, KeyX: 12 };
const BLACK_KEYS = [1, 3, 6, 8, 10];
/** Three octaves are shown, from the one below the computer's keys. */
const [BELOW, SHOWN_KEYS] = [12, 37];
const VELOCITY = 100;
const FIRST_REAL_TIME_STATUS = 0xf8;

/** Whether a key is meant for a field or a shortcut. */
export function isTyping(event: KeyboardEvent): boolean {
  const target = event.composedPath()[0] as Element;
  return event.ctrlKey || event.metaKey || event.altKey || target.matches("input[type=text], input[type=number]");
}

/** Live MIDI: keys on the screen, the computer's keyboard, and Web MIDI. */
export class Keyboard {
  readonly element: HTMLElement;
  private readonly keys: HTMLElement[];
  private readonly octave = h("output", { "aria-label": "Octave" });
  /** The note that each finger or computer key holds. */
  private readonly held = new Map<number | string, number>();
  private base = 60;

  constructor(
    private readonly node: PluginNode,
    private readonly messages: Messages,
  ) {
    this.keys = Array.from({ length: SHOWN_KEYS }, (_, i) =>
      h("div", { class: BLACK_KEYS.includes(i % 12) ? "black" : "white" }, KEY_ROW[i - BELOW] ?? ""),
    );
    const piano = h("div", { class: "piano", "aria-hidden": "true" }, ...this.keys);
    piano.onpointerdown = piano.onpointermove = ({ buttons, clientX, clientY, pointerId }) => {
      const index = this.keys.indexOf(document.elementFromPoint(clientX, clientY) as HTMLElement);
      this.hold(pointerId, buttons === 1 && index >= 0 ? this.base - BELOW + index : undefined);
    };
    piano.onpointerup = piano.onpointerleave = piano.onpointercancel = ({ pointerId }) => this.hold(pointerId);
    addEventListener("keydown", (event) => this.onKeyDown(event));
    addEventListener("keyup", ({ code }) => this.hold(code));
    addEventListener("blur", () => this.shift(0));

    const connect = h("button", { onclick: () => messages.attempt(() => this.connectDevices()) }, "Connect MIDI");
    const step = (label: string, sign: string, by: number): HTMLElement =>
      h("button", { "aria-label": label, title: label, onclick: () => this.shift(by) }, sign);
    const octaves = [step("Octave down (Z)", "−", -12), this.octave, step("Octave up (X)", "+", 12)];
    const side = h("div", { class: "side" }, h("div", { class: "octaves" }, ...octaves), connect);
    this.element = h("section", { class: "keyboard", "aria-label": "Keyboard" }, side, piano);
    this.shift(0);
  }

  private onKeyDown(event: KeyboardEvent): void {
    if (!this.node.info.midiInput || isTyping(event)) return;
    const step = KEY_ROW.findIndex((letter) => event.code === `Key${letter}`);
    if (step < 0 && !OCTAVE_KEYS[event.code]) return;
    // A list that has the focus would jump to the entry with this letter.
    event.preventDefault();
    if (event.repeat) return;
    if (step < 0) this.shift(OCTAVE_KEYS[event.code]);
    else this.hold(event.code, this.base + step);
  }

  /** Lets go of all notes, and moves by some semitones. */
  private shift(by: number): void {
    for (const holder of this.held.keys()) this.hold(holder);
    this.base = Math.min(Math.max(this.base + by, 12), 96);
    this.octave.textContent = `C${this.base / 12 - 1}`;
  }

  private hold(holder: number | string, note?: number): void {
    const previous = this.held.get(holder);
    if (note === previous) return;
    if (previous !== undefined) this.send([0x80, previous, 64]);
    if (note === undefined) return void this.held.delete(holder);
    this.held.set(holder, note);
    this.send([0x90, note, VELOCITY]);
  }

  private send(message: ArrayLike<number>): void {
    this.node.sendMidi(message);
    if ((message[0] & 0xe0) !== 0x80) return;
    this.keys[message[1] - this.base + BELOW]?.classList.toggle("down", message[0] >= 0x90 && message[2] > 0);
  }

  private async connectDevices(): Promise<void> {
    if (!navigator.requestMIDIAccess) throw new PlugwrightError("This browser has no Web MIDI.");
    const access = await navigator.requestMIDIAccess().catch((error: Error) => {
      throw new PlugwrightError(`MIDI devices cannot be opened: ${error.message}`);
    });
    const listen = (): string[] => {
      const names: string[] = [];
      access.inputs.forEach((input) => {
        names.push(input.name ?? input.id);
        input.onmidimessage = ({ data }) => data && data[0] < FIRST_REAL_TIME_STATUS && this.send(data);
      });
      return names;
    };
    access.onstatechange = listen;
    const names = listen();
    this.messages.note(names.length > 0 ? `Listening to ${names.join(", ")}.` : "No MIDI device yet. Plug one in.");
  }
}
