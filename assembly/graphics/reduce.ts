// The kernels that halve an image. Each fills a rectangle of `target`, a vector of pixels at a time.
import { Image } from "./image";
import { Rect } from "./rect";
import { evenLanes, highBytes, loadChannels, oddLanes, storeChannels, storeBefore } from "./vectors";

/** Q = (a + b + c + d + 2) >> 2 */
export function reduceBox<Pixel>(target: Image<Pixel>, source: Image<Pixel>, rect: Rect): void {
  const pitch = source.pitch;
  const bytes = rect.width * sizeof<Pixel>();
  for (let y = rect.top; y < rect.bottom; y++) {
    let to = target.addressOf(rect.left, y);
    let upper = source.addressOf(2 * rect.left, 2 * y);
    let lower = upper + pitch;
    const end = to + bytes;
    for (; to + 32 <= end; to += 32, upper += 64, lower += 64) {
      v128.store(to, box<Pixel>(v128.load(upper), v128.load(upper, 16), v128.load(lower), v128.load(lower, 16)));
      const next = box<Pixel>(v128.load(upper, 32), v128.load(upper, 48), v128.load(lower, 32), v128.load(lower, 48));
      v128.store(to, next, 16);
    }
    for (; to < end; to += 16, upper += 32, lower += 32) {
      const last = box<Pixel>(v128.load(upper), v128.load(upper, 16), v128.load(lower), v128.load(lower, 16));
      storeBefore(to, end, last);
    }
  }
}

/** Averages of averages round up twice. The low bits that were lost tell when that gave one too many. */
@inline
function box<Pixel>(upper0: v128, upper1: v128, lower0: v128, lower1: v128): v128 {
  if (sizeof<Pixel>() == 2) {
    const first = i32x4.add(i32x4.extadd_pairwise_i16x8_u(upper0), i32x4.extadd_pairwise_i16x8_u(lower0));
    const second = i32x4.add(i32x4.extadd_pairwise_i16x8_u(upper1), i32x4.extadd_pairwise_i16x8_u(lower1));
    const half = i32x4.splat(2);
    return i16x8.narrow_i32x4_u(i32x4.shr_u(i32x4.add(first, half), 2), i32x4.shr_u(i32x4.add(second, half), 2));
  }
  const a = evenLanes(upper0, upper1);
  const b = oddLanes(upper0, upper1);
  const c = evenLanes(lower0, lower1);
  const d = oddLanes(lower0, lower1);
  const upper = i8x16.avgr_u(a, b);
  const lower = i8x16.avgr_u(c, d);
  const excess = v128.and(v128.or(v128.xor(a, b), v128.xor(c, d)), v128.xor(upper, lower));
  return i8x16.sub(i8x16.avgr_u(upper, lower), v128.and(excess, i8x16.splat(1)));
}

/** Q = (32 + Σ kᵢ·kⱼ·P(2x − 1 + i, 2y − 1 + j)) >> 6, with k = (1, 3, 3, 1) and P clamped to its edges. */
export function reduceCubic<Pixel>(target: Image<Pixel>, source: Image<Pixel>, rect: Rect): void {
  // Between these columns no tap leaves the source.
  const left = max(rect.left, 1);
  const right = max(min(rect.right, (source.width - 1) >> 1), left);
  for (let y = rect.top; y < rect.bottom; y++) {
    const row0 = source.addressOf(0, max(2 * y - 1, 0));
    const row1 = source.addressOf(0, 2 * y);
    const row2 = row1 + source.pitch;
    const row3 = source.addressOf(0, min(2 * y + 2, source.height - 1));
    const to = target.addressOf(0, y);
    const skip = (2 * left - 1) * sizeof<Pixel>();
    const start = to + left * sizeof<Pixel>();
    const end = to + right * sizeof<Pixel>();
    if (sizeof<Pixel>() == 4) cubicBytes(start, end, row0 + skip, row1 + skip, row2 + skip, row3 + skip);
    else cubicWords(start, end, row0 + skip, row1 + skip, row2 + skip, row3 + skip);
    if (rect.left < left) cubicAtEdge<Pixel>(to, 0, source.width, row0, row1, row2, row3);
    if (right < rect.right) cubicAtEdge<Pixel>(to, right, source.width, row0, row1, row2, row3);
  }
}

/** a + 3b + 3c + d in 16 bits. */
@inline
function weigh(three: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.add(i16x8.add(a, d), i16x8.mul(i16x8.add(b, c), three));
}


@inline
function weighHighBytes(three: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return weigh(three, highBytes(a), highBytes(b), highBytes(c), highBytes(d));
}

/** Four pixels from ten column sums, in pairs: the last pair of those before, and four more. */
@inline
function across(three: v128, leftsBefore: v128, rightsBefore: v128, lefts: v128, rights: v128): v128 {
  return weigh(
    three,
    v128.shuffle<u32>(leftsBefore, lefts, 3, 4, 5, 6),
    v128.shuffle<u32>(rightsBefore, rights, 3, 4, 5, 6),
    lefts,
    rights,
  );
}

