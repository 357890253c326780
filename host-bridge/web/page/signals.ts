// The built-in loops and test signals. Each is stereo and loops without a click.
import { type Channels, silence } from "../../render/audio.js";
import { LOOP_BEATS, type Note, PHRASES, pitchToHz } from "./phrases.js";

const TURN = 2 * Math.PI;
/** −12 dBFS. */
const TEST_LEVEL = 0.25;

/** A sound's sample at each time in seconds, asked for in order. */
type Voice = (time: number) => number;

/** From −1 to 1, and the same each time. */
function noise(seed = 1): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
}

class Loop {
  readonly channels: Channels;
  readonly beatSeconds: number;

  constructor(
    private readonly rate: number,
    tempo: number,
  ) {
    this.beatSeconds = 60 / tempo;
    this.channels = silence(2, Math.round(LOOP_BEATS * this.beatSeconds * rate));
  }

  /** Adds a voice that fades at both ends. What runs past the loop's end goes on at its start. `pan` is from −1 to 1. */
  add(beat: number, seconds: number, gain: number, pan: number, voice: Voice): void {
    const [left, right] = this.channels;
    const start = Math.round(beat * this.beatSeconds * this.rate);
    for (let i = 0; i < seconds * this.rate; i++) {
      const time = i / this.rate;
      const sample = gain * voice(time) * Math.min(1, time / 0.001, (seconds - time) / 0.03);
      left[(start + i) % left.length] += sample * (1 - pan);
      right[(start + i) % left.length] += sample * (1 + pan);
    }
  }

  addNotes(notes: Note[], gain: number, spread: number, voice: (hz: number, time: number) => number): void {
    for (const { start, length, pitch, velocity } of notes) {
      const hz = pitchToHz(pitch);
      const pan = spread * ((pitch % 3) - 1);
      this.add(start, length * this.beatSeconds + 0.05, (gain * velocity) / 127, pan, (time) => voice(hz, time));
    }
  }
}

function drums(loop: Loop): void {
  const random = noise();
  let previous = 0;
  const hiss = (): number => -previous + (previous = random());
  const kick: Voice = (t) => Math.sin(TURN * (48 * t + 3.2 * (1 - Math.exp(-38 * t)))) * Math.exp(-9 * t);
  const snare: Voice = (t) => 0.6 * random() * Math.exp(-20 * t) + 0.5 * Math.sin(TURN * 185 * t) * Math.exp(-28 * t);
  for (let bar = 0; bar < LOOP_BEATS; bar += 4) {
    for (const beat of bar % 8 ? [0, 1.5, 2.5, 3.75] : [0, 1.5, 2.5]) loop.add(bar + beat, 0.4, 0.42, 0, kick);
    for (const beat of [1, 3]) loop.add(bar + beat, 0.25, 0.3, -0.1, snare);
    for (let i = 0; i < 8; i++)
      loop.add(bar + i / 2, 0.09, i % 2 ? 0.03 : 0.05, 0.3, (t) => hiss() * Math.exp(-50 * t));
  }
}

/** A sine whose phase is bent by another, less and less: from a bright attack to a round tone. */
function struck(ratio: number, depth: number, dulling: number, decay: number): (hz: number, time: number) => number {
  return (hz, t) =>
    Math.sin(TURN * hz * t + depth * Math.exp(-dulling * t) * Math.sin(TURN * ratio * hz * t)) * Math.exp(-decay * t);
}

const keys = (loop: Loop): void => loop.addNotes(PHRASES.Chords, 0.09, 0.35, struck(1, 1.8, 3, 1.6));
const bass = (loop: Loop): void => loop.addNotes(PHRASES["Bass line"], 0.24, 0, struck(1, 2.5, 6, 2));
const plucks = (loop: Loop): void => loop.addNotes(PHRASES.Arpeggio, 0.3, 0.3, struck(2, 3, 14, 9));

type Maker = (sampleRate: number, tempo: number) => Channels;

function music(...parts: ((loop: Loop) => void)[]): Maker {
  return (rate, tempo) => {
    const loop = new Loop(rate, tempo);
    for (const part of parts) part(loop);
    return loop.channels;
  };
}

function signal(seconds: number, voiceOf: (channel: number) => Voice): Maker {
  return (rate) =>
    [0, 1].map(voiceOf).map((voice) => Float32Array.from({ length: seconds * rate }, (_, i) => voice(i / rate)));
}

/** Low-passed copies of one noise, two octaves apart and each at half the level of the one below, fall 3 dB an octave. */
function pinkNoise(rate: number, tempo: number): Channels {
  const steps = [16, 64, 256, 1024, 4096, 16384].map((hz) => 1 - Math.exp((-TURN * hz) / rate));
  return signal(8, (channel) => {
    const random = noise(channel + 1);
    const poles = steps.map(() => 0);
    return () => {
      const white = random();
      return steps.reduce((sum, step, i) => sum + (poles[i] += step * (white - poles[i])) / 2 ** i, 0) * 1.5;
    };
  })(rate, tempo);
}

/** From 20 Hz to 20 kHz in 7 seconds, then a second of silence. */
const sweep: Voice = (t) => {
  const growth = Math.log(1000) / 7;
  const fade = Math.max(0, Math.min(1, t / 0.05, (7 - t) / 0.05));
  return TEST_LEVEL * fade * Math.sin((TURN * 20 * Math.expm1(growth * t)) / growth);
};

export const LOOPS: Record<string, Maker> = {
  Band: music(drums, bass, keys),
  Drums: music(drums),
  Keys: music(keys),
  Bass: music(bass),
  Plucks: music(plucks),
};

export const TEST_SIGNALS: Record<string, Maker> = {
  "Sine, 1 kHz": signal(1, () => (t) => TEST_LEVEL * Math.sin(TURN * 1000 * t)),
  "Sine sweep": signal(8, () => sweep),
  "White noise": signal(8, (channel) => {
    const random = noise(channel + 1);
    return () => TEST_LEVEL * random();
  }),
  "Pink noise": pinkNoise,
  Impulses: signal(2, () => (t) => Number(t === 0)),
};
