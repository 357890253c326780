import { Channel } from "../channel";
import {
  bytesOf,
  cubic,
  first,
  flushed,
  highHalves,
  highPairs,
  limited,
  lowHalves,
  lowPairs,
  minus,
  multiplyAdd,
  plus,
  scaled,
  splat,
  times,
} from "../lanes";
import { Math4 } from "../math";


@inline const LINES: i32 = 16;
/** Every delay is longer than this many frames, so a whole chunk is computed before its input is known. */
@inline const CHUNK: i32 = 32;


@inline const CHUNK_BYTES: i32 = 4 * CHUNK;
/** Delays are fixed-point numbers of frames, with this many bits after the point. */
@inline const FRACTION_BITS: i32 = 12;


@inline const ONE_FRAME: i32 = 1 << FRACTION_BITS;
/** The most that a delay moves in four frames, which bends the pitch by half a semitone. */
@inline const MAX_SLOPE: i32 = ONE_FRAME / 8;
/** How many samples from the start of a line are repeated after its end. This also keeps lines in different cache sets. */
@inline const OVERHANG: i32 = 16;


@inline const MAX_MODULATION_MS: f32 = 2;

/** The lines' lengths as fractions of the longest: a geometric series, nudged off its own multiples and shuffled. */
@inline const LENGTHS: usize = memory.data<f32>([
  0.3517, 0.9323, 0.6173, 0.4597, 0.7591, 0.4051, 0.5303, 0.8117, 1.0, 0.3733, 0.4987, 0.6547, 0.5717, 0.7019, 0.8741,
  0.4337,
]);

/** What four lines keep, a lane each. */
@unmanaged
class Quad {
  delays: v128;
  /** How far the delays move in four frames. */
  slopes: v128;
  phases: v128;
  lows: v128;
  lowGains: v128;
  trebleGains: v128;
}


@inline const QUAD_BYTES: i32 = 96;

/**
 * The tail of a reverb: sixteen modulated delay lines, fed back through a Hadamard matrix, with stereo in and out. The
 * output has about the power of the input, whatever the decay. Settings are read every 32 frames, and held within
 * their ranges.
 */
@final
export class FeedbackDelayNetwork {
  /** The time to fall by 60 dB, well below `dampingHz`. From 0.05 to 1000. */
  decaySeconds: f32 = 2;
  /** Around here the decay turns into that of the treble. From 100. */
  dampingHz: f32 = 6000;
  /** The treble's decay time as a fraction of `decaySeconds`, from 0.05 to 1. */
  trebleDecay: f32 = 0.5;
  /** The longest line, from 5 to `maxSizeMs`. The shortest is a third of it. A change glides, like tape. */
  sizeMs: f32 = 60;
  /** How far each line's length swings either way, up to 2. */
  modulationMs: f32 = 0.2;
  /** The fastest line's rate of swing, up to 10. */
  modulationHz: f32 = 1;

  private readonly mask: i32;
  private readonly lines: Channel;
  private readonly quads: Channel = new Channel((LINES / 4) * (QUAD_BYTES / 4));
  /** A chunk of each line. */
  private readonly taps: Channel = new Channel(LINES * CHUNK);
  /** Chunks of the left and right inputs, then of the outputs. */
  private readonly ports: Channel = new Channel(4 * CHUNK);
  private head: i32 = 0;
  private used: i32 = CHUNK;
  private inputGain: f32 = 0;
  private isFresh: bool = true;

  /** Allocates. */
  constructor(
    readonly sampleRate: f32,
    readonly maxSizeMs: f32 = 150,
  ) {
    const frames = <i32>((maxSizeMs + MAX_MODULATION_MS) * 0.001 * sampleRate) + 2 * CHUNK;
    assert(
      sampleRate > 0 && maxSizeMs >= 5 && <u32>frames < 1 << 19,
      "a network's lines are from 5 ms to 500,000 frames",
    );
    const size = 1 << (32 - clz(frames));
    this.mask = size - 1;
    this.lines = new Channel(LINES * (size + OVERHANG));
  }

