import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encodeAudio } from "../../render/files/encoder.js";
import { PlugwrightError } from "../../runtime/errors.js";
import type { PluginInfo } from "../../runtime/info.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import type { PluginState } from "../../runtime/state.js";
import { readState } from "../../state/files.js";
import { initialParameters } from "../../state/turtle-writer.js";
import { nextLock } from "../lock.js";
import { bundleContext } from "../lv2/bundle.js";
import { buildModule } from "../module.js";
import { readProject } from "../project.js";
import { withTimeLimit } from "../time-limit.js";
import { asFault, Fault, NotApplicable } from "./check.js";
import { checkBadInput, checkControls } from "./extremes.js";
import { checkNative, checkSilence, type Workshop } from "./native.js";
import { checkBlockSizes, checkReset, checkState } from "./sameness.js";
import { noise } from "./signals.js";
import { RATE, Subject } from "./subject.js";
import { checkLatency, checkSampleRates, checkTail } from "./timing.js";

/** Each returns what it found to hold, or throws. */
const CHECKS: Record<string, (subject: Subject, workshop: Workshop) => string | Promise<string>> = {
  blocks: checkBlockSizes,
  input: checkBadInput,
  controls: checkControls,
  rates: checkSampleRates,
  reset: checkReset,
  state: checkState,
  latency: checkLatency,
  tail: checkTail,
  silence: checkSilence,
  native: checkNative,
};

const CHECK_SECONDS = 120;

export interface ValidateOptions {
  /** A state file to start every check from, instead of the initial values. */
  state?: string;
  /** The names of checks to leave out. */
  skip?: string[];
  /** The most seconds for one check. */
  timeLimit?: number;
  warn?: (line: string) => void;
}

export interface Verdict {
  check: string;
  outcome: "ok" | "failed" | "skipped";
  /** What was found, without a full stop. */
  finding: string;
  remedy?: string;
}

/** Builds a project in memory, and gives a verdict for each check as it ends. It writes nothing to the project. */
export async function* validate(projectFolder: string, options: ValidateOptions = {}): AsyncGenerator<Verdict> {
  const { skip = [], timeLimit = CHECK_SECONDS, warn } = options;
  const unknown = skip.find((name) => !Object.hasOwn(CHECKS, name));
  if (unknown !== undefined)
    throw new PlugwrightError(`There is no check "${unknown}". The checks are ${Object.keys(CHECKS).join(", ")}.`);

  const project = await readProject(projectFolder);
  const built = await buildModule(project, { editor: existsSync(join(project.folder, "editor.ts")) });
  const module = await PluginModule.fromBytes(built.bytes, projectFolder);
  const context = bundleContext(project, built, {}, await nextLock(project, module));
  const initial = { parameters: initialParameters(module.info), properties: {} };
  const given = options.state === undefined ? initial : await readState(options.state, module, { warn });
  const folder = await mkdtemp(join(tmpdir(), "plugwright-"));
  try {
    const subject = new Subject(module, await withAudioFiles(given, module.info, folder));
    withTimeLimit(timeLimit, "starting the plugin", () => subject.requireFiles());
    for (const [check, run] of Object.entries(CHECKS)) {
      if (skip.includes(check)) yield { check, outcome: "skipped", finding: "as asked" };
      else {
        const verdict = await judge(() =>
          withTimeLimit(timeLimit, "it", () => run(subject, { context, folder, timeLimit })),
        );
        yield { check, ...verdict };
        // Every further check would wait as long.
        if (verdict.remedy === ENDLESS) return;
      }
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const ENDLESS = "Look for a loop that never ends, or allow more with --time-limit";

async function judge(run: () => string | Promise<string>): Promise<Omit<Verdict, "check">> {
  try {
    return { outcome: "ok", finding: await run() };
  } catch (thrown) {
    const error = asFault(thrown);
    if (error instanceof NotApplicable) return { outcome: "skipped", finding: error.message };
    if (error instanceof Fault) return { outcome: "failed", finding: error.message, remedy: error.remedy };
    const timedOut = error instanceof PlugwrightError && /^it did not finish within \S+ s/.exec(error.message);
    if (timedOut) return { outcome: "failed", finding: timedOut[0], remedy: ENDLESS };
    throw error;
  }
}

/** Gives a short sound to each audio file property that has none, since a sampler without one would pass anything. */
async function withAudioFiles(state: PluginState, { properties }: PluginInfo, folder: string): Promise<PluginState> {
  const empty = properties.filter(({ id, extensions }) => extensions?.includes("wav") && !state.properties[id]?.value);
  if (empty.length === 0) return state;
  const value = join(folder, "sound.wav");
  const fading = noise(RATE / 4, 7, 0.02).map((sample, i) => (i === 0 ? 0.5 : sample * Math.exp((-40 * i) / RATE)));
  await writeFile(value, encodeAudio([fading], { sampleRate: RATE }));
  return {
    ...state,
    properties: { ...state.properties, ...Object.fromEntries(empty.map(({ id }) => [id, { type: "path", value }])) },
  };
}
