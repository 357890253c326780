import { Channel } from "../../dsp/channel";
import { registry } from "../registry";
import { Param } from "./param";

/** A gliding parameter takes a new value at every multiple of this many frames since the start. A power of two. */
export const CONTROL_FRAMES: i32 = 32;

/**
 * A parameter's way to its target. The way is cut into segments at the control grid, so that it is the same however the
 * host cuts blocks. `Param.current` is the value at the end of a segment, and per-frame values are linear within it.
 */
export class Glide {
  segmentStart: f32 = 0;
  /** Whether `Param.current` changed since the last block. */
  moved: bool = true;

  /** A ramp is linear in the parameter's unit and starts from the old value. Smoothing is linear on the knob. */
  private isRamp: bool = false;
  private origin: f32 = 0;
  private totalFrames: i32 = 0;
  private plannedFrames: i32 = 0;
  private segmentFrames: i32 = 0;
  private segmentDone: i32 = 0;
  private needsTrace: bool = true;


  @inline get isActive(): bool {
    return this.segmentDone < this.segmentFrames || this.plannedFrames < this.totalFrames;
  }

  stop(): void {
    this.totalFrames = this.plannedFrames = this.segmentFrames = this.segmentDone = 0;
    this.needsTrace = true;
  }

  /** Heads for `target` over `frames`, from wherever the parameter is at this frame. */
  start(param: Param, target: f32, frames: i32, isRamp: bool): void {
    const here = this.valueAt(this.segmentDone, this.segmentStart, param.current);
    this.stop();
    this.isRamp = isRamp;
    this.origin = here;
    this.totalFrames = frames;
    param.$target = target;
    param.$moveTo(here);
  }

  /** Gets a parameter ready for a block. An active glide needs `frames` ≤ `framesToGrid`. */
  beginBlock(param: Param, frames: i32, framesToGrid: i32): void {
    const wasActive = this.isActive;
    if (wasActive && this.segmentDone >= this.segmentFrames) this.planSegment(param, framesToGrid);
    param.$changed = this.moved;
    if (wasActive || this.needsTrace) param.$trace(frames);
    if (wasActive) this.segmentDone += frames;
    if (wasActive || this.moved) registry.unsettled = true;
    this.needsTrace = wasActive;
    this.moved = false;
  }

  /** Writes the block's part of the segment from `start` to `end`; or, at rest, `end` for every block to come. */
  trace(target: Channel, frames: i32, start: f32, end: f32): void {
    if (!this.isActive) return target.resize(target.capacity).fill(end);
    const first = this.segmentDone + (this.isRamp ? 0 : 1);
    const length = f32x4.splat(<f32>this.segmentFrames);
    const slope = f32x4.splat((end - start) / <f32>this.segmentFrames);
    let step = f32x4.add(f32x4.splat(<f32>first), f32x4(0, 1, 2, 3));
    // The channel's capacity is a whole number of vectors.
    for (let i = 0; i < frames; i += 4, step = f32x4.add(step, f32x4.splat(4))) {
      const line = f32x4.add(f32x4.splat(start), f32x4.mul(slope, step));
      v128.store(target.data + (i << 2), v128.bitselect(line, f32x4.splat(end), f32x4.lt(step, length)));
    }
  }

  private valueAt(step: i32, start: f32, end: f32): f32 {
    return step < this.segmentFrames ? start + ((end - start) / <f32>this.segmentFrames) * <f32>step : end;
  }

  private planSegment(param: Param, framesToGrid: i32): void {
    this.segmentStart = param.current;
    this.segmentFrames = min(framesToGrid, this.totalFrames - this.plannedFrames);
    this.segmentDone = 0;
    this.plannedFrames += this.segmentFrames;
    const progress = <f64>this.plannedFrames / <f64>this.totalFrames;
    if (progress == 1) {
      param.$moveTo(param.target);
    } else if (this.isRamp) {
      param.$moveTo(param.constrain(between(this.origin, param.target, progress)));
    } else {
      const position = between(param.toNormalized(this.origin), param.toNormalized(param.target), progress);
      param.$moveTo(param.fromNormalized(position));
    }
  }
}

function between(from: f64, to: f64, progress: f64): f32 {
  return <f32>(from + (to - from) * progress);
}
