import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { PlugwrightError, TrapError } from "../../runtime/errors.js";
import { checkRange } from "../audio.js";
import { TimeLimitError } from "../errors.js";
import { UnsupportedFormatError } from "../files/decoder.js";
import type { Chain, ChainLink, Progress } from "../options.js";
import { linksOf } from "../plan.js";
import { startRender } from "../render.js";
import { STANDARD_STREAM } from "./input.js";
import { nodePlatform } from "./platform.js";
import { type FileOptions, filesRead, type FileSummary } from "./render-file.js";
import { refuseOverwriting } from "./same-file.js";

/** The paths of one file to render. */
export interface FileJob {
  input: string;
  output: string;
}

/** Either a `summary` or an `error`. */
export interface JobOutcome extends FileJob {
  summary?: FileSummary;
  error?: Error;
}

/** What all jobs of `renderFiles` share. */
export interface BatchOptions extends Omit<FileOptions, "input" | "output" | "midiOutput" | "onProgress"> {
  /** One for each processor by default. */
  threads?: number;
  onProgress?: (progress: Progress, job: FileJob) => void;
  /** Hears of each job as it ends. */
  onOutcome?: (outcome: JobOutcome) => void;
}

export interface WorkerSetup {
  links: (Omit<ChainLink, "plugin"> & { plugin: WebAssembly.Module })[];
  options: FileOptions;
}

export type ToWorker = FileJob | "abort";

/** An error loses its class and its own fields on the way between threads, so those travel beside it. */
export type FromWorker =
  { progress: Progress } | { summary: FileSummary } | { error: Error; fields: { name?: string } };

/** Long enough for a signal that has arrived to reach its listener. */
const SIGNAL_WAIT_MS = 50;
const ERROR_CLASSES = [PlugwrightError, TrapError, TimeLimitError, UnsupportedFormatError];

/** Renders many files on worker threads. One that fails does not stop the others. The outcomes are in the jobs' order. */
export async function renderFiles(
  chain: Chain,
  jobs: readonly FileJob[],
  batch: BatchOptions = {},
): Promise<JobOutcome[]> {
  const { threads = availableParallelism(), signal, onProgress, onOutcome, ...options } = batch;
  checkRange(threads, "The number of threads", 1, 256, true);
  const inputs = [...jobs.map(({ input }) => input), ...filesRead(chain, options)];
  const outputs = jobs.map(({ output }) => output);
  if ([...inputs, ...outputs].includes(STANDARD_STREAM))
    throw new PlugwrightError('"-" cannot be used with several files.');
  refuseOverwriting(inputs, outputs);
  // A mistake in the settings is reported once, not for each file.
  const { sampleRate, tail, tempo, timeSignature, files, timeLimit } = options;
  const trial = { frames: 0, sampleRate, tail, tempo, timeSignature, files, timeLimit };
  await startRender(linksOf(chain, options), trial, nodePlatform);
  const links = linksOf(chain, {}).map((link) => ({ ...link, plugin: link.plugin.wasm }));
  const workerData: WorkerSetup = { links, options };

  const outcomes: JobOutcome[] = [];
  const waiting = [...jobs.keys()].reverse();
  let resumptions = 0;
  const countResumption = (): number => resumptions++;
  async function work(): Promise<void> {
    let worker: Worker | undefined;
    try {
      for (let index; !signal?.aborted && (index = waiting.pop()) !== undefined;) {
        const job = jobs[index];
        const resumptionsBefore = resumptions;
        worker ??= new Worker(new URL("worker.js", import.meta.url), { workerData });
        const ending = await runJob(worker, job, signal, (progress) => onProgress?.(progress, job)).catch(
          (error: Error) => {
            worker = undefined;
            return { error };
          },
        );
        // The time limit also runs while the process is suspended, as by Ctrl-Z. Such a job starts again.
        if (
          ending.error instanceof TimeLimitError &&
          (await setTimeout(SIGNAL_WAIT_MS, true)) &&
          resumptions > resumptionsBefore
        ) {
          waiting.push(index);
          continue;
        }
        outcomes[index] = { ...job, ...ending };
        if (!signal?.aborted) onOutcome?.(outcomes[index]);
      }
    } finally {
      await worker?.terminate();
    }
  }
  process.on("SIGCONT", countResumption);
  await Promise.all(Array.from({ length: Math.min(threads, jobs.length) }, work)).finally(() =>
    process.off("SIGCONT", countResumption),
  );
  signal?.throwIfAborted();
  return outcomes;
}

/** Rejects only if the worker itself has died. */
function runJob(
  worker: Worker,
  { input, output }: FileJob,
  signal: AbortSignal | undefined,
  onProgress: (progress: Progress) => void,
): Promise<Pick<JobOutcome, "summary" | "error">> {
  const post = (message: ToWorker): void => worker.postMessage(message);
  const abort = (): void => post("abort");
  signal?.addEventListener("abort", abort);
  return new Promise<Pick<JobOutcome, "summary" | "error">>((resolve, reject) => {
    worker.removeAllListeners("message").removeAllListeners("error").on("error", reject);
    worker.on("message", (message: FromWorker) => {
      if ("progress" in message) onProgress(message.progress);
      else resolve("error" in message ? { error: revive(message.error, message.fields) } : message);
    });
    post({ input, output });
  }).finally(() => signal?.removeEventListener("abort", abort));
}

function revive(error: Error, fields: { name?: string }): Error {
  const known = ERROR_CLASSES.find(({ name }) => name === fields.name);
  return Object.assign(known ? Object.setPrototypeOf(error, known.prototype) : error, fields);
}
