// Drives units.as.ts.
import { type Engine, loadKernel } from "../../../scripts/kernel.js";

const KINDS = [
  "biquad",
  "cascade",
  "stateVariable",
  "swept",
  "onePole",
  "dcBlocker",
  "crossover",
  "delay",
  "comb",
  "allPass",
  "queue",
  "network",
  "oscillator",
  "bent",
  "lfo",
  "noise",
  "adsr",
  "ramp",
  "peak",
  "rms",
  "curve",
  "faded",
  "voiced",
] as const;

export type Kind = (typeof KINDS)[number];

export const TYPES = { lowPass: 0, highPass: 1, bandPass: 2, allPass: 3, notch: 4, peak: 5, lowShelf: 6, highShelf: 7 };
export const WAVES = { sine: 0, triangle: 1, saw: 2, pulse: 3 };
export const WAYS = { read: 0, readWhole: 1, echo: 2, readAhead: 3 };
export const GATE = { set: 0, start: 1, release: 2, stop: 3 };

export interface RunOptions {
  control?: Float32Array;
  /** Block lengths, used in turn. */
  cuts?: number[];
  bySample?: boolean;
  /** The settings to change to, by frame. */
  changes?: Record<number, number[]>;
}

/** Gives a function that makes a unit. Making one ends the one before. */
export async function loadRig(engine: Engine = "v8") {
  const { exports, buffer } = await loadKernel("tests/assembly/dsp/units.as.ts", engine);
  const addresses = [0, 1, 2, 3].map((index) => exports.address(index));
  const view = (index: number) => new Float32Array(buffer(), addresses[index], index === 3 ? 64 : 512);

  function run(signal: Float32Array, { control, cuts = [256], bySample = false, changes = {} }: RunOptions = {}) {
    const result = new Float32Array(signal.length);
    const stops = [...Object.keys(changes).map(Number), signal.length];
    const [input, controls, output, settings] = [0, 1, 2, 3].map(view);
    controls.fill(0);
    for (let at = 0, turn = 0; at < signal.length; turn++) {
      if (changes[at]) {
        settings.set(changes[at]);
        exports.change();
      }
      const end = Math.min(at + cuts[turn % cuts.length], ...stops.filter((stop) => stop > at));
      input.set(signal.subarray(at, end));
      if (control) controls.set(control.subarray(at, end));
      exports.run(end - at, Number(bySample));
      result.set(output.subarray(0, end - at), at);
      at = end;
    }
    return result;
  }

  return (kind: Kind, settings: number[] = [], rate = 48000) => {
    view(3).fill(0).set(settings);
    exports.make(KINDS.indexOf(kind), rate);
    return { run, reset: exports.reset, responseDb: exports.responseDb, ringSeconds: exports.ringSeconds };
  };
}
