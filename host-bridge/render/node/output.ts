import { constants, unlinkSync } from "node:fs";
import { access, type FileHandle, open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { Writable } from "node:stream";
import { PlugwrightError } from "../../runtime/errors.js";
import { STANDARD_STREAM } from "./input.js";
import { withFileName } from "./system-errors.js";

/** Where a file's bytes go. An earlier file of the same name stays as it was until `commit`. */
export interface Output {
  /** The bytes may be overwritten once this resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** The descriptor to write to instead, where the bytes go straight into a file. */
  descriptor?: number;
  /** Ends the writing. Where it can, it puts `header` over the first bytes. */
  close(header?: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Removes what was written, unless it has been committed. */
  discard(): Promise<void>;
}

/** A file under a temporary name, beside its final place. */
interface Draft {
  path: string;
  file: FileHandle;
  commit(): Promise<void>;
  remove(): void;
}

export function outputName(path: string): string {
  return path === STANDARD_STREAM ? "standard output" : path;
}

/** Names the draft of `path`. It keeps the extension, by which ffmpeg chooses a format. */
function draftPath(path: string): string {
  const tag = Math.random().toString(36).slice(2, 10);
  return join(dirname(path), `.${basename(path).slice(0, 40)}.${tag}.part${extname(path).slice(0, 10)}`);
}

async function openDraft(path: string): Promise<Draft> {
  const earlier = await stat(path).catch(() => undefined);
  // A link keeps pointing at the file, and a read-only file stays protected.
  const target = earlier ? await realpath(path) : resolve(path);
  if (earlier) await access(target, constants.W_OK);
  const draft = draftPath(target);
  const file = await open(draft, "wx");
  if (earlier) await file.chmod(earlier.mode & 0o777).catch(() => {});
  return {
    path: draft,
    file,
    commit: () => rename(draft, target),
    remove() {
      try {
        unlinkSync(draft);
      } catch {
        // It has been committed.
      }
    },
  };
}

export async function openOutput(path: string): Promise<Output> {
  if (path === STANDARD_STREAM) {
    if (process.stdout.isTTY) throw new PlugwrightError("Standard output is a terminal. Pipe it on, or name a file.");
    // The callback of the write that failed reports it.
    process.stdout.on("error", () => {});
    const nothing = async (): Promise<void> => {};
    return naming(path, {
      write: (bytes) => send(process.stdout, bytes),
      close: nothing,
      commit: nothing,
      discard: nothing,
    });
  }
  try {
    // A device or a named pipe cannot be replaced.
    const isSpecial = (await stat(path).catch(() => undefined))?.isFile() === false;
    const draft = isSpecial ? undefined : await openDraft(path);
    return naming(path, fileOutput(draft?.file ?? (await open(path, "w")), draft));
  } catch (error) {
    throw withFileName(error, path, "write");
  }
}

/** Takes a WAV file's bytes, and has ffmpeg turn them into the format of the path's extension. */
export async function openForeignOutput(path: string, options: string[]): Promise<Output> {
  const { startFfmpeg } = await import("./ffmpeg.js");
  const draft = await openDraft(path).catch((error) => Promise.reject(withFileName(error, path, "write")));
  await draft.file.close();
  const input = ["-f", "wav", "-ignore_length", "1", "-i", "pipe:0"];
  const ffmpeg = await startFfmpeg([...input, ...options, "-y", `file:${draft.path}`]);
  const format = extname(path).slice(1).toUpperCase();
  if (!ffmpeg) {
    draft.remove();
    throw new PlugwrightError(
      `${path}: writing ${format} needs ffmpeg on the PATH: install that, or write .wav or .flac.`,
    );
  }
  const finish = async (): Promise<void> => {
    // ffmpeg 5 reports success after failing to write the end of a file.
    const { succeeded, complaint } = await ffmpeg.finish();
    if (succeeded && !complaint) return;
    const cause = complaint?.replaceAll(`file:${draft.path}`, path) ?? "it was ended";
    throw new PlugwrightError(`${path}: ffmpeg cannot write this as ${format} (${cause}).`);
  };
  ffmpeg.stdout.resume();
  return naming(path, {
    write: (bytes) => send(ffmpeg.stdin, bytes).catch((error) => finish().then(() => Promise.reject(error))),
    close: () => (ffmpeg.stdin.end(), finish()),
    commit: draft.commit,
    discard: () => ffmpeg.kill().then(draft.remove),
  });
}

function send(stream: Writable, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
}

function fileOutput(file: FileHandle, draft: Draft | undefined): Output {
  return {
    descriptor: draft && file.fd,
    async write(bytes) {
      for (let at = 0; at < bytes.length;) at += (await file.write(bytes, at)).bytesWritten;
    },
    async close(header) {
      if (draft && header) await file.write(header, 0, header.length, 0);
      await file.close();
    },
    commit: async () => draft?.commit(),
    async discard() {
      draft?.remove();
      await file.close().catch(() => {});
    },
  };
}

function naming(path: string, output: Output): Output {
  const rethrow = (error: unknown): never => {
    throw withFileName(error, outputName(path), "write");
  };
  return {
    write: (bytes) => output.write(bytes).catch(rethrow),
    close: (header) => output.close(header).catch(rethrow),
    commit: () => output.commit().catch(rethrow),
    discard: output.discard,
    descriptor: output.descriptor,
  };
}