/**
 * Sums the high bytes of 16-bit words, and the words whole. Those sums overflow, but modulo 2¹⁶ they are the low bytes'
 * plus 256 times the high bytes', so the low bytes need no unpacking.
 */
function cubicBytes(to: usize, end: usize, row0: usize, row1: usize, row2: usize, row3: usize): void {
  // Read from memory, because gcc turns a multiplication by a known 3 into three instructions.
  const three = v128.load16_splat(memory.data<i16>([3]));
  let a = v128.load64_splat(row0);
  let b = v128.load64_splat(row1);
  let c = v128.load64_splat(row2);
  let d = v128.load64_splat(row3);
  let wordRights = weigh(three, a, b, c, d);
  let highRights = weighHighBytes(three, a, b, c, d);
  let wordLefts = evenLanes(wordRights, wordRights);
  let highLefts = evenLanes(highRights, highRights);
  for (; to < end; to += 16, row0 += 32, row1 += 32, row2 += 32, row3 += 32) {
    a = v128.load(row0, 8);
    b = v128.load(row1, 8);
    c = v128.load(row2, 8);
    d = v128.load(row3, 8);
    const firstWords = weigh(three, a, b, c, d);
    const firstHighs = weighHighBytes(three, a, b, c, d);
    a = v128.load(row0, 24);
    b = v128.load(row1, 24);
    c = v128.load(row2, 24);
    d = v128.load(row3, 24);
    const secondWords = weigh(three, a, b, c, d);
    const secondHighs = weighHighBytes(three, a, b, c, d);

    let lefts = evenLanes(firstWords, secondWords);
    let rights = oddLanes(firstWords, secondWords);
    const words = across(three, wordLefts, wordRights, lefts, rights);
    wordLefts = lefts;
    wordRights = rights;
    lefts = evenLanes(firstHighs, secondHighs);
    rights = oddLanes(firstHighs, secondHighs);
    const highs = i16x8.add(across(three, highLefts, highRights, lefts, rights), i16x8.splat(32));
    highLefts = lefts;
    highRights = rights;
    const lows = i16x8.sub(i16x8.add(words, i16x8.splat(32 * 257)), i16x8.shl(highs, 8));
    storeBefore(to, end, v128.or(i16x8.shr_u(lows, 6), v128.and(i16x8.shl(highs, 2), i16x8.splat(-256))));
  }
}

/** The horizontal sums for four pixels, of values less 32768 because the dot product is signed. */
@inline
function acrossWords(first: v128, second: v128, weight: i16): v128 {
  const bias = i16x8.splat(-32768);
  return i32x4.add(
    i32x4.dot_i16x8_s(v128.xor(first, bias), i32x4.splat(weight * 0x30001)),
    i32x4.dot_i16x8_s(v128.xor(second, bias), i32x4.splat(weight * 0x10003)),
  );
}


@inline
function roundWords(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.shr_u(i32x4.add(i32x4.add(i32x4.add(a, b), i32x4.add(c, d)), i32x4.splat(64 * 32768 + 32)), 6);
}

function cubicWords(to: usize, end: usize, row0: usize, row1: usize, row2: usize, row3: usize): void {
  for (; to < end; to += 16, row0 += 32, row1 += 32, row2 += 32, row3 += 32) {
    const first = roundWords(
      acrossWords(v128.load(row0), v128.load(row0, 4), 1),
      acrossWords(v128.load(row1), v128.load(row1, 4), 3),
      acrossWords(v128.load(row2), v128.load(row2, 4), 3),
      acrossWords(v128.load(row3), v128.load(row3, 4), 1),
    );
    const second = roundWords(
      acrossWords(v128.load(row0, 16), v128.load(row0, 20), 1),
      acrossWords(v128.load(row1, 16), v128.load(row1, 20), 3),
      acrossWords(v128.load(row2, 16), v128.load(row2, 20), 3),
      acrossWords(v128.load(row3, 16), v128.load(row3, 20), 1),
    );
    storeBefore(to, end, i16x8.narrow_i32x4_u(first, second));
  }
}

function cubicAtEdge<Pixel>(to: usize, x: i32, width: i32, row0: usize, row1: usize, row2: usize, row3: usize): void {
  let sum = i32x4.splat(32);
  for (let i = 0; i < 4; i++) {
    const at = min(max(2 * x - 1 + i, 0), width - 1) * sizeof<Pixel>();
    const outer = i32x4.add(loadChannels<Pixel>(row0 + at), loadChannels<Pixel>(row3 + at));
    const inner = i32x4.add(loadChannels<Pixel>(row1 + at), loadChannels<Pixel>(row2 + at));
    const column = i32x4.add(outer, i32x4.mul(inner, i32x4.splat(3)));
    sum = i32x4.add(sum, i32x4.mul(column, i32x4.splat(i == 0 || i == 3 ? 1 : 3)));
  }
  storeChannels<Pixel>(to + x * sizeof<Pixel>(), i32x4.shr_u(sum, 6));
}
