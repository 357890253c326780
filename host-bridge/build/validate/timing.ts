// Checks of what a plugin does with time: the sample rate, its latency and its tail.
import type { PluginState } from "../../runtime/state.js";
import { Fault, NotApplicable, under } from "./check.js";
import type { Score, Setting } from "./player.js";
import { centreOfEnergy, chord, decibels, difference, octaveLevel, peakOf } from "./signals.js";
import { RATE, type Subject } from "./subject.js";

const RATES = [22050, 44100, 96000, 192000];
const OCTAVES = [110, 220, 440, 880, 1760, 3520];
/** Noise that a plugin makes is 3 dB thinner at twice the rate, and a first-order slope moves by 6. */
const LEVEL_TOLERANCE = 10 ** (4.5 / 20);

/** What a score adds to the sound that the plugin makes by itself. */
function responseTo(
  subject: Subject,
  changes: Partial<Setting>,
  score: Score,
): { response: Float32Array[]; latency: number } {
  const player = subject.start(changes);
  const response = difference(player.play(score).output, subject.start(changes).play({ frames: score.frames }).output);
  return { response, latency: player.instance.latency };
}

export function checkSampleRates(subject: Subject): string {
  const highest = subject.stateWith({ parameters: subject.parametersAt(() => 1) });
  for (const sampleRate of RATES) {
    const score = subject.burst(Math.round(sampleRate / 4));
    under(`at ${sampleRate} Hz`, () => {
      subject.start({ sampleRate }).play(score);
      under("with every parameter at its highest", () => subject.start({ sampleRate, state: highest }).play(score));
    });
  }

  const [low, high] = [RATE, 2 * RATE].map((sampleRate) => {
    const { inputs, sideChain } = subject.layouts[0];
    const input = new Array<Float32Array>(inputs + sideChain).fill(chord(0.2, sampleRate));
    const player = subject.start({ sampleRate });
    const { output } = player.play({ frames: sampleRate, input, cues: subject.notes(0, sampleRate / 5, [69]) });
    const milliseconds = (1000 * (centreOfEnergy(output) - player.instance.latency)) / sampleRate;
    return { levels: OCTAVES.map((hz) => octaveLevel(output, hz, sampleRate)), milliseconds };
  });
  const remedy = "Work out every frequency and time from setup.sampleRate";
  const floor = Math.max(...low.levels, ...high.levels) / 30;
  const ratios = OCTAVES.map((_, i) => Math.max(high.levels[i], floor) / Math.max(low.levels[i], floor));
  const band = ratios.findIndex((ratio) => ratio > LEVEL_TOLERANCE || ratio < 1 / LEVEL_TOLERANCE);
  if (band >= 0)
    throw new Fault(
      `the octave around ${OCTAVES[band]} Hz changes by ${decibels(ratios[band])} from 48 to 96 kHz`,
      remedy,
    );
  if (Math.abs(high.milliseconds - low.milliseconds) > 0.15 * low.milliseconds + 2) {
    const [before, after] = [low, high].map(({ milliseconds }) => Math.round(milliseconds));
    throw new Fault(`a sound that centres on ${before} ms at 48 kHz centres on ${after} ms at 96 kHz`, remedy);
  }
  return `runs from ${RATES[0]} to ${RATES.at(-1)} Hz${floor > 0 ? ", and sounds alike at 48 and 96 kHz" : ""}`;
}

/** Categories whose sound may rightly come late. */
const DELAYING = ["chorus", "delay", "flanger", "pitch", "reverb", "simulator", "spatial"];

export function checkLatency(subject: Subject): string {
  const { inputs, outputs } = subject.layouts[0];
  if (inputs === 0 || outputs === 0) throw new NotApplicable("no audio passes through it");
  const reported = (state: PluginState): number => subject.start({ state }).instance.latency;
  const usual = reported(subject.state);
  const isHeard = under("as it starts", () => measureLatency(subject, { state: subject.state }));
  if (!isHeard) throw new NotApplicable("an impulse does not come through");
  under("at 96000 Hz", () => measureLatency(subject, { sampleRate: 2 * RATE }));
  for (const { id, min, max } of subject.controls) {
    for (const value of [min, max]) {
      const state = subject.stateWith({ parameters: { [id]: value } });
      under(`with ${id} at ${value}`, () => reported(state) !== usual && measureLatency(subject, { state }));
    }
  }
  return `${usual} frames, as reported`;
}

