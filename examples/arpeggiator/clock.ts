import { Transport } from "plugwright/assembly";

/** A key that comes this late still catches the step that it was meant for. */
const GRACE_SECONDS = 0.025;

/** Says when steps fall: on the host's grid while it plays, and otherwise from the first key at the host's tempo. */
export class StepClock {
  /** The length of a step, in whole notes. */
  length: f64 = 1;
  /** The first step's share of each pair, from 0.5 to 0.75. */
  swing: f64 = 0.5;
  /** The step that `framesToNext` found: its number, and its frame from the start of the block. */
  private step: f64 = 0;
  private due: f64 = 0;
  /** The last step that was taken, and when the one after it is due without a grid. */
  private taken: f64 = -Infinity;
  private freeStep: f64 = 0;
  private freeDue: f64 = 0;
  /** Frames since the start. */
  private now: f64 = 0;

  constructor(
    private readonly transport: Transport,
    private readonly sampleRate: f64,
  ) {}

  /** Without a grid, the next step is now. */
  restart(): void {
    this.freeStep = 0;
    this.freeDue = this.now;
  }

  /** From the start of the block. */
  framesToNext(): f64 {
    if (this.transport.playing) {
      this.findOnGrid();
    } else {
      this.step = this.freeStep;
      this.due = max(this.freeDue - this.now, -1);
    }
    return max(ceil(this.due - 1e-4), 0);
  }

  /** Takes the step that `framesToNext` found, and gives its length in frames. */
  take(): f64 {
    const frames = (this.beatOf(this.step + 1) - this.beatOf(this.step)) * this.transport.framesPerBeat;
    this.taken = this.now + max(this.due, 0);
    this.freeStep = this.step + 1;
    this.freeDue = (this.transport.playing ? this.taken : this.now + this.due) + frames;
    return frames;
  }

  advance(frames: i32): void {
    this.now += frames;
  }

  /** The grid is read afresh each time, so loops, leaps and changes of tempo or metre need no care of their own. */
  private findOnGrid(): void {
    const stepBeats = this.length * this.transport.beatUnit;
    const grace = min(GRACE_SECONDS * this.sampleRate, (stepBeats * this.transport.framesPerBeat) / 5);
    const earliest = max(-grace, this.taken + grace - this.now);
    this.step = floor(this.transport.beats / stepBeats) - 2;
    do this.due = <f64>this.transport.framesUntil(this.beatOf(++this.step));
    while (this.due < earliest);
  }

  private beatOf(step: f64): f64 {
    const delay = step % 2 == 0 ? 0 : 2 * this.swing - 1;
    return (step + delay) * this.length * this.transport.beatUnit;
  }
}
