import { BitReader } from "./bit-reader";
import { MAX_FIXED_ORDER, MAX_ORDER, setFixedPredictor, SubframeType } from "./format";

/** The predictor's weights, for the latest sample first. */
@lazy const coefficients: StaticArray<i64> = new StaticArray<i64>(MAX_ORDER);

/**
 * Decodes one channel of a frame into the i64 at `to`, and returns whether it was well formed. MAX_ORDER samples before
 * `to` must be readable. 64 bits hold the side channel of 32-bit audio, and every sum of a prediction.
 */
export function readSubframe(bits: BitReader, to: usize, frames: i32, depth: i32): bool {
  const type = <i32>bits.unsigned(7);
  const wasted = bits.unsigned(1) ? <i32>bits.unary() + 1 : 0;
  if (wasted >= depth) return false;
  depth -= wasted;
  const end = to + (frames << 3);
  if (type == SubframeType.Constant) {
    const value = bits.signed(depth);
    for (let at = to; at < end; at += 8) store<i64>(at, value);
  } else if (type == SubframeType.Verbatim) {
    readPlain(bits, to, end, depth);
  } else if (!readPredicted(bits, to, frames, depth, type)) {
    return false;
  }
  if (wasted > 0) {
    for (let at = to; at < end; at += 8) store<i64>(at, load<i64>(at) << wasted);
  }
  return true;
}

function readPlain(bits: BitReader, to: usize, end: usize, depth: i32): void {
  for (; to < end; to += 8) store<i64>(to, bits.signed(depth));
}

function readPredicted(bits: BitReader, to: usize, frames: i32, depth: i32, type: i32): bool {
  const isLinear = type >= SubframeType.Linear;
  const order = isLinear ? type - SubframeType.Linear + 1 : type - SubframeType.Fixed;
  if (order < 0 || order > min(frames, isLinear ? MAX_ORDER : MAX_FIXED_ORDER)) return false;
  const first = to + (order << 3);
  readPlain(bits, to, first, depth);

  let shift: i64 = 0;
  if (isLinear) {
    const precision = bits.unsigned(4) + 1;
    shift = bits.signed(5);
    if (precision == 16 || shift < 0) return false;
    for (let i = 0; i < MAX_ORDER; i++) coefficients[i] = i < order ? bits.signed(precision) : 0;
  } else {
    setFixedPredictor(coefficients, order);
  }
  if (!readResidual(bits, to, frames, order)) return false;

  const end = to + (frames << 3);
  if (order > 12) addLongPrediction(first, end, shift, order);
  else if (order > 8) addPrediction(first, end, shift, 12);
  else if (order > 6) addPrediction(first, end, shift, 8);
  else if (order > 4) addPrediction(first, end, shift, 6);
  else if (order > 0) addPrediction(first, end, shift, 4);
  return true;
}

function readResidual(bits: BitReader, to: usize, frames: i32, order: i32): bool {
  const method = bits.unsigned(2);
  const partitionOrder = bits.unsigned(4);
  const length = frames >> partitionOrder;
  if (method > 1 || length << partitionOrder != frames || length < order) return false;
  const parameterBits = 4 + method;
  const escape = ((<u32>1) << parameterBits) - 1;
  let at = to + (order << 3);
  for (let partition = 1; partition <= 1 << partitionOrder; partition++) {
    const end = to + ((partition * length) << 3);
    const parameter = bits.unsigned(parameterBits);
    if (parameter == escape) readPlain(bits, at, end, bits.unsigned(5));
    else bits.readRice(at, end, parameter);
    at = end;
  }
  return true;
}

/** The weights `index` and `index` + 1, times their samples. `past` lies 12 samples before the one predicted. */
@inline
function pair(weights: usize, past: usize, index: usize): i64 {
  return (
    load<i64>(weights + 8 * index) * load<i64>(past + 88 - 8 * index) +
    load<i64>(weights + 8 * index + 8) * load<i64>(past + 80 - 8 * index)
  );
}

/** x[n] += (Σ cᵢ·x[n − 1 − i]) >> shift, for a constant count of `taps`. The two latest samples stay in registers. */
@inline
function addPrediction(at: usize, end: usize, shift: i64, taps: i32): void {
  const weights = changetype<usize>(coefficients);
  const latestWeight = load<i64>(weights);
  const earlierWeight = load<i64>(weights, 8);
  let latest = load<i64>(at - 8);
  let earlier = load<i64>(at - 16);
  for (let past = at - 96; past < end - 96; past += 8) {
    let sum = pair(weights, past, 2);
    if (taps > 4) sum += pair(weights, past, 4);
    if (taps > 6) sum += pair(weights, past, 6);
    if (taps > 8) sum += pair(weights, past, 8) + pair(weights, past, 10);
    sum += earlierWeight * earlier;
    earlier = latest;
    latest = load<i64>(past, 96) + ((sum + latestWeight * latest) >> shift);
    store<i64>(past, latest, 96);
  }
}

function addLongPrediction(at: usize, end: usize, shift: i64, order: i32): void {
  const weights = changetype<usize>(coefficients);
  for (; at < end; at += 8) {
    let sum: i64 = 0;
    for (let i = 0; i < order; i += 2) sum += pair(weights, at - 96, i);
    store<i64>(at, load<i64>(at) + (sum >> shift));
  }
}
