import { type FileHandle, open } from "node:fs/promises";
import { resolve } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import { type AudioStream, streamAudio, UnsupportedFormatError } from "../files/decoder.js";
import type { BlockingIo } from "./blocking-io.js";
import { withFileName } from "./system-errors.js";

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = "-";

/** The first piece need only hold the header. */
const [FIRST_PIECE_BYTES, PIECE_BYTES] = [1 << 14, 1 << 20];
/** The most of a pipe that is kept for ffmpeg while its kind is still open. */
const MAX_REPLAY_BYTES = 32 << 20;
const MAX_WHOLE_BYTES = 16 << 20;
/** ffmpeg hands over floats, so the depth of the original is unknown. This one loses nothing audible. */
const FOREIGN_BIT_DEPTH = 24;

type Pieces = AsyncIterableIterator<Uint8Array>;

export function inputName(path: string): string {
  return path === STANDARD_STREAM ? "standard input" : path;
}

/** Opens an audio file of any format, or standard input. Each chunk is overwritten by the next. */
export async function openInput(path: string, io?: BlockingIo): Promise<AudioStream> {
  const name = inputName(path);
  const { pieces, size, file } = await openBytes(path);
  // A pipe cannot be read twice, so its start is kept until it is known whether ffmpeg must have it.
  let seen: Uint8Array[] | undefined = [];
  let seenBytes = 0;
  const recording: AsyncIterator<Uint8Array> = {
    async next() {
      const piece = await pieces.next();
      if (seen && !piece.done && (seenBytes += piece.value.length) <= MAX_REPLAY_BYTES)
        seen.push(Buffer.from(piece.value));
      return piece;
    },
    return: async () => (seen ? { done: true, value: undefined } : pieces.return!()),
  };
  try {
    return await streamAudio(recording, name, size, io && file && ((target) => io.read(file.fd, target, path)));
  } catch (error) {
    const isForeign = error instanceof UnsupportedFormatError;
    const isReadAgain = isForeign && size !== undefined && error.format !== "";
    if (isForeign && !isReadAgain && seenBytes <= MAX_REPLAY_BYTES)
      return await openForeign(error, name, replay(seen, pieces));
    await pieces.return!();
    if (isReadAgain) return await openForeign(error, name, path);
    throw error;
  } finally {
    seen = undefined;
  }
}

async function openBytes(path: string): Promise<{ pieces: Pieces; size?: number; file?: FileHandle }> {
  if (path === STANDARD_STREAM) {
    if (process.stdin.isTTY) throw new PlugwrightError("Standard input is a terminal. Pipe audio in, or name a file.");
    return { pieces: process.stdin[Symbol.asyncIterator]() };
  }
  try {
    const file = await open(path);
    const stats = await file.stat();
    return { pieces: piecesOf(file, path), file, size: stats.isFile() ? stats.size : undefined };
  } catch (error) {
    throw withFileName(error, path, "read");
  }
}

/** Each piece is overwritten by the next. */
async function* piecesOf(file: FileHandle, name: string): Pieces {
  const buffer = Buffer.allocUnsafe(PIECE_BYTES);
  try {
    for (let size = FIRST_PIECE_BYTES; ; size = PIECE_BYTES) {
      const { bytesRead } = await file.read(buffer, 0, size, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    throw withFileName(error, name, "read");
  } finally {
    await file.close();
  }
}

function replay(seen: Uint8Array[], rest: Pieces): Pieces {
  return {
    async next() {
      if (seen.length > 0) return { value: seen.shift()! };
      const piece = await rest.next();
      return piece.done ? piece : { value: Buffer.from(piece.value) };
    },
    return: () => rest.return!(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/**
 * Content that was not recognised is piped, so that ffmpeg cannot guess from its name, nor follow a playlist to other
 * files.
 */
async function openForeign(
  refusal: UnsupportedFormatError,
  name: string,
  source: string | Pieces,
): Promise<AudioStream> {
  const [{ startFfmpeg }, { pipeline }] = await Promise.all([import("./ffmpeg.js"), import("node:stream/promises")]);
  const { format } = refusal;
  const input =
    typeof source === "string"
      ? ["-protocol_whitelist", "file", "-i", `file:${resolve(source)}`]
      : format.startsWith("MP4")
        ? // Its index may come last.
          ["-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0"]
        : ["-protocol_whitelist", "pipe", "-i", "pipe:0"];
  const ffmpeg = await startFfmpeg([...input, "-vn", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1"]);
  const what = format ? `this is ${format} audio` : "this is not a WAV, AIFF or FLAC file";
  if (!ffmpeg) {
    if (typeof source !== "string") await source.return!();
    const remedy = `${format ? "Reading it needs" : "Other formats need"} ffmpeg on the PATH: install that`;
    throw new UnsupportedFormatError(`${name}: ${what}. ${remedy}, or convert the file to WAV or FLAC.`, format);
  }
  let readFailure: PlugwrightError | undefined;
  if (typeof source !== "string") {
    pipeline(source, ffmpeg.stdin).catch(
      (error) => (readFailure = error instanceof PlugwrightError ? error : undefined),
    );
  }
  const warnings: string[] = [];
  async function* decoded(): Pieces {
    try {
      yield* ffmpeg!.stdout;
      const { succeeded, complaint } = await ffmpeg!.finish();
      if (readFailure) throw readFailure;
      if (!succeeded)
        throw new PlugwrightError(`${name}: ${what}, and ffmpeg cannot read it (${complaint ?? "it was ended"}).`);
      if (complaint) warnings.push(`${name}: the file is damaged, and ffmpeg read what it could (${complaint}).`);
    } finally {
      await ffmpeg!.kill();
    }
  }
  return { ...(await streamAudio(decoded(), name)), bitDepth: FOREIGN_BIT_DEPTH, warnings };
}

/** Reads a file that is no audio, or standard input. */
export async function readWholeInput(path: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (await openBytes(path)).pieces) {
    if ((size += piece.length) > MAX_WHOLE_BYTES)
      throw new PlugwrightError(`${inputName(path)}: it is larger than 16 MiB.`);
    pieces.push(Buffer.from(piece));
  }
  return Buffer.concat(pieces);
}
