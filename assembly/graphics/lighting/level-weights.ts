import { log2OfRoot } from "./direct";

/** Which levels of a pyramid stand in, at some scale, for levels 1 to `span` at scale 1. */
@final
export class LevelWeights {
  /** How many levels the scale moves them up. */
  private octaves: f32 = 0;
  /** The highest level with a weight. */
  last: i32 = 0;

  constructor(private span: i32) {}

  /** `available` is the highest level that the frame has room for. */
  configure(scale: f32, available: i32): void {
    this.octaves = 2 * f32x4.extract_lane(log2OfRoot(f32x4.splat(scale)), 0);
    this.last = min(this.span + <i32>ceil(this.octaves), available);
  }

  /** The level that this one is most like at scale 1. */
  logicalLevel(level: i32): i32 {
    return level - <i32>nearest(this.octaves);
  }

  /** The weights sum to `span`. The first and last levels take the share of those that do not exist. */
  weight(level: i32): f32 {
    return (
      (level == this.last ? <f32>this.span : this.weightUpTo(level)) - (level == 1 ? 0 : this.weightUpTo(level - 1))
    );
  }

  private weightUpTo(level: i32): f32 {
    return min<f32>(max<f32>(<f32>level - this.octaves, 0), <f32>this.span);
  }
}
