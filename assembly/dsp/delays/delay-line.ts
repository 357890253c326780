import { Channel } from "../channel";
import {
  bytesOf,
  cubic,
  first,
  highHalves,
  highPairs,
  limited,
  loadUpTo,
  lowHalves,
  lowPairs,
  minus,
  multiplyAdd,
  splat,
  storeUpTo,
  within,
} from "../lanes";
import { Ring } from "./ring";

/** How a delay that is not a whole number of frames is read. */
export enum Interpolation {
  /** Between two samples. It dulls the treble. */
  Linear,
  /** Catmull-Rom, through four samples. It needs one more frame of delay than `Linear`. */
  Cubic,
}

/** Reads four frames. `positions` holds the index of the oldest of each frame's four neighbours. */
@inline function interpolate(data: usize, positions: v128, fractions: v128, isCubic: bool): v128 {
  const offsets = i32x4.shl(positions, 2);
  const frame0 = v128.load(data + i32x4.extract_lane(offsets, 0));
  const frame1 = v128.load(data + i32x4.extract_lane(offsets, 1));
  const frame2 = v128.load(data + i32x4.extract_lane(offsets, 2));
  const frame3 = v128.load(data + i32x4.extract_lane(offsets, 3));
  const older01 = lowPairs(frame0, frame1);
  const older23 = lowPairs(frame2, frame3);
  const newer01 = highPairs(frame0, frame1);
  const newer23 = highPairs(frame2, frame3);
  const far = highHalves(older01, older23);
  const near = lowHalves(newer01, newer23);
  if (!isCubic) return multiplyAdd(minus(far, near), fractions, near);
  return cubic(highHalves(newer01, newer23), near, far, lowHalves(older01, older23), fractions);
}

/**
 * A delay with any number of taps. Delays are in frames, and are held between the shortest that a method allows and
 * `maxDelayFrames`.
 *
 * Without feedback, `write` a block and then `read` it. With feedback, use `echo`; or, to put something else in the
 * loop, `readAhead` before you `write`, or `tap` before you `push`.
 */
@final
export class DelayLine {
  interpolation: Interpolation = Interpolation.Cubic;
  private readonly ring: Ring;
  /** The length of the last block. */
  private written: i32 = 0;

  /** `maxFrames` is the longest block that will be written or read. Allocates. */
  constructor(
    readonly maxDelayFrames: i32,
    private readonly maxFrames: i32,
  ) {
    assert(maxDelayFrames >= 0 && maxFrames > 0, "a delay line needs maxDelayFrames ≥ 0 and maxFrames > 0");
    this.ring = new Ring(max(maxDelayFrames, 2) + maxFrames + 2, 4);
  }

  /** Forgets all that was written. */
  reset(): void {
    this.ring.reset();
  }

  write(input: Channel): void {
    this.written = this.checked(input.length);
    this.ring.write(input.data, input.length);
  }

  /** Gives the block that was just written, each frame delayed by its own `delays` ≥ 1 (0 if linear). */
  read(delays: Channel, output: Channel): void {
    assert(delays.length >= this.written, "there are fewer delays than frames were written");
    this.gather(delays.data, output.resize(this.written).data, this.written, true);
  }

  /** Fills `output` with as many frames as were just written, delayed by a whole number of frames. */
  readWhole(delay: i32, output: Channel): void {
    this.ring.read(
      this.written + limited(delay, 0, this.maxDelayFrames),
      output.resize(this.written).data,
      this.written,
    );
  }

  /** Gives the block that will be written next, delayed. Every delay must exceed the length of the block. */
  readAhead(delays: Channel, output: Channel): void {
    const frames = this.checked(delays.length);
    assert(this.framesKnown(delays.data, frames) == frames, "readAhead needs delays longer than the block; use echo");
    this.gather(delays.data, output.resize(frames).data, frames, false);
  }

