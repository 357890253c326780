import { MAX_FIXED_ORDER } from "./format";

/** The sum of the magnitudes of the `order`-th differences. Its logarithm foretells the bits that a sample will take. */
@inline
export function roughness(samples: StaticArray<i32>, frames: i32, order: i32): f64 {
  let sums = f32x4.splat(1);
  const start = changetype<usize>(samples);
  for (let at = start; at + 32 <= start + (frames << 2); at += 16) {
    const a = i32x4.sub(v128.load(at, 4), v128.load(at));
    const b = i32x4.sub(v128.load(at, 8), v128.load(at, 4));
    const c = i32x4.sub(v128.load(at, 12), v128.load(at, 8));
    const d = i32x4.sub(v128.load(at, 16), v128.load(at, 12));
    let difference = a;
    if (order == 2) difference = i32x4.sub(b, a);
    if (order == 3) difference = i32x4.sub(i32x4.add(a, c), i32x4.add(b, b));
    if (order == 4) difference = i32x4.add(i32x4.sub(d, a), i32x4.mul(i32x4.sub(b, c), i32x4.splat(3)));
    sums = f32x4.add(sums, f32x4.convert_i32x4_s(i32x4.abs(difference)));
  }
  sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  return f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
}

/** The order of the fixed predictor that should leave the least. */
export function smoothestOrder(samples: StaticArray<i32>, frames: i32): i32 {
  let least = Infinity;
  for (let order = 1; order <= MAX_FIXED_ORDER; order++) {
    const sum = roughness(samples, frames, order);
    if (sum >= least) return order - 1;
    least = sum;
  }
  return MAX_FIXED_ORDER;
}