  /** Forgets all sound, and lets `sizeMs` jump. */
  reset(): void {
    this.lines.clear();
    this.quads.clear();
    this.ports.clear();
    this.head = 0;
    this.used = CHUNK;
    this.isFresh = true;
  }

  /** Gives the reverberation alone. The outputs may be the inputs. */
  process(left: Channel, right: Channel, outputLeft: Channel, outputRight: Channel): void {
    const frames = left.length;
    assert(right.length >= frames, "the channels differ in length");
    outputLeft.resize(frames);
    outputRight.resize(frames);
    for (let done = 0; done < frames;) {
      if (this.used == CHUNK) this.computeChunk();
      const run = min(frames - done, CHUNK - this.used);
      const port = this.ports.data + bytesOf(this.used);
      memory.copy(port, left.data + bytesOf(done), bytesOf(run));
      memory.copy(port + CHUNK_BYTES, right.data + bytesOf(done), bytesOf(run));
      memory.copy(outputLeft.data + bytesOf(done), port + 2 * CHUNK_BYTES, bytesOf(run));
      memory.copy(outputRight.data + bytesOf(done), port + 3 * CHUNK_BYTES, bytesOf(run));
      this.used += run;
      done += run;
    }
  }


  @inline private get lineBytes(): usize {
    return bytesOf(this.mask + 1 + OVERHANG);
  }

  private computeChunk(): void {
    const size = limited<f32>(this.sizeMs, 5, this.maxSizeMs) * 0.001 * this.sampleRate;
    // log₂ of the gain for each frame of delay.
    const loss = <f32>((-3 * Math.LN10) / Math.LN2) / (limited<f32>(this.decaySeconds, 0.05, 1000) * this.sampleRate);
    const trebleLoss = loss / limited<f32>(this.trebleDecay, 0.05, 1);
    const angle = limited<f32>((2 * Mathf.PI * max(this.dampingHz, 100)) / this.sampleRate, 0, Mathf.PI);
    const pole = Math4.exp(splat(-angle));
    for (let line = 0; line < LINES; line += 4) {
      const quad = changetype<Quad>(this.quads.data + (line >> 2) * QUAD_BYTES);
      this.steer(quad, v128.load(LENGTHS + bytesOf(line)), size);
      for (let lane = 0; lane < 4; lane++) this.readLine(line + lane, changetype<usize>(quad) + bytesOf(lane));
      const frames = scaled(f32x4.convert_i32x4_s(quad.delays), 1 / <f32>ONE_FRAME);
      // A quarter makes the Hadamard matrix orthogonal. Gains stop at −144 dB, to keep their products normal.
      const gains = scaled(Math4.exp2(f32x4.pmax(scaled(frames, loss), splat(-24))), 0.25);
      const trebleGains = scaled(Math4.exp2(f32x4.pmax(scaled(frames, trebleLoss), splat(-24))), 0.25);
      const lowGains = times(minus(gains, trebleGains), minus(splat(1), pole));
      absorb(quad, this.taps.data + line * CHUNK_BYTES, pole, lowGains, trebleGains);
    }
    // A pass through a line of the mean length keeps this much power, and the input makes up the rest.
    const kept = first(Math4.exp2(splat(2 * loss * 0.6 * size)));
    this.scaleInputs(sqrt<f32>((1 - kept) / max<f32>(kept, 0.25)));
    this.feedBack();
    this.used = 0;
    this.isFresh = false;
  }

