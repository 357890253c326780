// The library's kernels beside plain C, and the examples beside Debian's native plugins. Ours run as LV2 bundles.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import type { Layout } from "../../../host-bridge/runtime/info.js";
import { PluginInstance } from "../../../host-bridge/runtime/plugin-instance.js";
import type { PluginModule } from "../../../host-bridge/runtime/plugin-module.js";
import { loadC, scratchFolder } from "../../kernel.js";
import { type BenchCase, figure, type Measurement, race } from "../harness.js";
import { type Lv2Runner, openLv2, openProject } from "../lv2.js";

type Settings = Record<string, number>;
type Run = (frames: number, blocks: number) => unknown;

/** The frames of one timed call. */
const SPAN = 16384;
const NOISE = Float32Array.from({ length: 256 }, (_, i) => ((Math.sin(i * i) * 1000) % 1) / 2);

/** One of our plugins, and how to set it going. */
interface Subject {
  project: string;
  settings: Settings;
  midi?: number[][];
  /** Whether to take its second layout, of one input and two outputs. */
  widens?: boolean;
}

const modules = new Map<string, PluginModule>();

async function openInV8({ project, settings, midi = [], widens }: Subject): Promise<PluginInstance> {
  const module = modules.get(project) ?? (await openPlugin(join(sdkRoot, project)));
  modules.set(project, module);
  const layout = module.info.layouts[widens ? 1 : 0] as Layout;
  const options = { sampleRate: 48000, layout, hostFrames: 256, format: "npm", offline: false } as const;
  const instance = new PluginInstance(module, { ...options, state: { parameters: settings } });
  for (const message of midi) instance.sendMidi(message);
  return instance;
}

/** A plugin may overwrite its inputs, so each block brings them again, as a host does. */
function runInV8(instance: PluginInstance, frames: number, blocks: number): void {
  const noise = NOISE.subarray(0, frames);
  for (let block = 0; block < blocks; block++) {
    for (const input of instance.inputs) input.set(noise);
    instance.process(frames);
  }
}

function started(runner: Lv2Runner, settings: Settings, midi: number[][] = []): Run {
  runner.set(settings);
  runner.run(64, 1);
  for (const message of midi) runner.midi(message);
  return (frames, blocks) => runner.run(frames, blocks);
}

async function compare(frames: number, baseline: Run, subject: Subject): Promise<Measurement> {
  const instance = await openInV8(subject);
  const bundle = await openProject(subject.project, subject.widens ? "#mono-stereo" : "");
  const runs: Run[] = [
    started(bundle, subject.settings, subject.midi),
    baseline,
    (...span) => runInV8(instance, ...span),
  ];
  const [ours, theirs, v8] = race(runs.map((run) => () => run(frames, SPAN / frames))).map((time) => time / SPAN);
  return { ratio: ours / theirs, detail: `${figure(ours)} against ${figure(theirs)} ns a frame; V8 ${figure(v8)}` };
}

function kernelSubject(kernel: number): Subject {
  return { project: "tests/fixtures/dsp-kernels", settings: { kernel }, widens: kernel === KERNELS.length - 1 };
}

/** Throws unless a baseline, which writes to `outputs`, gives the subject's sound to within `tolerance` of the peak. */
async function checkAgainst(subject: Subject, run: Run, outputs: Float32Array[], tolerance: number): Promise<void> {
  const instance = await openInV8(subject);
  let peak = 0;
  let error = 0;
  for (let block = 0; block < 100; block++) {
    run(256, 1);
    runInV8(instance, 256, 1);
    instance.outputs.forEach((ours, c) => {
      peak = Math.max(peak, ...ours.map(Math.abs));
      error = Math.max(error, ...ours.map((x, i) => Math.abs(x - outputs[c][i])));
    });
  }
  if (!(error / peak < tolerance)) throw new Error(`The baseline differs from ours by ${error} in ${peak}.`);
}

/** Loads a kernel's C twin. */
async function checkedBaseline(kernel: number, tolerance: number): Promise<Run> {
  const library = loadC("scripts/bench/cases/dsp-baselines.c");
  const runC = library.func("void baseline_run(int, float*, float*, float*, int, int)");
  const outputs = [new Float32Array(256), new Float32Array(256)];
  const run: Run = (frames, blocks) => runC(kernel, NOISE, ...outputs, frames, blocks);
  library.func("void baseline_reset()")();
  await checkAgainst(kernelSubject(kernel), run, outputs, tolerance);
  return run;
}

