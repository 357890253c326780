import { extname } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import { TimeLimitError } from "../errors.js";
import type { AudioStream } from "../files/decoder.js";
import { type Container, Encoder, type SampleFormat } from "../files/encoder.js";
import type { Chain, RenderOptions, RenderSummary } from "../options.js";
import { linksOf } from "../plan.js";
import { type LendingStream, type RenderStream, startRender, untilAborted } from "../render.js";
import { BlockingIo } from "./blocking-io.js";
import { inputName, openInput, readWholeInput } from "./input.js";
import { openForeignOutput, openOutput, type Output, outputName } from "./output.js";
import { nodePlatform } from "./platform.js";
import { refuseOverwriting } from "./same-file.js";

/** Each path may be "-", for standard input or output. */
export interface FileOptions extends Omit<RenderOptions, "input" | "sideChain" | "midi"> {
  input?: string;
  sideChain?: string;
  midi?: string | RenderOptions["midi"];
  /** Its extension gives its format. Any but WAV and FLAC go through ffmpeg. */
  output?: string;
  midiOutput?: string;
  /** Overrides the extension. */
  container?: Container;
  /** The narrowest that holds the input's samples by default, and "s24" without an input. */
  format?: SampleFormat;
  /** By default there is dither where the depth drops to 16 bits. */
  dither?: boolean;
}

/** What `renderFile` gives. */
export interface FileSummary extends RenderSummary {
  /** The largest magnitude of the output, before any clipping. */
  peak: number;
}

const EXTENSIONS: Record<string, Container> = {
  "": "wav",
  ".wav": "wav",
  ".wave": "wav",
  ".bwf": "wav",
  ".rf64": "wav",
  ".flac": "flac",
};

/** What a path's extension asks for, or nothing where that is a job for ffmpeg. */
export function containerOf(path: string): Container | undefined {
  return EXTENSIONS[extname(path).toLowerCase()];
}

/** Every file that a render reads, as far as its options tell. */
export function filesRead(chain: Chain, options: FileOptions): (string | undefined)[] {
  const loaded = linksOf(chain, options).flatMap(({ plugin, properties, state }) =>
    plugin.info.properties.flatMap(({ id, type }) =>
      type === "path" ? [properties?.[id], state?.properties?.[id]?.value] : [],
    ),
  );
  return [options.input, options.sideChain, options.midi, ...loaded].filter((path) => typeof path === "string");
}

/** Renders from files to files, in constant memory. Earlier files of the outputs' names outlive any failure. */
export async function renderFile(chain: Chain, options: FileOptions): Promise<FileSummary> {
  const { output, midiOutput } = options;
  const io = BlockingIo.suits([...filesRead(chain, options), output, midiOutput]) ? new BlockingIo() : undefined;
  try {
    return await renderOnce(chain, options, io);
  } catch (error) {
    if (!(error instanceof TimeLimitError && io?.hasStalled)) throw error;
    return renderOnce(chain, options);
  }
}

