import { fstatSync } from "node:fs";
import type { Progress } from "../../render/options.js";

/** Shows how far work has come, where standard error is a terminal and the work takes a while. */
export interface ProgressDisplay {
  /** `job` is any value that tells one job from the others. */
  update(progress: Progress, job?: unknown): void;
  finish(job: unknown): void;
  /** Prints a line on standard error without spoiling the bar. */
  print(line: string): void;
  stop(): void;
}

const QUIET_MS = 500;
const STEPS = 1000;

export async function showProgress(jobs: number): Promise<ProgressDisplay> {
  // Asking process.stderr sets it up, which takes milliseconds.
  const bars = fstatSync(2).isCharacterDevice() && process.stderr.isTTY ? await import("cli-progress") : undefined;
  const bar =
    bars &&
    new bars.default.SingleBar({
      format: "{bar} {percentage}%  {note}",
      barCompleteChar: "█",
      barIncompleteChar: "░",
      clearOnComplete: true,
      // Otherwise it switches the terminal's line wrapping off, and Ctrl-C could leave it so.
      linewrap: true,
    });
  const running = new Map<unknown, number>();
  const start = Date.now();
  let finished = 0;
  let isShown = false;
  const stop = (): void => {
    if (isShown) bar!.stop();
    isShown = false;
  };
  return {
    update({ frames, totalFrames }, job) {
      running.set(job, totalFrames ? Math.min(1, frames / totalFrames) : 0);
      const elapsed = Date.now() - start;
      if (!bar || elapsed < QUIET_MS) return;
      const share = [...running.values()].reduce((sum, part) => sum + part, finished) / jobs;
      const left =
        share > 0 && share < 1 ? `${Math.ceil((elapsed / 1000) * (1 / share - 1))} s left` : `${frames} frames`;
      const note = jobs > 1 ? `${finished} of ${jobs} files, ${left}` : left;
      if (isShown) bar.update(share * STEPS, { note });
      else bar.start(STEPS, share * STEPS, { note });
      isShown = true;
    },
    finish(job) {
      running.delete(job);
      finished++;
    },
    print(line) {
      stop();
      console.error(`plugwright: ${line}`);
    },
    stop,
  };
}
