import type { PluginInstance } from "../../runtime/plugin-instance.js";
import type { PluginState } from "../../runtime/state.js";
import { toFailure } from "./failure.js";
import { HeldNotes } from "./held-notes.js";
import { mixInto } from "./mix.js";
import type { Call, Calls, Cue, Notice, Outline, Recipe, SwapOptions } from "./protocol.js";
import { Reporter } from "./reporter.js";
import { scope } from "./scope.js";
import { Revival } from "./snapshot.js";

const clock: { now(): number } = globalThis.performance ?? Date;

/** A cue and the context's frame at which it is due. */
interface Waiting {
  frame: number;
  cue: Cue;
}

/** Runs a plugin on the rendering thread. Its inputs are the main one and the side chain. */
export class PluginProcessor extends scope.AudioWorkletProcessor implements Calls {
  protected instance: PluginInstance | undefined;
  /** The instance that is fading out. */
  private outgoing: PluginInstance | undefined;
  /** Where the next instance, the present one and the one before came from. */
  private revival: Revival | undefined;
  private present: Revival | undefined;
  private spare: Revival | undefined;
  private parameterIndex = new Map<string, number>();
  /** The latest first, so that the next one is popped. */
  private waiting: Waiting[] = [];
  /** The last value that each parameter was given since a state was restored. It outlasts swaps and traps. */
  private readonly given = new Map<string, number>();
  private readonly heldNotes = new HeldNotes();
  private readonly reporter = new Reporter(
    (report) => this.post({ type: "report", report }),
    (time, data) => this.onMidi?.(time, data),
  );
  private bypassed = false;
  private hasTrapped = false;
  private hasPlayed = false;
  private isDestroyed = false;

  /** Gets what the plugin sends. */
  protected onMidi?(time: number, data: Uint8Array): void;
  /** Hears of each cue as the plugin is given it. */
  protected onCue?(cue: Cue): void;

  constructor() {
    super();
    this.port.onmessage = ({ data: { id, method, values } }: MessageEvent<Call>) => {
      try {
        const value = (this as unknown as Record<string, (...values: unknown[]) => unknown>)[method](...values);
        if (id !== undefined)
          this.post({ type: "answer", id, value }, value instanceof Uint8Array ? [value.buffer] : []);
      } catch (error) {
        if (id === undefined) throw error;
        this.post({ type: "answer", id, failure: toFailure(error) });
      }
    };
  }

