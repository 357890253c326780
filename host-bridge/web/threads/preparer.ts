// The worker that constructs a plugin, restores its state, decodes its files and prepares it.
import { messageOf, TrapError } from "../../runtime/errors.js";
import { PluginInstance, prepareInstance } from "../../runtime/plugin-instance.js";
import { serveJob } from "./job.js";
import type { PrepareJob } from "./protocol.js";
import { moduleOf, optionsOf, takeSnapshot } from "./snapshot.js";

const REHEARSAL_BLOCKS = 400;
const REHEARSAL_MS = 25;

/**
 * Browsers compile a function when it is first called, and share the code between threads. So the worker's instance
 * plays for a moment, and the rendering thread meets neither the compiler nor a loop that never ends.
 */
function rehearse(instance: PluginInstance, frames: number): void {
  const noise = Float32Array.from({ length: frames }, () => Math.random() - 0.5);
  const deadline = performance.now() + REHEARSAL_MS;
  instance.takeOverFrom(instance, { keepsState: true, crossfades: true });
  instance.sendMidi([0x90, 60, 100]);
  for (let block = 0; block < REHEARSAL_BLOCKS && (block < 8 || performance.now() < deadline); block++) {
    for (const input of instance.inputs) input.set(noise);
    instance.process(frames);
  }
}

serveJob(async ({ recipe, files }: PrepareJob, transfer) => {
  const contents = new Map<string, Uint8Array | string>();
  for (const [path, file] of files) {
    const read = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
    contents.set(path, typeof file === "string" ? file : await read(file).catch(messageOf));
  }
  const readFile = (path: string): Uint8Array => {
    const content = contents.get(path) ?? "its content was not given";
    if (typeof content === "string") throw new Error(content);
    return content;
  };

  const log: string[] = [];
  const module = moduleOf(recipe);
  const options = { ...optionsOf(recipe), readFile, log: (line: string) => void log.push(line) };
  const prepared = prepareInstance(module, options);
  const snapshot = takeSnapshot(prepared, log);
  const instance = new PluginInstance(module, options, prepared);
  try {
    if (!recipe.offline) rehearse(instance, recipe.hostFrames);
  } catch (error) {
    // What the plugin will really be given may never make it trap.
    if (!(error instanceof TrapError)) throw error;
  }
  transfer.push(snapshot.memory.buffer);
  return snapshot;
});
