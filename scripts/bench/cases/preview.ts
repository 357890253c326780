// The browser, in real Chromium: hot reload, what a swap costs the rendering thread, and silence.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import type * as Web from "../../../host-bridge/web/index.js";
import { launchChromium } from "../../../tests/support/chromium.js";
import {
  copyProject,
  type Files,
  openPage,
  pageWith,
  runPreview,
  serve,
  type Site,
  wasmOf,
} from "../../../tests/support/web.js";
import { type BenchCase, figure, type Measurement } from "../harness.js";

declare const lib: typeof Web;
declare const node: Web.PluginNode;
declare const sample: Blob;
declare function heard(): number;

const SAVES = 5;
const SAMPLE_SECONDS = 180;
const QUANTUM_MS = 128 / 48;

async function inChromium(
  site: Site,
  work: (page: Page, browser: Browser) => Promise<Measurement>,
): Promise<Measurement> {
  const browser = await launchChromium(["--autoplay-policy=no-user-gesture-required"]);
  try {
    const errors: string[] = [];
    const measurement = await work(await openPage(browser, site.url, errors), browser);
    if (errors.length > 0) throw new Error(errors.join("\n"));
    return measurement;
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}

async function siteWith(files: Files): Promise<Site> {
  return serve({ ...(await pageWith("plugwright/web")), ...files });
}

/** The example does all its work, and then gives a constant that each save raises. */
function reloadCase(example: string, className: string, budgetSeconds: number): BenchCase {
  const measure = async (): Promise<Measurement> => {
    const { folder, edit } = copyProject(`examples/${example}`);
    edit("plugin.ts", "export default class", "class");
    appendFileSync(
      join(folder, "plugin.ts"),
      `export default class Edited extends ${className} {
        processAudio(block: AudioBlock): void {
          super.processAudio(block);
          for (let c = 0; c < block.channels; c++) block.output(c).fill(0.0 / 8);
        }
      }`,
    );
    return inChromium(await runPreview(folder), async (page) => {
      const isIdle = (): Promise<void> => page.getByText("Up to date").waitFor();
      await isIdle();
      await page.getByRole("button", { name: "Play" }).click();
      const [sound, editor]: number[][] = [[], []];
      for (let save = 1; save <= SAVES; save++) {
        const saved = performance.now();
        edit("plugin.ts", `${save - 1}.0 / 8`, `${save}.0 / 8`);
        await page.waitForFunction((level) => heard() === level, save / 8, { polling: 10 });
        sound.push((performance.now() - saved) / 1000);
        await isIdle();
        editor.push((performance.now() - saved) / 1000);
      }
      const median = (times: number[]): number => times.toSorted((a, b) => a - b)[SAVES >> 1];
      const range = `from ${figure(Math.min(...sound))} to ${figure(Math.max(...sound))}`;
      return {
        ratio: median(sound) / budgetSeconds,
        detail: `${figure(median(sound))} s (${range}) against ${budgetSeconds} s; editor ${figure(median(editor))} s`,
      };
    });
  };
  return { name: `preview: from save to sound, ${example}`, target: 1, measure };
}

interface TraceEvent {
  name: string;
  tid: number;
  /** The thread's own time, in microseconds. */
  tdur?: number;
  args?: { name?: string };
}

/** In milliseconds, for the thread with this name. */
function longestTask(trace: Buffer, thread: RegExp): number {
  const events = (JSON.parse(trace.toString()) as { traceEvents: TraceEvent[] }).traceEvents;
  const threads = events.filter(({ name, args }) => name === "thread_name" && thread.test(args?.name ?? ""));
  const tasks = events.filter(({ tid, tdur }) => tdur && threads.some((found) => found.tid === tid));
  if (tasks.length === 0) throw new Error(`Chromium's trace has no task of ${thread}.`);
  return tasks.reduce((longest, { tdur }) => Math.max(longest, tdur! / 1000), 0);
}

/** The longest that the rendering thread is kept at one task, against the time that a render quantum lasts. */
async function measureStall(): Promise<Measurement> {
  const { encodeAudio } = await import("../../../host-bridge/render/files/encoder.js");
  const side = Float32Array.from({ length: SAMPLE_SECONDS * 48000 }, (_, i) => Math.sin(i / 20) / 2);
  const wav = encodeAudio([side, side], { sampleRate: 48000, format: "s24" });
  const site = await siteWith({ "plugin.wasm": await wasmOf("examples/sampler"), "sample.wav": wav });
  return inChromium(site, async (page, browser) => {
    await page.evaluate(async () => {
      const context = new AudioContext({ sampleRate: 48000 });
      const node = await lib.createPluginNode(context, "plugin.wasm");
      node.connect(context.destination);
      node.sendMidi([0x90, 60, 100]);
      Object.assign(window, { node, sample: await (await fetch("sample.wav")).blob() });
    });
    const rounds = [];
    for (let round = 0; round < 5; round++) {
      await browser.startTracing(page, { categories: ["toplevel"] });
      const started = performance.now();
      await page.evaluate(() => node.loadFile("sample", sample));
      const seconds = (performance.now() - started) / 1000;
      await page.waitForTimeout(200);
      const trace = await browser.stopTracing();
      rounds.push({ seconds, stall: longestTask(trace, /AudioWorklet/), work: longestTask(trace, /DedicatedWorker/) });
    }
    const { seconds, stall, work } = rounds.sort((a, b) => a.stall - b.stall)[2];
    return {
      ratio: stall / QUANTUM_MS,
      detail:
        `${figure(stall)} ms (worst ${figure(rounds[4].stall)}) against ${figure(QUANTUM_MS)} ms, for ` +
        `${figure(wav.length / 1e6)} MB in ${figure(seconds)} s; the worker took ${figure(work)} ms`,
    };
  });
}

async function measureSilence(): Promise<Measurement> {
  return inChromium(await siteWith({ "plugin.wasm": await wasmOf("examples/reverb") }), async (page) => {
    const [busy, quiet] = [[], []] as number[][];
    for (let round = 0; round < 20; round++) {
      const isBusy = round % 2 === 0;
      const time = await page.evaluate(async (loop) => {
        const context = new OfflineAudioContext(2, 70 * 48000, 48000);
        const buffer = context.createBuffer(1, loop ? 48000 : 1, 48000);
        buffer.copyToChannel(
          Float32Array.from({ length: buffer.length }, (_, i) => (i ? Math.random() - 0.5 : 1)),
          0,
        );
        const source = new AudioBufferSourceNode(context, { buffer, loop });
        source.connect(await lib.createPluginNode(context, "plugin.wasm")).connect(context.destination);
        source.start();
        const [paused, rendered] = [context.suspend(60), context.startRendering()];
        await paused;
        const started = performance.now();
        await Promise.all([context.resume(), rendered]);
        return ((performance.now() - started) * 1e6) / (10 * 48000);
      }, isBusy);
      (isBusy ? busy : quiet).push(time);
    }
    const [late, loud] = [Math.min(...quiet), Math.min(...busy)];
    return { ratio: late / loud, detail: `${figure(late)} against ${figure(loud)} ns a frame when busy` };
  });
}

export default [
  reloadCase("gain", "Gain", 1.5),
  reloadCase("synth", "Synth", 3),
  { name: "preview: longest stall while a sample loads", target: 1, measure: measureStall },
  { name: "preview: a reverb a minute after an impulse", target: 1.1, measure: measureSilence },
] satisfies BenchCase[];
