// Test signals, and measures of what comes back.

/** Numbers from 0 to below 1, the same in every run. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function noise(frames: number, seed: number, amplitude = 0.5): Float32Array {
  const random = seededRandom(seed);
  return new Float32Array(frames).map(() => amplitude * (2 * random() - 1));
}

/** Six tones an octave from 80 Hz to 9 kHz, faded in and out: the same sound at every rate. */
export function chord(seconds: number, sampleRate: number): Float32Array {
  const samples = new Float32Array(Math.round(seconds * sampleRate));
  const random = seededRandom(0);
  for (let hz = 80; hz < 9000; hz *= 2 ** (1 / 6)) {
    const [step, phase] = [(2 * Math.PI * hz) / sampleRate, 2 * Math.PI * random()];
    for (let i = 0; i < samples.length; i++) samples[i] += 0.025 * Math.sin(phase + step * i);
  }
  return samples.map((sample, i) => sample * Math.min(1, Math.min(i, samples.length - i) / (0.005 * sampleRate)));
}

export function decibels(amplitude: number): string {
  return `${Math.round(20 * Math.log10(amplitude))} dB`;
}

export function peakOf(channels: Float32Array[]): number {
  let peak = 0;
  for (const samples of channels) for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
  return peak;
}

export function difference(a: Float32Array[], b: Float32Array[]): Float32Array[] {
  return a.map((samples, c) => samples.map((sample, i) => sample - b[c][i]));
}

/** The first frame at which any channel differs, or -1. */
export function firstDifference(a: Float32Array[], b: Float32Array[]): number {
  const frames = a
    .map((samples, c) => samples.findIndex((sample, i) => sample !== b[c][i]))
    .filter((frame) => frame >= 0);
  return frames.length > 0 ? Math.min(...frames) : -1;
}

/** The square root of the energy, with time in seconds, in the octave around a frequency. */
export function octaveLevel(channels: Float32Array[], hz: number, sampleRate: number): number {
  // Two band-passes of Q √2, each (α − αz⁻²) / (1 + α − 2 cos ω z⁻¹ + (1 − α) z⁻²).
  const omega = (2 * Math.PI * hz) / sampleRate;
  const alpha = Math.sin(omega) / (2 * Math.SQRT2);
  const [gain, a1, a2] = [alpha, -2 * Math.cos(omega), 1 - alpha].map((term) => term / (1 + alpha));
  const bandPass = (samples: Float32Array): Float32Array => {
    let [s1, s2] = [0, 0];
    return samples.map((x) => {
      const y = gain * x + s1;
      s1 = s2 - a1 * y;
      s2 = -gain * x - a2 * y;
      return y;
    });
  };
  const energy = channels.reduce(
    (sum, samples) => bandPass(bandPass(samples)).reduce((part, y) => part + y * y, sum),
    0,
  );
  return Math.sqrt(energy / sampleRate);
}

/** The mean frame, weighted by energy. */
export function centreOfEnergy(channels: Float32Array[]): number {
  let [moment, energy] = [0, 0];
  for (const samples of channels) {
    samples.forEach((sample, i) => {
      moment += i * sample * sample;
      energy += sample * sample;
    });
  }
  return moment / energy;
}
