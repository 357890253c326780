import { readSync, statSync, writeSync } from "node:fs";
import { withFileName } from "./system-errors.js";

/** A call that takes this long may have used up a time limit. */
const STALL_MS = 50;

/**
 * Reads and writes on the rendering thread. For files, that is quicker than another thread: the samples stay in one
 * processor's cache, and the time limit need not be started again for each chunk. But it counts against that limit.
 */
export class BlockingIo {
  /** Whether a time limit that has passed may be the disk's fault, and not the plugin's. */
  hasStalled = false;

  /** Whether a render of these could simply start again: each is a file, or nothing yet. */
  static suits(paths: (string | undefined)[]): boolean {
    return paths.every((path) => {
      try {
        return path === undefined || (path !== "-" && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? true));
      } catch {
        return false;
      }
    });
  }

  /** Returns how many bytes it read: 0 at the end. */
  read(descriptor: number, target: Uint8Array, name: string): number {
    return this.call(() => readSync(descriptor, target, 0, target.length, null), name, "read");
  }

  write(descriptor: number, bytes: Uint8Array, name: string): void {
    for (let at = 0; at < bytes.length;) at += this.call(() => writeSync(descriptor, bytes, at), name, "write");
  }

  private call(work: () => number, name: string, verb: "read" | "write"): number {
    const [before, start] = [this.hasStalled, Date.now()];
    // The time limit may end this function at any line.
    this.hasStalled = true;
    try {
      const count = work();
      if (Date.now() - start < STALL_MS) this.hasStalled = before;
      return count;
    } catch (error) {
      throw withFileName(error, name, verb);
    }
  }
}
