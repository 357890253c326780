import type { DecodedAudio } from "../../render/files/decoder.js";
import { PlugwrightError } from "../../runtime/errors.js";
import { pathsOf } from "../node/files.js";
import type { PluginNode } from "../node/plugin-node.js";
import { runJob } from "../threads/job.js";
import type { FileJob, Rendered } from "./file-worker.js";
import { type Player, toAudioBuffer } from "./player.js";

const JOB_SECONDS = 300;
/** How long a plugin that is given nothing is rendered for. */
const UNFED_SECONDS = 8;
const MAX_SOURCE_CHANNELS = 32;

function run<Result>(what: string, job: FileJob): Promise<Result> {
  return runJob(new URL("file-worker.js", import.meta.url), job, { what, seconds: JOB_SECONDS });
}

/** WAV, AIFF and FLAC are read as `plugwright render` reads them, and other formats by the browser. */
export async function decodeFile(
  context: BaseAudioContext,
  file: File,
  warn: (line: string) => void,
): Promise<AudioBuffer> {
  let audio: DecodedAudio;
  try {
    audio = await run(`Reading ${file.name}`, { type: "decode", file });
  } catch (error) {
    if ((error as Error).name !== "UnsupportedFormatError") throw error;
    return context.decodeAudioData(await file.arrayBuffer()).catch(() => {
      throw new PlugwrightError(`${file.name} is no audio, MIDI or state file that this browser can read.`);
    });
  }
  if (audio.frames === 0) throw new PlugwrightError(`${file.name} holds no sound.`);
  for (const line of audio.warnings) warn(line);
  return toAudioBuffer(audio.channels.slice(0, MAX_SOURCE_CHANNELS), audio.sampleRate);
}

/** One pass of the player's sources through the plugin as it is set now, and the tail. */
export async function renderToWav(node: PluginNode, player: Player): Promise<Rendered> {
  const { input, sideChain, sequence } = player.material();
  const { layout, info, context, plugin } = node;
  if (layout.outputs === 0) throw new PlugwrightError(`${info.name} makes no sound, so there is nothing to render.`);
  if (layout.inputs > 0 && !input && !sequence)
    throw new PlugwrightError("Choose a loop, a signal or a file to render.");

  const sourceOf = (buffer?: AudioBuffer): { channels: Float32Array[]; sampleRate: number } | undefined =>
    buffer && {
      channels: Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c)),
      sampleRate: buffer.sampleRate,
    };
  const state = await node.saveState();
  const files = pathsOf(state).flatMap((path): [string, Blob][] =>
    node.getFile(path) ? [[path, node.getFile(path)!]] : [],
  );
  const options = {
    state,
    input: sourceOf(input),
    sideChain: sourceOf(sideChain),
    midi: sequence?.events,
    sampleRate: input?.sampleRate ?? context.sampleRate,
    duration: input ? undefined : (sequence?.duration ?? UNFED_SECONDS),
    tempo: player.tempo,
    transport: sequence?.tempoMap?.map(({ time, ...position }) => ({ time, position })),
    tail: "auto" as const,
  };
  return run("Rendering", { type: "render", wasm: plugin.wasm, options, files });
}
