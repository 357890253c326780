// FFT, oversampling and convolution, through a real bundle and in V8.
import { join } from "node:path";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { PluginInstance } from "../../../host-bridge/runtime/plugin-instance.js";
import { type Library, loadC } from "../../kernel.js";
import { type BenchCase, figure, type Measurement, race } from "../harness.js";
import { openProject } from "../lv2.js";

const PROJECT = "tests/fixtures/spectral-kernels";
const KERNELS = ["FFT 1024", "FFT 4096", "Tanh", "Convolver"];
/** The plugin runs one transform for this many frames. */
const FRAMES_A_TRANSFORM = 8;
const SIGNAL = Float32Array.from({ length: 4096 }, (_, i) => 0.5 * Math.sin(i * i));

let library: Library | undefined;
const baselines = (): Library => (library ??= loadC("scripts/bench/cases/spectral-baselines.c", ["-lfftw3f"]));

interface Contestants {
  native(frames: number): void;
  v8(frames: number): void;
  /** What the kernel makes of `input`. */
  render(input: Float32Array): number[];
}

/** A kernel that works in blocks of `block` frames. */
async function open(name: string, block: number): Promise<Contestants> {
  const parameters = { kernel: KERNELS.indexOf(name) };
  const bundle = await openProject(PROJECT);
  bundle.set(parameters);
  const module = await openPlugin(join(sdkRoot, PROJECT));
  const layout = { inputs: 1, sideChain: 0, outputs: 1 };
  const options = { sampleRate: 48000, layout, hostFrames: block, format: "npm", offline: false } as const;
  const instance = new PluginInstance(module, { ...options, state: { parameters } });
  const process = (input: Float32Array): Float32Array => {
    instance.inputs[0].set(input);
    instance.process(block);
    return instance.outputs[0];
  };
  const noise = SIGNAL.subarray(0, block);
  return {
    native: (frames) => bundle.run(block, frames / block),
    v8(frames) {
      for (let done = 0; done < frames; done += block) process(noise);
    },
    render: (input) =>
      Array.from({ length: input.length / block }, (_, i) => [
        ...process(input.subarray(i * block, (i + 1) * block)),
      ]).flat(),
  };
}

function checkAgreement(ours: number[], theirs: ArrayLike<number>, tolerance: number): void {
  const frame = ours.findIndex((sample, i) => !(Math.abs(sample - theirs[i]) <= tolerance));
  if (frame >= 0) throw new Error(`At ${frame} we give ${ours[frame]}, and the baseline ${theirs[frame]}.`);
}

function compare(ours: Contestants, baseline: () => void, frames: number, units: number, unit: string): Measurement {
  const [native, v8, theirs] = race([() => ours.native(frames), () => ours.v8(frames), baseline]).map(
    (ns) => ns / units,
  );
  return { ratio: native / theirs, detail: `${figure(native)} against ${figure(theirs)} ns ${unit}; V8 ${figure(v8)}` };
}

async function measureTransform(size: number, block: number): Promise<Measurement> {
  const ours = await open(`FFT ${size}`, block);
  const transform: unknown = baselines().func("void* transform_new(int, const float*)")(size, SIGNAL);
  const run = baselines().func("void transform_run(void*, int)");
  const realPart = baselines().func("float transform_real_part(void*, int)");

  // Once the plugin holds a whole period, it plays that period's spectrum.
  run(transform, 1);
  ours.render(SIGNAL.subarray(0, size));
  const bins = ours.render(SIGNAL.subarray(0, size / 2));
  checkAgreement(
    bins,
    bins.map((_, bin) => realPart(transform, bin) as number),
    1e-4,
  );

  const frames = 2 ** 20 / size;
  const transforms = frames / FRAMES_A_TRANSFORM;
  return compare(ours, () => run(transform, transforms), frames, transforms, "a transform");
}

async function measureTanh(block: number): Promise<Measurement> {
  const ours = await open("Tanh", block);
  const shaper: unknown = baselines().func("void* shaper_new()")();
  const run = baselines().func("void shaper_run(void*, const float*, float*, int, int)");
  const output = new Float32Array(SIGNAL.length);
  const baseline = (): void => run(shaper, SIGNAL, output, SIGNAL.length, block);
  baseline();
  checkAgreement(ours.render(SIGNAL), output, 1e-5);
  return compare(ours, baseline, SIGNAL.length, SIGNAL.length, "a frame");
}

/** The convolver's schedule repeats after 64 blocks, so each of those is timed on its own, less the cost of timing. */
function slowestAndMean(run: (frames: number) => void): [number, number] {
  const [overhead, ...blocks] = race([() => run(0), ...Array.from({ length: 64 }, () => () => run(64))]);
  return [Math.max(...blocks) - overhead, blocks.reduce((sum, ns) => sum + ns) / blocks.length - overhead];
}

async function measureSlowestBlock(): Promise<Measurement> {
  const ours = await open("Convolver", 64);
  const [native, v8] = [ours.native, ours.v8].map(slowestAndMean);
  const describe = ([slowest, mean]: number[]): string => `${figure(slowest)} against a mean of ${figure(mean)} ns`;
  return { ratio: native[0] / native[1], detail: `${describe(native)}; V8 ${describe(v8)}` };
}

export default [
  ...[256, 64].flatMap((block) => [
    ...[1024, 4096].map((size) => ({
      name: `real FFT of ${size} against FFTW, ${block} frames`,
      target: 2,
      measure: () => measureTransform(size, block),
    })),
    { name: `4× oversampled tanh against C, ${block} frames`, target: 0.8, measure: () => measureTanh(block) },
  ]),
  { name: "convolver's slowest 64 frames, 3 s response", target: 3, measure: measureSlowestBlock },
] satisfies BenchCase[];
