import type { TempoChange } from "../../render/files/midi-reader.js";
import type { PluginNode } from "../node/plugin-node.js";
import type { Sequence } from "./phrases.js";

/** A tab in the background gets its timers only once a second. */
const AHEAD_SECONDS = 1.5;
const TICK_MS = 200;
const MIN_LOOP_SECONDS = 0.25;
const [SUSTAIN, ALL_NOTES_OFF] = [64, 123];

/** Loops a sequence through a node, a little ahead of time. */
export class Sequencer {
  private readonly timer = setInterval(() => this.scheduleAhead(), TICK_MS);
  private readonly steps: { time: number; send(time: number): void }[];
  private next = 0;

  /** `start` is the context's time at which the sequence begins. */
  constructor(
    private readonly node: PluginNode,
    private readonly sequence: Sequence,
    private start: number,
  ) {
    const { events, tempoMap = [], duration } = sequence;
    const changeTempo = (
      { time: from, tempo, timeSignature: [beatsPerBar, beatUnit] }: TempoChange,
      time: number,
    ): void =>
      node.setTransport({ tempo, beatsPerBar, beatUnit, ...(from === 0 && { frame: 0, bar: 0, beatInBar: 0 }) }, time);
    this.steps = [
      ...tempoMap.map((change) => ({ time: change.time, send: (time: number) => changeTempo(change, time) })),
      ...events.map(({ time, data }) => ({ time, send: (at: number) => node.sendMidi(data, at) })),
      // A file may leave notes on. Ending them in a built-in phrase would only cut off those of the keyboard.
      { time: duration, send: (time: number) => tempoMap.length > 0 && this.endNotes(time) },
    ].sort((a, b) => a.time - b.time);
    this.scheduleAhead();
  }

  stop(): void {
    clearInterval(this.timer);
    this.endNotes();
  }

  private endNotes(time?: number): void {
    for (let channel = 0; channel < 16; channel++) {
      for (const controller of [SUSTAIN, ALL_NOTES_OFF]) this.node.sendMidi([0xb0 | channel, controller, 0], time);
    }
  }

  private scheduleAhead(): void {
    const horizon = this.node.context.currentTime + AHEAD_SECONDS;
    for (let step = this.steps[this.next]; this.start + step.time < horizon; step = this.steps[this.next]) {
      step.send(this.start + step.time);
      this.next = (this.next + 1) % this.steps.length;
      if (this.next === 0) this.start += Math.max(this.sequence.duration, MIN_LOOP_SECONDS);
    }
  }
}