  /**
   * An echo: output = the line delayed by `delays` ≥ 2 (1 if linear), and the line takes input + output·feedback.
   * `output` must be a channel of its own.
   */
  echo(input: Channel, delays: Channel, feedback: Channel, output: Channel): void {
    const frames = this.checked(input.length);
    assert(delays.length >= frames && feedback.length >= frames, "the channels differ in length");
    assert(output.data != input.data, "an echo cannot work in place");
    output.resize(frames);
    const sums = memory.data(256, 16);
    for (let done = 0; done < frames;) {
      const at = bytesOf(done);
      const run = this.framesKnown(delays.data + at, min(frames - done, 64));
      this.gather(delays.data + at, output.data + at, run, false);
      for (let i: usize = 0; i < bytesOf(run); i += 16) {
        const left = bytesOf(run) - i;
        const echo = loadUpTo(output.data + at + i, left);
        v128.store(
          sums + i,
          multiplyAdd(echo, loadUpTo(feedback.data + at + i, left), loadUpTo(input.data + at + i, left)),
        );
      }
      this.ring.write(sums, run);
      done += run;
    }
  }

  /** Writes one sample. */
  @inline push(sample: f32): void {
    this.ring.push(sample);
  }

  /** The sample `delay` ≥ 2 (1 if linear) frames before the one that will be pushed next. */
  tap(delay: f32): f32 {
    const held = this.held(splat(delay), false);
    const whole = f32x4.floor(held);
    const oldest = i32x4.splat((this.ring.head - 2 - <i32>first(whole)) & this.ring.mask);
    return first(interpolate(this.ring.data, oldest, minus(held, whole), this.interpolation == Interpolation.Cubic));
  }


  @inline private checked(frames: i32): i32 {
    assert(frames <= this.maxFrames, "the block is longer than the delay line's maxFrames");
    return frames;
  }


  @inline private held(delays: v128, written: bool): v128 {
    const shortest = i32(this.interpolation == Interpolation.Cubic) + i32(!written);
    return within(delays, <f32>shortest, <f32>max(this.maxDelayFrames, shortest));
  }

  /** How many of the coming frames need only samples that are written already. At least one, if `frames` is. */
  private framesKnown(delays: usize, frames: i32): i32 {
    let shortest = splat(Infinity);
    const bytes = bytesOf(frames);
    for (let i: usize = 0; i < bytes; i += 16)
      shortest = f32x4.pmin(shortest, this.held(loadUpTo(delays + i, bytes - i), false));
    shortest = f32x4.pmin(shortest, v128.shuffle<f32>(shortest, shortest, 2, 3, 0, 1));
    shortest = f32x4.pmin(shortest, v128.shuffle<f32>(shortest, shortest, 1, 0, 3, 2));
    return min(frames, <i32>first(shortest) - i32(this.interpolation == Interpolation.Cubic));
  }

  private gather(delays: usize, output: usize, frames: i32, written: bool): void {
    const isCubic = this.interpolation == Interpolation.Cubic;
    const low = this.held(splat(0), written);
    const high = this.held(splat(Infinity), written);
    const data = this.ring.data;
    const mask = i32x4.splat(this.ring.mask);
    let undelayed = i32x4.add(i32x4.splat(this.ring.head - (written ? frames : 0) - 2), i32x4(0, 1, 2, 3));
    const bytes = bytesOf(frames);
    for (let i: usize = 0; i < bytes; i += 16) {
      const held = f32x4.pmin(high, f32x4.pmax(low, loadUpTo(delays + i, bytes - i)));
      const whole = i32x4.trunc_sat_f32x4_s(held);
      const oldest = v128.and(i32x4.sub(undelayed, whole), mask);
      storeUpTo(output + i, bytes - i, interpolate(data, oldest, minus(held, f32x4.convert_i32x4_s(whole)), isCubic));
      undelayed = i32x4.add(undelayed, i32x4.splat(4));
    }
  }
}
