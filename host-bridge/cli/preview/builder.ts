import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { type Failure, toFailure } from "../../web/threads/failure.js";

export interface BuilderSetup {
  folder: string;
  editor: boolean;
  optimize: boolean;
}

export type BuildOutcome = { bytes: Uint8Array; digest: string; sources: string[] } | { problem: Failure };

/** The compiler recurses deeply, and makes much short-lived garbage. */
const LIMITS = { stackSizeMb: 8, maxYoungGenerationSizeMb: 192 };

/** Builds in a thread of its own, one build at a time. Requests that come during a build make one more. */
export class Builder {
  private worker: Worker | undefined;
  private isWanted = false;
  private isRunning = false;
  private isClosed = false;

  constructor(
    private readonly setup: BuilderSetup,
    private readonly onOutcome: (outcome: BuildOutcome) => void,
  ) {}

  /** Whether a build is running, or is about to. */
  get isBusy(): boolean {
    return this.isWanted || this.isRunning;
  }

  request(): void {
    this.isWanted = true;
    if (!this.isRunning) void this.run();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  private async run(): Promise<void> {
    this.isWanted = false;
    this.isRunning = true;
    const outcome = await this.build();
    this.isRunning = false;
    if (this.isClosed) return;
    this.onOutcome(outcome);
    if (this.isWanted) this.request();
  }

  private async build(): Promise<BuildOutcome> {
    const options = { workerData: this.setup, resourceLimits: LIMITS };
    const worker = (this.worker ??= new Worker(new URL("builder-thread.js", import.meta.url), options));
    worker.postMessage(undefined);
    try {
      return (await once(worker, "message"))[0] as BuildOutcome;
    } catch (error) {
      // The compiler crashed, and took its thread along.
      this.worker = undefined;
      return { problem: toFailure(error) };
    }
  }
}