/** Returns whether there was anything to measure. */
function measureLatency(subject: Subject, changes: Partial<Setting>): boolean {
  const start = 1000;
  const impulse = new Float32Array(start + 1).fill(0.25, start);
  const frames = start + subject.start(changes).instance.latency + RATE / 2;
  const { inputs, sideChain } = subject.layouts[0];
  const { response, latency } = responseTo(subject, changes, {
    frames,
    input: new Array(inputs + sideChain).fill(impulse),
  });
  const height = peakOf(response);
  if (height === 0) return false;
  const samples = response.find((channel) => peakOf([channel]) === height)!.subarray(start);
  const onset = samples.findIndex((sample) => sample !== 0);
  const peak = samples.findIndex((sample) => Math.abs(sample) === height);

  // A filter's response may start at the latency and peak later. A linear-phase one, being symmetric, peaks there.
  const arrival = peak > latency + 1 && isSymmetric(samples, peak) ? peak : onset;
  const isEarly = peak < latency - (onset < peak ? 1 : 0);
  if (isEarly || (arrival > latency && !DELAYING.includes(subject.info.category))) {
    const measured = isEarly ? peak : arrival;
    throw new Fault(
      `it reports ${latency} frames, but an impulse arrives after ${measured}`,
      `Return ${measured} from latencySamples() there${isEarly ? "" : '; or, if the delay is the effect, set "category" to "delay"'}`,
    );
  }
  return true;
}

/** About a frame, or about a point halfway to its neighbour. */
function isSymmetric(samples: Float32Array, centre: number): boolean {
  const energy = samples.reduce((sum, sample) => sum + sample * sample, 0);
  const mirrored = (axis: number): number =>
    samples.reduce((sum, sample, i) => sum + sample * (samples[axis - i] ?? 0), 0);
  return [-1, 0, 1].some((shift) => mirrored(2 * centre + shift) > 0.999 * energy);
}

/** -60 dB. */
const SILENT = 1e-3;
/** Hosts do not stop a plugin at once, so the ringing of a filter need not be declared. */
const GRACE_SECONDS = 0.05;
const LONGEST_TAIL_SECONDS = 30;

export function checkTail(subject: Subject): string {
  if (subject.layouts[0].outputs === 0) throw new NotApplicable("it has no audio output");
  const soundFrames = RATE / 4;
  const tails = subject.states.map(([words, state]) =>
    under(words, () => {
      const first = subject.start({ state });
      first.play(subject.burst(soundFrames + 1, soundFrames));
      const { tailSeconds, latency } = first.instance;
      if (tailSeconds > LONGEST_TAIL_SECONDS) return tailSeconds;
      if (!(tailSeconds >= 0))
        throw new Fault(`it reports a tail of ${tailSeconds} s`, "Return 0 or more from tailSizeInSeconds()");

      const end = soundFrames + latency + Math.ceil((tailSeconds + GRACE_SECONDS) * RATE);
      const frames = end + 2 * RATE;
      const { response } = responseTo(subject, { state }, subject.burst(frames, soundFrames));
      const threshold = SILENT * Math.max(peakOf(response), 1);
      const last = Math.max(
        ...response.map((samples) => samples.findLastIndex((sample) => Math.abs(sample) > threshold)),
      );
      if (last < end) return tailSeconds;
      const heard = `${last > frames - RATE / 10 ? "more than " : ""}${((last - soundFrames - latency) / RATE).toFixed(2)}`;
      throw new Fault(
        `it reports a tail of ${tailSeconds.toFixed(2)} s, but stays above -60 dB for ${heard} s`,
        "Return at least that from tailSizeInSeconds(), or Infinity if it never ends",
      );
    }),
  );
  if (tails.every((tail) => tail > LONGEST_TAIL_SECONDS))
    throw new NotApplicable(`it reports more than ${LONGEST_TAIL_SECONDS} s`);
  return `silent within the ${tails[0].toFixed(2)} s that it reports`;
}