const LADDER: Subject = { project: "examples/ladder", settings: { cutoff: 2400, resonance: 50 } };

/** The ladder's own C file, with SIMDe in place of wasm's intrinsics. */
async function nativeLadder(): Promise<Run> {
  const headers = scratchFolder();
  const header = "#define SIMDE_ENABLE_NATIVE_ALIASES\n#include <simde/wasm/simd128.h>\n";
  writeFileSync(join(headers, "wasm_simd128.h"), header);
  const flags = [join(sdkRoot, LADDER.project, "ladder.c"), "-I", headers];
  const library = loadC("scripts/bench/cases/ladder-baseline.c", flags);
  const runC = library.func("void baseline_run(float*, float*, float*, int, int)");
  const outputs = [new Float32Array(256), new Float32Array(256)];
  const run: Run = (frames, blocks) => runC(NOISE, ...outputs, frames, blocks);
  library.func("void baseline_tune(float, float)")(2400 / 48000, 3.9 / 2);
  await checkAgainst(LADDER, run, outputs, 1e-5);
  return run;
}

/** In the order of the project's `Kernel`. Our network rounds its delays to 1/4096 of a frame, and C does not. */
const KERNELS: [name: string, tolerance: number][] = [
  ["8 biquads", 1e-6],
  ["state-variable filter", 1e-6],
  ["swept state-variable filter", 1e-5],
  ["16 oscillators", 1e-5],
  ["16-line FDN", 5e-3],
];

interface Duel {
  example: string;
  ours: Settings;
  peer: string;
  uri: string;
  theirs: Settings;
  midi?: number[][];
}

const gains = (ids: string[]): Settings => Object.fromEntries(ids.map((id, i) => [id, i % 2 ? -3 : 3]));

const DUELS: Duel[] = [
  {
    example: "eq",
    ours: {
      high_pass_on: 1,
      low_pass_on: 1,
      ...gains(["low_shelf", "band1", "band2", "band3", "band4", "high_shelf"].map((id) => `${id}_gain`)),
    },
    peer: "fil4",
    uri: "http://gareus.org/oss/lv2/fil4#stereo",
    theirs: {
      HighPass: 1,
      HPfreq: 30,
      LowPass: 1,
      LPfreq: 18000,
      ...gains(["LSgain", "gain1", "gain2", "gain3", "gain4", "HSgain"]),
    },
  },
  {
    example: "compressor",
    ours: { threshold: -30, ratio: 4, attack: 10, release: 300, look_ahead: 2 },
    peer: "darc",
    uri: "http://gareus.org/oss/lv2/darc#stereo",
    theirs: { threshold: -30, Ratio: 0.75, attack: 0.01, release: 0.3 },
  },
  {
    example: "reverb",
    ours: { mix: 50 },
    peer: "MVerb",
    uri: "http://distrho.sf.net/plugins/MVerb",
    theirs: { mix: 50 },
  },
  {
    // Both hold eight notes of two detuned saws, with a filter envelope and vibrato.
    example: "synth",
    ours: { vibrato: 10 },
    peer: "JX10",
    uri: "http://drobilla.net/plugins/mda/JX10",
    theirs: { osc_mix: 1, env_sus: 1 },
    midi: [48, 52, 55, 60, 64, 67, 72, 76].map((note) => [0x90, note, 100]),
  },
];

export default [256, 64].flatMap((frames): BenchCase[] => [
  ...KERNELS.map(([name, tolerance], kernel) => ({
    name: `dsp: ${name} / C, ${frames} frames`,
    target: 0.8,
    measure: async () => compare(frames, await checkedBaseline(kernel, tolerance), kernelSubject(kernel)),
  })),
  {
    name: `dsp: ladder / its C with no sandbox, ${frames} frames`,
    target: 1.25,
    measure: async () => compare(frames, await nativeLadder(), LADDER),
  },
  ...DUELS.map(({ example, ours, peer, uri, theirs, midi }) => ({
    name: `dsp: ${example} / ${peer}, ${frames} frames`,
    target: 1,
    measure: () =>
      compare(frames, started(openLv2(uri), theirs, midi), { project: `examples/${example}`, settings: ours, midi }),
  })),
]);
