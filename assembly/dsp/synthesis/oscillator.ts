// Each jump or corner is smoothed by a cubic B-spline, four frames wide. At a distance of d frames, with u = max(2 − d, 0)
// and w = max(1 − d, 0), that leaves (u⁴ − 4w⁴)/24 of a unit jump, and adds (u⁵ − 4w⁵)/120 to a unit corner.
import { Channel } from "../channel";
import {
  bytesOf,
  horner,
  limited,
  loadUpTo,
  minus,
  multiplyAdd,
  scaled,
  splat,
  storeUpTo,
  times,
  within,
} from "../lanes";
import { Math4 } from "../math";
import { CYCLE, cyclesOf, phaseOf, phasesFrom } from "./phase";

/** The shapes of an `Oscillator`. All but `Pulse` start at 0, rising. */
export enum Waveform {
  Sine,
  Triangle,
  Saw,
  /** A square, until `pulseWidth` is changed. It has no DC at any width. */
  Pulse,
}


@inline const QUARTER: i32 = 1 << 30;


@inline const FASTEST: f32 = 0.49 * CYCLE;
/** ⁴√(1/12), and √2 times that: with these folded into u and w, twice what is left of a jump is u⁴ − w⁴. */
@inline const OUTER: f32 = 0.537284966;


@inline const INNER: f32 = 0.759835686;


@inline function fourthPower(x: v128): v128 {
  const square = times(x, x);
  return times(square, square);
}


@inline function positive(x: v128): v128 {
  return f32x4.pmax(x, splat(0));
}

/** A saw that falls half way round. Most frames are far from the jump, and skip a correction that would be 0. */
@inline function saw(phases: v128, increments: v128): v128 {
  const offset = f32x4.convert_i32x4_s(phases);
  const sharp = scaled(offset, 2 / CYCLE);
  const distance = minus(splat(CYCLE / 2), f32x4.abs(offset));
  if (!i32x4.bitmask(f32x4.lt(distance, scaled(increments, 2.01)))) return sharp;
  const frames = times(distance, f32x4.div(splat(1), increments));
  const u = positive(horner(frames, splat(-OUTER), 2 * OUTER));
  const w = positive(horner(frames, splat(-INNER), INNER));
  return minus(sharp, v128.xor(minus(fourthPower(u), fourthPower(w)), v128.and(offset, splat(-0.0))));
}


@inline function corner(frames: v128): v128 {
  const u = positive(minus(splat(2), frames));
  const w = positive(minus(splat(1), frames));
  return minus(times(fourthPower(u), u), scaled(times(fourthPower(w), w), 4));
}

/** A triangle that is lowest at phase 0. */
@inline function triangle(phases: v128, increments: v128): v128 {
  const pace = f32x4.div(splat(1), increments);
  const distance = f32x4.abs(f32x4.convert_i32x4_s(phases));
  const corners = minus(corner(times(distance, pace)), corner(times(minus(splat(CYCLE / 2), distance), pace)));
  return multiplyAdd(corners, scaled(increments, 1 / (15 * CYCLE)), horner(distance, splat(4 / CYCLE), -1));
}


@inline function wave(waveform: Waveform, phases: v128, increments: v128, width: v128): v128 {
  if (waveform == Waveform.Sine) return Math4.sinTurns(cyclesOf(phases));
  if (waveform == Waveform.Triangle) return triangle(i32x4.add(phases, i32x4.splat(QUARTER)), increments);
  if (waveform == Waveform.Saw) return saw(phases, increments);
  const rising = i32x4.add(phases, i32x4.splat(2 * QUARTER));
  return minus(saw(i32x4.sub(rising, width), increments), saw(rising, increments));
}

/**
 * A band-limited oscillator with a peak of 1, and no DC: so a pulse of width w peaks at 2·max(w, 1 − w). Frequencies
 * are held between 0 and 0.49 of the sample rate.
 */
@final
export class Oscillator {
  waveform: Waveform = Waveform.Saw;
  /** In Hz. */
  frequency: f32 = 440;
  /** The part of a cycle for which a pulse is high, from 0.01 to 0.99. */
  pulseWidth: f32 = 0.5;
  private phase: i32 = 0;
  private readonly incrementPerHz: f32;
  private readonly single: Channel = new Channel(1);

