// Test signals, and measurements of them.
import koffi from "koffi";

export const RATE = 48000;

export const db = (gain: number) => 20 * Math.log10(Math.abs(gain));

export function signal(frames: number, at: (frame: number) => number) {
  const samples = new Float32Array(frames);
  for (let i = 0; i < frames; i++) samples[i] = at(i);
  return samples;
}

export const constant = (frames: number, value = 0) => new Float32Array(frames).fill(value);

export const impulse = (frames: number) => constant(frames).fill(1, 0, 1);

export const sine = (frames: number, hz: number, peak = 1, rate = RATE) =>
  signal(frames, (i) => peak * Math.sin((2 * Math.PI * hz * i) / rate));

export function noise(frames: number, peak = 1, seed = 1) {
  let state = seed * 7919;
  return signal(frames, () => peak * ((state = (state * 48271) % 2147483647) / 2 ** 30 - 1));
}

export const peak = (samples: Float32Array) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export const rms = (samples: Float32Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

export const largestError = (a: Float32Array, b: ArrayLike<number>) =>
  a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

/** The first frame at which the bits differ, or −1. */
export function firstDifference(a: Float32Array, b: Float32Array) {
  return a.length === b.length ? a.findIndex((x, i) => !Object.is(x, b[i])) : Math.min(a.length, b.length);
}

/** The magnitude of the Fourier transform at one frequency. Of an impulse response, that is the gain. */
export function magnitudeAt(samples: Float32Array, hz: number, rate = RATE) {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * hz) / rate));
  let [real, imaginary] = [0, 0];
  for (const x of samples) {
    const turned = real * cos - imaginary * sin + x;
    imaginary = real * sin + imaginary * cos;
    real = turned;
  }
  return Math.hypot(real, imaginary);
}

/** The peak of a steady partial, through a window whose side lobes are 92 dB down. */
export function amplitudeAt(samples: Float32Array, hz: number, rate = RATE) {
  const cos = (turns: number) => Math.cos((2 * Math.PI * turns) / samples.length);
  const windowed = samples.map(
    (x, i) => x * (0.35875 - 0.48829 * cos(i) + 0.14128 * cos(2 * i) - 0.01168 * cos(3 * i)),
  );
  return (2 * magnitudeAt(windowed, hz, rate)) / (0.35875 * samples.length);
}

/** The frequency of a tone that rises through zero once a cycle. */
export function pitchOf(samples: Float32Array, rate = RATE) {
  const crossings: number[] = [];
  samples.forEach((x, i) => samples[i - 1] < 0 && x >= 0 && crossings.push(i - x / (x - samples[i - 1])));
  return (rate * (crossings.length - 1)) / (crossings.at(-1)! - crossings[0]);
}

/** The largest second difference, where a click stands out from a low tone. */
export const roughness = (samples: Float32Array) =>
  peak(samples.subarray(2).map((x, i) => x - 2 * samples[i + 1] + samples[i]));

/** An octave around `hz`: two passes of a resonator. */
export function octaveBand(samples: Float32Array, hz: number, rate = RATE) {
  const angle = (2 * Math.PI * hz) / rate;
  const [alpha, cos] = [Math.sin(angle) / 2, Math.cos(angle)];
  const pass = (from: Float32Array) => {
    let [y1, y2] = [0, 0];
    return from.map((x, i) => {
      const y = (alpha * (x - (i < 2 ? 0 : from[i - 2])) + 2 * cos * y1 - (1 - alpha) * y2) / (1 + alpha);
      y2 = y1;
      return (y1 = y);
    });
  };
  return pass(pass(samples));
}

/** T30: the time to fall by 60 dB, from the slope of the backward-integrated energy between −5 and −35 dB. */
export function decayTime(response: Float32Array, rate = RATE) {
  const energy = new Float64Array(response.length + 1);
  for (let i = response.length - 1; i >= 0; i--) energy[i] = energy[i + 1] + response[i] ** 2;
  const [start, end] = [-5, -35].map((level) => energy.findIndex((left) => left <= energy[0] * 10 ** (level / 10)));
  let [covariance, variance] = [0, 0];
  for (let i = start; i <= end; i++) {
    const offset = i - (start + end) / 2;
    covariance += offset * 10 * Math.log10(energy[i]);
    variance += offset * offset;
  }
  return (-60 * variance) / covariance / rate;
}

const libm = koffi.load("libm.so.6");
const [clearFlags, testFlags] = ["feclearexcept", "fetestexcept"].map((name) => libm.func(`int ${name}(int)`));
const FE_UNDERFLOW = process.arch === "x64" ? 0x10 : 0x08;

/** Whether any operation of `work`, in JavaScript or in wasm, rounded to a subnormal. The processor keeps the flag. */
export function underflows(work: () => unknown) {
  clearFlags(FE_UNDERFLOW);
  work();
  return testFlags(FE_UNDERFLOW) !== 0;
}
