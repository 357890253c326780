import { CONTROL_FRAMES } from "../../plugin/params/glide";
import { Param, ParamKind } from "../../plugin/params/param";
import { registry } from "../../plugin/registry";
import { Setup } from "../../plugin/setup";
import { header } from "./header";

/** Carries parameter values between the host and the plugin, and moves gliding ones on. */
export class Controls {
  /** What the host writes, what was last seen there, and what the host reads back. */
  private readonly given: StaticArray<f32> = new StaticArray<f32>(registry.params.length);
  private readonly seen: StaticArray<f32> = new StaticArray<f32>(registry.params.length);
  private readonly readings: StaticArray<f32> = new StaticArray<f32>(registry.params.length);
  private readonly outputs: Param[] = registry.params.filter((param: Param): bool => param.$kind == ParamKind.Output);
  private readonly framesPerMs: f32;

  constructor(setup: Setup) {
    this.framesPerMs = setup.sampleRate / 1000;
    for (let i = 0; i < registry.params.length; i++) {
      const param = registry.params[i];
      param.$prepare((setup.maxFrames + 3) & ~3);
      this.given[i] = this.seen[i] = this.readings[i] = param.initial;
    }
    header.controls = changetype<usize>(this.given);
    header.readings = changetype<usize>(this.readings);
  }

  /** Follows the values that the host has rewritten, and says whether there were any. */
  poll(atOnce: bool): bool {
    const given = this.given;
    const seen = this.seen;
    let any = false;
    for (let i = 0, count = given.length; i < count; i++) {
      const value = unchecked(given[i]);
      if (reinterpret<i32>(value) == reinterpret<i32>(unchecked(seen[i]))) continue;
      seen[i] = value;
      this.set(i, value, 0, atOnce);
      any = true;
    }
    return any;
  }

  /** With `rampFrames` above 0, ramps for that long; with 0, smooths; below 0, jumps. */
  set(index: i32, value: f32, rampFrames: i32, atOnce: bool): void {
    if (index >= registry.params.length) return;
    const param = registry.params[index];
    if (param.$kind == ParamKind.Output) return;
    const target = param.constrain(value);
    const smoothingFrames = atOnce || rampFrames < 0 ? 0 : <i32>(param.smoothingMs * this.framesPerMs + 0.5);
    if (rampFrames > 0) param.$glide.start(param, target, rampFrames, true);
    else if (smoothingFrames == 0) param.$jumpTo(target);
    else if (target != param.target) param.$glide.start(param, target, smoothingFrames, false);
    this.readings[index] = target;
  }

  markAllChanged(): void {
    for (let i = 0; i < registry.params.length; i++) registry.params[i].$glide.moved = true;
    for (let i = 0; i < registry.properties.length; i++) registry.properties[i].$moved = true;
    registry.unsettled = true;
  }

  /** Gets every value ready for the block at `clock`, and returns the block's length: `limit`, or up to the grid. */
  beginBlock(limit: i32, clock: i64): i32 {
    const params = registry.params;
    const framesToGrid = CONTROL_FRAMES - ((<i32>clock) & (CONTROL_FRAMES - 1));
    let frames = limit;
    for (let i = 0; i < params.length; i++) if (params[i].$glide.isActive) frames = min(limit, framesToGrid);

    registry.unsettled = false;
    for (let i = 0; i < params.length; i++) params[i].$glide.beginBlock(params[i], frames, framesToGrid);
    for (let i = 0; i < registry.properties.length; i++) {
      const property = registry.properties[i];
      property.$changed = property.$moved;
      if (property.$moved) registry.unsettled = true;
      property.$moved = false;
    }
    return frames;
  }


  @inline writeOutputs(): void {
    for (let i = 0; i < this.outputs.length; i++) this.readings[this.outputs[i].$index] = this.outputs[i].current;
  }
}