  /** Aims the delays at where they should be by the end of the chunk. */
  @inline private steer(quad: Quad, lengths: v128, size: f32): void {
    const turns = (limited<f32>(this.modulationHz, 0, 10) * <f32>CHUNK) / this.sampleRate;
    const phases = multiplyAdd(lengths, splat(turns), this.isFresh ? scaled(lengths, 37) : quad.phases);
    quad.phases = minus(phases, f32x4.floor(phases));
    const depth = limited<f32>(this.modulationMs, 0, MAX_MODULATION_MS) * 0.001 * this.sampleRate;
    const frames = multiplyAdd(Math4.sinTurns(quad.phases), splat(depth), scaled(lengths, size));
    const targets = i32x4.trunc_sat_f32x4_s(scaled(f32x4.pmax(frames, splat(<f32>(CHUNK + 2))), <f32>ONE_FRAME));
    if (this.isFresh) quad.delays = targets;
    const slopes = i32x4.shr_s(i32x4.sub(targets, quad.delays), 3);
    quad.slopes = i32x4.min_s(i32x4.max_s(slopes, i32x4.splat(-MAX_SLOPE)), i32x4.splat(MAX_SLOPE));
  }

  /** Reads a chunk of a line. Four frames share their whole delay, and their fractions may stray just past it. */
  @inline private readLine(line: i32, lane: usize): void {
    const samples = this.lines.data + line * this.lineBytes;
    const mask = this.mask;
    const slope = load<i32>(lane, offsetof<Quad>("slopes"));
    const spread = scaled(f32x4(-1.5, -0.5, 0.5, 1.5), <f32>slope / (4 * <f32>ONE_FRAME));
    const start = load<i32>(lane, offsetof<Quad>("delays"));
    store<i32>(lane, start + (CHUNK / 4) * slope, offsetof<Quad>("delays"));
    // In the middle of each four frames.
    let delay = start + ((5 * slope) >> 3);
    let undelayed = this.head - 2;
    for (let to = this.taps.data + line * CHUNK_BYTES, end = to + CHUNK_BYTES; to < end; to += 16, undelayed += 4) {
      const at = samples + bytesOf((undelayed - (delay >> FRACTION_BITS)) & mask);
      const t = multiplyAdd(
        f32x4.convert_i32x4_s(i32x4.splat(delay & (ONE_FRAME - 1))),
        splat(1 / <f32>ONE_FRAME),
        spread,
      );
      v128.store(to, cubic(v128.load(at, 12), v128.load(at, 8), v128.load(at, 4), v128.load(at), t));
      delay += slope;
    }
  }

  /** Ramps the gain of the last chunk's input. */
  @inline private scaleInputs(gain: f32): void {
    const slope = splat((gain - this.inputGain) / <f32>CHUNK);
    let gains = multiplyAdd(slope, f32x4(1, 2, 3, 4), splat(this.inputGain));
    for (let at = this.ports.data, end = at + CHUNK_BYTES; at < end; at += 16) {
      v128.store(at, times(v128.load(at), gains));
      v128.store(at, times(v128.load(at, CHUNK_BYTES), gains), CHUNK_BYTES);
      gains = multiplyAdd(slope, splat(4), gains);
    }
    this.inputGain = gain;
  }