  cue(cue: Cue): void {
    const frame = Math.max(Math.round((cue.time ?? 0) * scope.sampleRate), scope.currentFrame);
    let [low, high] = [0, this.waiting.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.waiting[middle].frame > frame) low = middle + 1;
      else high = middle;
    }
    this.waiting.splice(low, 0, { frame, cue });
  }

  clearCues(): void {
    this.waiting = this.waiting.filter(({ frame }) => frame <= scope.currentFrame);
  }

  settle(): void {
    if (this.run([], [], [], 0)) this.reporter.flush(this.instance!);
  }

  saveState(): PluginState {
    this.settle();
    const state = this.instance!.saveState();
    if (this.hasTrapped) Object.assign(state.parameters, Object.fromEntries(this.given));
    return state;
  }

  beginRestore(): void {
    this.settle();
    this.given.clear();
  }

  receive(recipe: Recipe, outline: Outline): void {
    const isFree = this.spare?.result !== this.outgoing;
    this.revival = new Revival(recipe, outline, isFree ? this.spare : undefined);
    this.spare = undefined;
  }

  addPage(page: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    this.revival!.addPage(page);
    return page;
  }

  swap({ keepsState, changes = {} }: SwapOptions): void {
    const { instance: old, revival } = this;
    this.revival = undefined;
    this.settle();
    const kept = old && keepsState ? old.module.info.parameters.map(({ id }, i) => [id, old.readings[i]]) : [];
    const instance = revival!.finish(Object.fromEntries([...kept, ...this.given]));
    if (old && !this.hasTrapped) {
      for (const [id, value] of Object.entries(changes)) this.send(old, { type: "property", id, value }, 0);
      old.process(0);
    }
    // Of two swaps within one crossfade, the second goes on from the instance that is still heard.
    const heard = this.hasPlayed && !this.hasTrapped ? (this.outgoing ?? old) : undefined;
    if (old) instance.takeOverFrom(old, { keepsState, crossfades: heard !== undefined });
    instance.setBypassed(this.bypassed);
    this.heldNotes.replay((message) => instance.sendMidi(message));

    this.instance = instance;
    this.spare = this.present;
    this.present = revival;
    this.outgoing = heard;
    this.hasTrapped = false;
    this.parameterIndex = new Map(instance.module.info.parameters.map(({ id }, index) => [id, index]));
    this.reporter.reset(instance);
    this.post({ type: "swapped" });
    this.settle();
  }

  destroy(): void {
    this.isDestroyed = true;
    this.instance = this.outgoing = this.revival = this.present = this.spare = undefined;
    this.port.close();
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const started = clock.now();
    const frames = outputs[0][0].length;
    if (this.run(inputs[0], inputs[1], outputs[0], frames)) {
      this.hasPlayed = true;
      this.reporter.advance(this.instance!, frames, clock.now() - started);
    } else {
      mixInto(outputs[0], 0, this.bypassed ? inputs[0] : [], 0, frames);
    }
    return !this.isDestroyed;
  }

  protected post(notice: Notice, transfer: Transferable[] = []): void {
    this.port.postMessage(notice, transfer);
  }

  /** Asks the running instance, since the module would make another to ask. */
  protected fromNormalized(index: number, position: number): number {
    return this.present!.instance.exports.parameterFromNormalized(index, position);
  }

  /** Processes the frames and the cues that fall in them. Says whether there is a working instance. */
  private run(input: Float32Array[], sideChain: Float32Array[], output: Float32Array[], frames: number): boolean {
    const { instance } = this;
    if (!instance) return false;
    try {
      let done = 0;
      do {
        const count = this.queueCues(instance, done, frames - done);
        if (this.hasTrapped) return false;
        if (count > 0) this.feed(instance, input, sideChain, done, count);
        instance.process(count);
        this.reporter.collect(instance, scope.currentFrame + done);
        // A MIDI effect lets audio pass.
        if (instance.outputs.length === 0) mixInto(output, done, input, done, count);
        else mixInto(output, done, instance.outputs, 0, count);
        done += count;
      } while (done < frames || this.isCueDue(Math.max(frames, 1)));
      if (!instance.crossfading) this.outgoing = undefined;
    } catch (error) {
      this.hasTrapped = true;
      this.outgoing = undefined;
      this.heldNotes.clear();
      this.post({ type: "trap", failure: toFailure(error) });
    }
    return !this.hasTrapped;
  }

  private feed(instance: PluginInstance, input: Float32Array[], side: Float32Array[], at: number, count: number): void {
    mixInto(instance.inputs, 0, input, at, count);
    mixInto(instance.sideChain, 0, side, at, count);
    const old = this.outgoing;
    if (!old || instance !== this.instance) return;
    try {
      this.feed(old, input, side, at, count);
      old.process(count);
      mixInto(instance.outgoing, 0, old.outputs, 0, count);
    } catch {
      // Its last moments are not worth the new instance.
      this.outgoing = undefined;
      for (const channel of instance.outgoing) channel.fill(0);
    }
  }

  private isCueDue(withinFrames: number): boolean {
    const { waiting } = this;
    return waiting.length > 0 && waiting[waiting.length - 1].frame < scope.currentFrame + withinFrames;
  }

  /** Queues the cues of `frames` from `start` in the quantum, and returns how many frames can then be processed. */
  private queueCues(instance: PluginInstance, start: number, frames: number): number {
    while (this.isCueDue(Math.max(start + frames, 1))) {
      const { frame, cue } = this.waiting[this.waiting.length - 1];
      const offset = Math.max(frame - scope.currentFrame - start, 0);
      // Bypass is no event: it takes effect where a call of `process` begins.
      if (cue.type === "bypass" && offset > 0 && !this.hasTrapped) return offset;
      if (!this.send(instance, cue, offset) && !this.hasTrapped) return offset;
      this.waiting.pop();
      this.onCue?.(cue);
    }
    return frames;
  }

  /** Says whether the cue found room. One for something that the plugin no longer has is dropped. */
  private send(instance: PluginInstance, cue: Cue, offset: number): boolean {
    switch (cue.type) {
      case "parameter": {
        const index = this.parameterIndex.get(cue.id);
        this.given.set(cue.id, cue.value);
        this.reporter.serial = cue.serial ?? this.reporter.serial;
        return index === undefined || instance.setParameter(index, cue.value, offset, cue.rampFrames);
      }
      case "midi":
        if (!this.hasTrapped) this.heldNotes.follow(cue.data);
        return instance.sendMidi(cue.data, offset);
      case "transport":
        return instance.setTransport(cue.position, offset);
      case "property": {
        const index = instance.module.info.properties.findIndex(({ id }) => id === cue.id);
        return index < 0 || instance.setProperty(index, cue.value, offset);
      }
      case "records":
        return cue.records.length + 3 > instance.queueCapacity || instance.sendRecords(cue.records);
      case "bypass":
        instance.setBypassed((this.bypassed = cue.bypassed));
        return true;
    }
  }
}