async function renderOnce(chain: Chain, options: FileOptions, io?: BlockingIo): Promise<FileSummary> {
  const { input, sideChain, midi, output, midiOutput, container, format, dither, ...rest } = options;
  if (output === undefined && midiOutput === undefined) throw new PlugwrightError("There is no output to write.");
  if (midiOutput !== undefined && !linksOf(chain, rest).some(({ plugin }) => plugin.info.midiOutput)) {
    throw new PlugwrightError(`${outputName(midiOutput)}: no plugin here has a MIDI output.`);
  }
  refuseOverwriting(filesRead(chain, options), [output, midiOutput]);

  const { signal } = rest;
  const sources: AudioStream[] = [];
  const targets: Output[] = [];
  async function read(path: string | undefined): Promise<AudioStream | undefined> {
    if (path === undefined) return undefined;
    sources.push(await untilAborted(openInput(path, io), signal));
    return sources.at(-1);
  }
  function keep(target: Output): Output {
    targets.push(target);
    return { ...target, write: (bytes) => untilAborted(target.write(bytes), signal) };
  }

  try {
    const audio = await read(input);
    const midiName = typeof midi === "string" ? inputName(midi) : undefined;
    const events = typeof midi === "string" ? await untilAborted(readWholeInput(midi), signal) : midi;
    const inputs = { input: audio, sideChain: await read(sideChain), midi: events };
    const stream = await startRender(chain, { ...rest, ...inputs }, nodePlatform, midiName);
    const midiTarget = midiOutput === undefined ? undefined : keep(await openOutput(midiOutput));

    let encoder: Encoder | undefined;
    if (output === undefined) {
      for await (const chunk of stream) void chunk;
    } else {
      const kind = container ?? containerOf(output);
      const samples = format ?? defaultFormat(audio, kind);
      encoder = createEncoder(stream, audio, output, { container: kind, format: samples, dither });
      const target = keep(
        await (kind ? openOutput(output) : openForeignOutput(output, ffmpegOptions(output, samples))),
      );
      const { descriptor } = target;
      if (io && descriptor) await writeFileAudio(stream, encoder, (bytes) => io.write(descriptor, bytes, output));
      else await writeAudio(stream, encoder, target, kind === undefined);
      await target.close(encoder.header());
    }
    const summary = stream.summary();
    if (midiTarget) await writeMidi(summary, midiTarget);
    signal?.throwIfAborted();
    for (const target of targets) await target.commit();

    const warnings = [...sources.flatMap((source) => source.warnings), ...summary.warnings];
    if (encoder?.hasClipped) {
      const peak = `+${(20 * Math.log10(encoder.peak)).toFixed(2)} dBFS`;
      warnings.push(`${outputName(output!)}: the audio clipped, with a peak of ${peak}. Lower it, or write f32.`);
    }
    return { ...summary, warnings, peak: encoder?.peak ?? 0 };
  } finally {
    await Promise.all(targets.map((target) => target.discard()));
    // A source may be stuck in a read, so this is not awaited.
    for (const source of sources) source.close().catch(() => {});
  }
}

async function writeAudio(
  stream: LendingStream,
  encoder: Encoder,
  target: Output,
  isForFfmpeg: boolean,
): Promise<void> {
  // sox cannot recognise a pipe whose first read gives it the header alone.
  let header: Uint8Array | undefined = encoder.header().slice();
  const write = (bytes: Uint8Array): Promise<void> => {
    const piece = header ? Buffer.concat([header, bytes]) : bytes;
    header = undefined;
    return target.write(piece);
  };
  for await (const chunk of stream) {
    for (const bytes of encoder.encode(chunk)) await write(bytes);
  }
  // ffmpeg would take WAV's padding for a broken sample.
  await write(isForFfmpeg ? new Uint8Array(0) : encoder.finish());
}

async function writeFileAudio(
  stream: LendingStream,
  encoder: Encoder,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  write(encoder.header());
  await stream.drain(
    () => encoder.buffer(),
    (chunk) => {
      for (const bytes of encoder.encode(chunk)) write(bytes);
    },
  );
  write(encoder.finish());
}

async function writeMidi({ midi, frames, sampleRate, tempoMap }: RenderSummary, target: Output): Promise<void> {
  const { encodeMidi, endHangingNotes } = await import("../files/midi-writer.js");
  await target.write(encodeMidi(endHangingNotes(midi, frames / sampleRate), tempoMap));
  await target.close();
}

function defaultFormat(input: AudioStream | undefined, container: Container | undefined): SampleFormat {
  const bits = input?.bitDepth ?? 24;
  return bits <= 16 ? "s16" : bits <= 24 || container === "flac" ? "s24" : "f32";
}

function createEncoder(
  { channelCount, sampleRate, frames }: RenderStream,
  input: AudioStream | undefined,
  path: string,
  {
    container,
    format,
    dither = !(input && input.bitDepth <= 16),
  }: Pick<FileOptions, "container" | "format" | "dither">,
): Encoder {
  if (channelCount === 0)
    throw new PlugwrightError(`${outputName(path)}: the plugin gives no audio. Write its MIDI to a .mid file.`);
  const channelMask = input?.channelCount === channelCount ? input.channelMask : 0;
  return new Encoder(channelCount, { sampleRate, container, format, dither, channelMask }, frames);
}

/** Left to itself, ffmpeg writes these in 16 bits. */
function ffmpegOptions(path: string, format: SampleFormat): string[] {
  const extension = extname(path).toLowerCase();
  if (/^\.(aif[fc]?|au|caf)$/.test(extension)) return ["-c:a", `pcm_${format}be`];
  return extension === ".w64" ? ["-c:a", `pcm_${format}le`] : [];
}
