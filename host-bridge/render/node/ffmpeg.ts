import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";

export interface Ffmpeg {
  stdin: Writable;
  stdout: Readable;
  /** Waits for its end. `complaint` is the first error that it printed, which it also does where it carries on. */
  finish(): Promise<{ succeeded: boolean; complaint?: string }>;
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
  child.stderr.on("data", (text: Buffer) => (log = (log + text.toString()).slice(0, 2000)));
  // It stops reading when it fails, and its exit status says why.
  child.stdin.on("error", () => {});
  return {
    stdin: child.stdin,
    stdout: child.stdout,
    async finish() {
      const [status] = await closed;
      // The cache complains whenever it is asked for the size of a pipe.
      const complaint = log.split("\n").find((line) => /^(?!\[cache )\S/.test(line));
      return { succeeded: status === 0, complaint: complaint?.replace(/^\[.*?\] |^(\S*pipe:0|file:.*): /, "").trim() };
    },
    async kill() {
      child.kill("SIGKILL");
      child.stdout.destroy();
      await closed;
    },
  };
}
