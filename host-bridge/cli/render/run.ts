import { mkdirSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { STANDARD_STREAM } from "../../render/node/input.js";
import { containerOf, type FileOptions, renderFile } from "../../render/node/render-file.js";
import { refuseOverwriting } from "../../render/node/same-file.js";
import { withFileName } from "../../render/node/system-errors.js";
import type { ChainLink, RenderSummary } from "../../render/options.js";
import { PlugwrightError } from "../../runtime/errors.js";
import { fileOptions, type LinkFlags, loadLink, numberFlag, type RenderFlags } from "./flags.js";
import { type ProgressDisplay, showProgress } from "./progress.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const isMidiName = (path: string | undefined): boolean => /\.(midi?|rmi|kar|smf)$/i.test(path ?? "");
const isFolder = (path: string): boolean =>
  /[/\\]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);

export async function runRender(links: LinkFlags[], inputs: string[], flags: RenderFlags): Promise<void> {
  const options = fileOptions(flags);
  const isMidiOnly = flags.midiOut === undefined && isMidiName(flags.output);
  const [output, midiOutput] = isMidiOnly ? [undefined, flags.output] : [flags.output, flags.midiOut];
  if (!output && !midiOutput) throw new PlugwrightError("Say where to write: -o out.wav, or --midi-out out.mid.");
  const isBatch = inputs.length > 1;
  if (isBatch && (midiOutput !== undefined || links.some(({ saveState }) => saveState))) {
    throw new PlugwrightError("MIDI and states can be written for one input only.");
  }
  const isIntoFolder = output !== undefined && output !== STANDARD_STREAM && isFolder(output);
  if (isBatch && !isIntoFolder && (output === STANDARD_STREAM || extname(output!) !== "")) {
    throw new PlugwrightError(`With several inputs, -o names a folder, such as out/, not ${output}.`);
  }
  const outputs =
    isBatch || isIntoFolder ? namesInFolder(output!, inputs.length > 0 ? inputs : [flags.midi], flags) : [output];
  const read = links.flatMap(({ path, state, automation }) => [path, state, automation]);
  refuseOverwriting(
    [...inputs, flags.sideChain, flags.midi, ...read],
    [...outputs, midiOutput, ...links.map(({ saveState }) => saveState)],
  );

  const chain: ChainLink[] = [];
  for (const link of links) chain.push(await loadLink(link));
  if (isBatch || isIntoFolder) makeFolder(output!);
  const display = await showProgress(outputs.length);
  await untilInterrupted(async (signal) => {
    try {
      if (isBatch) return await renderMany(chain, inputs, outputs as string[], { ...options, signal }, flags, display);
      const files = { input: inputs[0], output: outputs[0], midiOutput };
      const summary = await renderFile(chain, { ...options, ...files, signal, onProgress: display.update });
      for (const warning of summary.warnings) display.print(`warning: ${warning}`);
      await saveStates(links, chain, summary);
    } finally {
      display.stop();
    }
  });
}

/** A WAV or FLAC file keeps its name. Any other becomes a WAV. */
function namesInFolder(folder: string, inputs: (string | undefined)[], { container }: RenderFlags): string[] {
  const sources = new Map<string, string>();
  return inputs.map((input) => {
    if (input === undefined || input === STANDARD_STREAM) {
      throw new PlugwrightError(`${folder} is a folder, and there is no input file to take a name from.`);
    }
    const own = extname(input) === "" ? undefined : containerOf(input);
    const keepsName = own !== undefined && own === (container ?? own);
    const output = join(
      folder,
      keepsName ? basename(input) : `${basename(input, extname(input))}.${container ?? "wav"}`,
    );
    if (sources.has(output))
      throw new PlugwrightError(`${sources.get(output)} and ${input} would both become ${output}.`);
    sources.set(output, input);
    return output;
  });
}

/** What a loaded state holds beyond this version's knowledge is kept. */
async function saveStates(links: LinkFlags[], chain: ChainLink[], summary: RenderSummary): Promise<void> {
  for (const [i, { saveState }] of links.entries()) {
    if (saveState === undefined) continue;
    const { writeState } = await import("../../state/files.js");
    await writeState(saveState, { ...chain[i].state, ...summary.chain[i].state }, chain[i].plugin);
  }
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw withFileName(error, path, "write");
  }
}

async function renderMany(
  chain: ChainLink[],
  inputs: string[],
  outputs: string[],
  options: FileOptions,
  flags: RenderFlags,
  display: ProgressDisplay,
): Promise<void> {
  const { renderFiles } = await import("../../render/node/batch.js");
  const jobs = inputs.map((input, i) => ({ input, output: outputs[i] }));
  const outcomes = await renderFiles(chain, jobs, {
    ...options,
    threads: numberFlag("--threads", flags.threads),
    onProgress: (progress, { output }) => display.update(progress, output),
    onOutcome({ input, output, summary, error }) {
      const named = (line: string): string =>
        line.startsWith(input) || line.startsWith(output) ? line : `${input}: ${line}`;
      display.finish(output);
      for (const warning of summary?.warnings ?? []) display.print(`warning: ${named(warning)}`);
      if (error) display.print(named(error.message));
    },
  });
  const failures = outcomes.filter(({ error }) => error).length;
  if (failures > 0) throw new PlugwrightError(`${failures} of ${jobs.length} files failed.`);
}

/** On Ctrl-C, lets `work` remove its unfinished files, and then dies of the signal, as shells expect. */
async function untilInterrupted(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const aborter = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => aborter.abort(name);
  // Ctrl-Z waits until the plugin has returned, or the pause would count against its time limit.
  const suspend = (): boolean => process.kill(process.pid, "SIGSTOP");
  for (const name of SIGNALS) process.once(name, interrupt);
  process.on("SIGTSTP", suspend);
  try {
    await work(aborter.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
    process.off("SIGTSTP", suspend);
    if (aborter.signal.aborted) process.kill(process.pid, aborter.signal.reason as NodeJS.Signals);
  }
}