  constructor(readonly sampleRate: f32) {
    assert(sampleRate > 0, "the sample rate must be above 0");
    this.incrementPerHz = CYCLE / sampleRate;
  }

  /** Moves to a position in cycles. */
  reset(cycles: f64 = 0): void {
    this.phase = phaseOf(cycles);
  }

  /** Gives one sample. */
  next(): f32 {
    this.render(this.single);
    return this.single[0];
  }

  /** Fills `output`. */
  render(output: Channel): void {
    output.clear();
    this.addTo(output, 1);
  }

  /** output += wave·gain */
  addTo(output: Channel, gain: f32): void {
    if (this.waveform == Waveform.Sine) this.runSteady(Waveform.Sine, output, gain);
    else if (this.waveform == Waveform.Triangle) this.runSteady(Waveform.Triangle, output, gain);
    else if (this.waveform == Waveform.Saw) this.runSteady(Waveform.Saw, output, gain);
    else this.runSteady(Waveform.Pulse, output, gain);
  }

  /** Gives the wave at `frequency` times each frame's own ratio: for vibrato, bends and glides. */
  renderModulated(ratios: Channel, output: Channel): void {
    output.resize(ratios.length);
    if (this.waveform == Waveform.Sine) this.runModulated(Waveform.Sine, output, ratios.data);
    else if (this.waveform == Waveform.Triangle) this.runModulated(Waveform.Triangle, output, ratios.data);
    else if (this.waveform == Waveform.Saw) this.runModulated(Waveform.Saw, output, ratios.data);
    else this.runModulated(Waveform.Pulse, output, ratios.data);
  }


  @inline private get increment(): f32 {
    return this.frequency * this.incrementPerHz;
  }


  @inline private get width(): v128 {
    return i32x4.splat(2 * <i32>(limited<f32>(this.pulseWidth, 0.01, 0.99) * (CYCLE / 2)));
  }


  @inline private runSteady(waveform: Waveform, output: Channel, gain: f32): void {
    const increments = within(splat(this.increment), 1, FASTEST);
    const step = i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(increments), 0);
    const stride = i32x4.splat(4 * step);
    const width = waveform == Waveform.Pulse ? this.width : stride;
    const gains = splat(gain);
    let phases = phasesFrom(this.phase, step);
    let to = output.data;
    const end = to + bytesOf(output.length);
    this.phase += output.length * step;
    for (; to + 32 <= end; to += 32) {
      const later = i32x4.add(phases, stride);
      v128.store(to, multiplyAdd(wave(waveform, phases, increments, width), gains, v128.load(to)));
      v128.store(to, multiplyAdd(wave(waveform, later, increments, width), gains, v128.load(to, 16)), 16);
      phases = i32x4.add(later, stride);
    }
    for (; to < end; to += 16) {
      storeUpTo(to, end - to, multiplyAdd(wave(waveform, phases, increments, width), gains, loadUpTo(to, end - to)));
      phases = i32x4.add(phases, stride);
    }
  }


  @inline private runModulated(waveform: Waveform, output: Channel, ratios: usize): void {
    const increment = this.increment;
    const none = i32x4.splat(0);
    const width = waveform == Waveform.Pulse ? this.width : none;
    let start = i32x4.splat(this.phase);
    let ends = start;
    for (let i: usize = 0, to = output.data, bytes = bytesOf(output.length); i < bytes; i += 16) {
      const increments = within(scaled(loadUpTo(ratios + i, bytes - i), increment), 1, FASTEST);
      const steps = i32x4.trunc_sat_f32x4_s(increments);
      const pairs = i32x4.add(steps, v128.shuffle<i32>(none, steps, 3, 4, 5, 6));
      ends = i32x4.add(start, i32x4.add(pairs, v128.shuffle<i32>(none, pairs, 2, 3, 4, 5)));
      start = v128.shuffle<i32>(ends, ends, 3, 3, 3, 3);
      storeUpTo(to + i, bytes - i, wave(waveform, i32x4.sub(ends, steps), increments, width));
    }
    this.phase = laneOf(ends, output.length - 1);
  }
}


@inline function laneOf(x: v128, frame: i32): i32 {
  const lanes = memory.data(16, 16);
  v128.store(lanes, x);
  return load<i32>(lanes + bytesOf(frame & 3));
}
