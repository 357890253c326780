import { type Channels, chunkFrames, copyOf, frameCount, section, silence } from "./audio.js";

/** −100 dBFS. */
const SILENCE = 1e-5;
const MAX_READY = 64;

/** How an "auto" tail ends, in frames. */
export interface TailRule {
  /** Where the tail begins. */
  start: number;
  /** How long it must have been silent. */
  patience: number;
  /** The longest tail. */
  limit: number;
}

/** Gathers the chain's blocks into chunks, and decides where the output ends. */
export class Outlet {
  /** The frames accepted so far. */
  frames = 0;
  /** Where the output ends, once that is known. */
  end = Infinity;
  /** Whether an "auto" tail still sounded at its limit. */
  wasCut = false;

  /** Where a chunk is gathered. Another with room for `chunkFrames` may take its place after a `take`. */
  buffer: Channels;
  private buffered = 0;
  private ready: Channels[] = [];
  private rule: TailRule | undefined;
  /** Silence in the tail, which counts only if more sound follows it. */
  private held: { chunk: Channels; frames: number }[] = [];
  private seen = 0;
  private soundEnd = 0;

  constructor(channels: number) {
    this.buffer = silence(channels, chunkFrames(channels));
  }

  get isFinished(): boolean {
    return this.frames >= this.end;
  }

  /** The frames that it can be given before the next `take`. */
  get room(): number {
    return this.ready.length >= MAX_READY ? 0 : chunkFrames(this.buffer.length) - this.buffered;
  }

  endAtSilence(rule: TailRule): void {
    this.rule = rule;
    this.soundEnd = rule.start;
  }

  /** `midiEnd` is the frame after the latest MIDI that has come out, which counts as sound. */
  add(block: Channels, frames: number, midiEnd: number): void {
    const { rule, seen } = this;
    this.seen += frames;
    const plain = rule ? Math.min(frames, Math.max(0, rule.start - seen)) : frames;
    this.accept(block, plain);
    if (!rule || plain === frames || this.isFinished) return;

    const last = rule.start + rule.limit;
    let at = seen + plain;
    for (; at < this.seen && at < last && at - this.soundEnd < rule.patience; at++) {
      if (block.some((samples) => Math.abs(samples[at - seen]) > SILENCE)) this.soundEnd = at + 1;
    }
    this.soundEnd = Math.max(this.soundEnd, Math.min(midiEnd, at));
    this.held.push({ chunk: copyOf(section(block, plain, frames)), frames: frames - plain });
    this.release();
    this.wasCut = at === last && at - this.soundEnd < rule.patience;
    if (at === last || at - this.soundEnd >= rule.patience) this.end = this.frames;
  }

  /** The chunks that are ready. They are overwritten by the next `add`. */
  take(): Channels[] {
    const chunks = [section(this.buffer, 0, this.buffered), ...this.ready];
    this.buffered = 0;
    this.ready = [];
    return chunks.filter((chunk) => frameCount(chunk) > 0);
  }

  private accept(block: Channels, offered: number): void {
    const frames = Math.min(offered, this.end - this.frames);
    this.buffer.forEach((target, c) => target.set(block[c].subarray(0, frames), this.buffered));
    this.buffered += frames;
    this.frames += frames;
  }

  private release(): void {
    while (this.frames < this.soundEnd) {
      const first = this.held[0];
      const frames = Math.min(first.frames, this.soundEnd - this.frames);
      this.ready.push(section(first.chunk, 0, frames));
      this.frames += frames;
      if (frames === first.frames) this.held.shift();
      else this.held[0] = { chunk: section(first.chunk, frames), frames: first.frames - frames };
    }
  }
}