  /** The second half of the matrix, across the quads. Two of its rows are the outputs. */
  private feedBack(): void {
    const lineBytes = this.lineBytes;
    const lines = this.lines.data;
    const ports = this.ports.data;
    for (let lane = 0; lane < 4; lane++) {
      const from = this.taps.data + lane * CHUNK_BYTES;
      const to = lines + lane * lineBytes + bytesOf(this.head);
      const port = ports + (lane & 1) * CHUNK_BYTES;
      const sign = splat(lane == 2 ? -1 : 1);
      for (let i: usize = 0; i < <usize>CHUNK_BYTES; i += 16) {
        const a = v128.load(from + i),
          b = v128.load(from + i, 4 * CHUNK_BYTES);
        const c = v128.load(from + i, 8 * CHUNK_BYTES),
          d = v128.load(from + i, 12 * CHUNK_BYTES);
        const row1 = plus(minus(a, b), minus(c, d));
        const row2 = minus(plus(a, b), plus(c, d));
        const input = times(v128.load(port + i), sign);
        v128.store(to + i, flushed(plus(plus(plus(a, b), plus(c, d)), input)));
        v128.store(to + i + 4 * lineBytes, flushed(plus(row1, input)));
        v128.store(to + i + 8 * lineBytes, flushed(plus(row2, input)));
        v128.store(to + i + 12 * lineBytes, flushed(minus(minus(minus(a, b), minus(c, d)), input)));
        if (lane >= 2) v128.store(port + i, flushed(lane == 2 ? row1 : row2), 2 * CHUNK_BYTES);
      }
    }
    if (this.head == 0) {
      for (let at = lines, end = at + LINES * lineBytes; at < end; at += lineBytes) {
        memory.copy(at + bytesOf(this.mask + 1), at, bytesOf(OVERHANG));
      }
    }
    this.head = (this.head + CHUNK) & this.mask;
  }
}

/**
 * Gives four lines' chunks their loss, y = trebleGain·x + lowGain·x/(1 − pole·z⁻¹), and the first half of the matrix.
 * The filters run with a line in each lane, between two transpositions. The gains ramp to their ends.
 */
function absorb(quad: Quad, taps: usize, pole: v128, lowEnds: v128, trebleEnds: v128): void {
  let lowGains = quad.lowGains;
  let trebleGains = quad.trebleGains;
  const lowSteps = scaled(minus(lowEnds, lowGains), 4 / <f32>CHUNK);
  const trebleSteps = scaled(minus(trebleEnds, trebleGains), 4 / <f32>CHUNK);
  let lows = quad.lows;
  for (const end = taps + CHUNK_BYTES; taps < end; taps += 16) {
    const a = v128.load(taps),
      b = v128.load(taps, CHUNK_BYTES);
    const c = v128.load(taps, 2 * CHUNK_BYTES),
      d = v128.load(taps, 3 * CHUNK_BYTES);
    const x0 = lowHalves(lowPairs(a, b), lowPairs(c, d)),
      x1 = highHalves(lowPairs(a, b), lowPairs(c, d));
    const x2 = lowHalves(highPairs(a, b), highPairs(c, d)),
      x3 = highHalves(highPairs(a, b), highPairs(c, d));
    const low0 = multiplyAdd(lows, pole, x0);
    const low1 = multiplyAdd(low0, pole, x1);
    const low2 = multiplyAdd(low1, pole, x2);
    const low3 = multiplyAdd(low2, pole, x3);
    lows = flushed(low3);
    lowGains = plus(lowGains, lowSteps);
    trebleGains = plus(trebleGains, trebleSteps);
    const y0 = multiplyAdd(low0, lowGains, times(x0, trebleGains)),
      y1 = multiplyAdd(low1, lowGains, times(x1, trebleGains));
    const y2 = multiplyAdd(low2, lowGains, times(x2, trebleGains)),
      y3 = multiplyAdd(low3, lowGains, times(x3, trebleGains));
    const p = lowHalves(lowPairs(y0, y1), lowPairs(y2, y3)),
      q = highHalves(lowPairs(y0, y1), lowPairs(y2, y3));
    const r = lowHalves(highPairs(y0, y1), highPairs(y2, y3)),
      s = highHalves(highPairs(y0, y1), highPairs(y2, y3));
    v128.store(taps, plus(plus(p, q), plus(r, s)));
    v128.store(taps, plus(minus(p, q), minus(r, s)), CHUNK_BYTES);
    v128.store(taps, minus(plus(p, q), plus(r, s)), 2 * CHUNK_BYTES);
    v128.store(taps, minus(minus(p, q), minus(r, s)), 3 * CHUNK_BYTES);
  }
  quad.lows = lows;
  quad.lowGains = lowEnds;
  quad.trebleGains = trebleEnds;
}
