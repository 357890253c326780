// One piece of work in a worker of its own. Ending the worker frees its memory, and stops a loop that never ends.
import { PlugwrightError } from "../../runtime/errors.js";
import { type Failure, fromFailure, toFailure } from "./failure.js";

type Outcome<Result> = { result: Result } | { failure: Failure };

export interface TimeLimit {
  seconds: number;
  /** Starts the message. */
  what: string;
}

export async function runJob<Result>(url: string | URL, job: unknown, limit: TimeLimit): Promise<Result> {
  const worker = new Worker(url);
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      const fail = (problem: string): void => reject(new PlugwrightError(`${limit.what} ${problem}`));
      const overdue = `did not finish within ${limit.seconds} s. Look for a loop that never ends.`;
      timer = setTimeout(fail, limit.seconds * 1000, overdue);
      worker.onerror = () => fail("needs a worker, which failed to start. Check the Content-Security-Policy.");
      worker.onmessage = ({ data }: MessageEvent<Outcome<Result>>) =>
        "result" in data ? resolve(data.result) : reject(fromFailure(data.failure));
      worker.postMessage(job);
    });
  } finally {
    clearTimeout(timer);
    worker.terminate();
  }
}

/** The worker's side. `work` adds to `transfer` the buffers of its result that should move rather than be copied. */
export function serveJob<Job>(work: (job: Job, transfer: Transferable[]) => Promise<unknown>): void {
  self.onmessage = async ({ data }: MessageEvent<Job>) => {
    const transfer: Transferable[] = [];
    try {
      self.postMessage({ result: await work(data, transfer) }, { transfer });
    } catch (error) {
      self.postMessage({ failure: toFailure(error) });
    }
  };
}
