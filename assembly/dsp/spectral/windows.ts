import { Channel } from "../channel";
import { kaiser } from "../rate/low-pass";

/** Each comment gives the highest side lobe, and the width of the main lobe between its nulls. */
export enum WindowShape {
  /** −13 dB, 2 bins */
  Rectangular,
  /** −31 dB, 4 bins */
  Hann,
  /** −42 dB, 4 bins */
  Hamming,
  /** −58 dB, 6 bins */
  Blackman,
  /** −92 dB, 8 bins */
  BlackmanHarris,
  /** −92 dB, 10 bins. A sine's level reads true within 0.02 dB wherever it falls between bins. */
  FlatTop,
}

/** Fills `target` with a periodic window, as an FFT wants it: the peak of 1 is at frame length/2. */
export function fillWindow(target: Channel, shape: WindowShape): void {
  if (shape == WindowShape.Rectangular) target.fill(1);
  else if (shape == WindowShape.Hann) fillCosines(target, 0.5, 0.5);
  else if (shape == WindowShape.Hamming) fillCosines(target, 0.54, 0.46);
  else if (shape == WindowShape.Blackman) fillCosines(target, 0.42, 0.5, 0.08);
  else if (shape == WindowShape.BlackmanHarris) fillCosines(target, 0.35875, 0.48829, 0.14128, 0.01168);
  else fillCosines(target, 0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368);
}

/** Fills `target` with a periodic Kaiser window. `beta` trades width for side lobes: 6 gives −44 dB, 12 gives −90. */
export function fillKaiserWindow(target: Channel, beta: f32): void {
  const peak = kaiser(0, beta);
  for (let i = 0; i < target.length; i++) target[i] = <f32>(kaiser((2.0 * i) / target.length - 1, beta) / peak);
}

/** Σ a_k·cos(k·x), with x from −π to π. Rounding is kept from leaving 1e-17 where the sum is zero. */
function fillCosines(target: Channel, a0: f64, a1: f64, a2: f64 = 0, a3: f64 = 0, a4: f64 = 0): void {
  for (let i = 0; i < target.length; i++) {
    const x = Math.PI * ((2.0 * i) / target.length - 1);
    const sum = a0 + a1 * Math.cos(x) + a2 * Math.cos(2 * x) + a3 * Math.cos(3 * x) + a4 * Math.cos(4 * x);
    target[i] = <f32>(sum + 1 - 1);
  }
}
