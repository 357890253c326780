import { Image } from "./image";
import { loadFloats, multiplyAdd, roundToInt, storeChannels } from "./vectors";

/**
 * Scales `source` to fill `target`, with a Catmull-Rom filter that widens when shrinking, so that nothing aliases.
 * Channels are independent: multiply translucent colours by their alpha first. Allocates.
 */
export function resizeImage<Pixel>(target: Image<Pixel>, source: Image<Pixel>): void {
  if (target.isEmpty) return;
  assert(!source.isEmpty, "the image to resize is empty");
  const across = new Filter(target.width, source.width);
  const down = new Filter(target.height, source.height);
  const sums = new StaticArray<v128>(source.width);
  const row = changetype<usize>(sums);
  for (let y = 0; y < target.height; y++) {
    memory.fill(row, 0, source.width << 4);
    for (let tap = 0; tap < down.taps; tap++) {
      const weight = down.weight(y, tap);
      if (!v128.any_true(weight)) continue;
      let from = source.addressOf(0, down.first[y] + tap);
      for (let at = row, end = row + (source.width << 4); at < end; at += 16, from += sizeof<Pixel>()) {
        v128.store(at, multiplyAdd(loadFloats<Pixel>(from), weight, v128.load(at)));
      }
    }
    for (let x = 0; x < target.width; x++) {
      const from = row + (across.first[x] << 4);
      let sum = f32x4.splat(0);
      for (let tap = 0; tap < across.taps; tap++)
        sum = multiplyAdd(v128.load(from + (tap << 4)), across.weight(x, tap), sum);
      storeChannels<Pixel>(target.addressOf(x, y), roundToInt(sum));
    }
  }
}

/** For each target pixel along one axis, the weights of a run of source pixels. */
@final
class Filter {
  taps: i32;
  first: StaticArray<i32>;
  private weights: StaticArray<f32>;

  constructor(targetSize: i32, sourceSize: i32) {
    const ratio = <f64>sourceSize / targetSize;
    const spread = max(ratio, 1);
    const taps = min(<i32>ceil(4 * spread), sourceSize);
    const first = new StaticArray<i32>(targetSize);
    const weights = new StaticArray<f32>(targetSize * taps);
    for (let i = 0; i < targetSize; i++) {
      const centre = (i + 0.5) * ratio - 0.5;
      const start = min(max(<i32>floor(centre - 2 * spread) + 1, 0), sourceSize - taps);
      let total: f32 = 0;
      for (let tap = 0; tap < taps; tap++) total += catmullRomWeight(<f32>((start + tap - centre) / spread));
      for (let tap = 0; tap < taps; tap++) {
        weights[i * taps + tap] = catmullRomWeight(<f32>((start + tap - centre) / spread)) / total;
      }
      first[i] = start;
    }
    this.taps = taps;
    this.first = first;
    this.weights = weights;
  }


  @inline
  weight(pixel: i32, tap: i32): v128 {
    return f32x4.splat(unchecked(this.weights[pixel * this.taps + tap]));
  }
}

/** The weight of a pixel at a distance from the sample. */
export function catmullRomWeight(distance: f32): f32 {
  const x = abs(distance);
  if (x >= 2) return 0;
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2;
}
