import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { PlugwrightError } from "../../runtime/errors.js";

export interface Ffmpeg {
  stdin: Writable;
  stdout: Readable;
  /** Waits for its end. If it failed, the error is `failure` and ffmpeg's own last words. */
  finish(failure: string): Promise<void>;
  /** Ends it, and waits until it has gone. */
  kill(): Promise<void>;
}

/** Starts ffmpeg, or gives undefined where it is not on the PATH. */
export async function startFfmpeg(args: string[]): Promise<Ffmpeg | undefined> {
  const child = spawn("ffmpeg", ["-nostdin", "-v", "error", ...args]);
  try {
    await once(child, "spawn");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
  const closed = once(child, "close");
  let log = "";
  child.stderr.on("data", (text: Buffer) => (log = (log + text.toString()).slice(-1000)));
  // It stops reading when it fails, and its exit status says why.
  child.stdin.on("error", () => {});
  return {
    stdin: child.stdin,
    stdout: child.stdout,
    async finish(failure) {
      const [status] = await closed;
      const lastWords = log
        .trim()
        .split("\n")
        .at(-1)
        ?.replace(/^\[.*?\] |^\S*pipe:0: /, "");
      if (status !== 0) throw new PlugwrightError(`${failure}${lastWords ? ` (${lastWords.trim()})` : ""}.`);
    },
    async kill() {
      child.kill("SIGKILL");
      child.stdout.destroy();
      await closed;
    },
  };
}
