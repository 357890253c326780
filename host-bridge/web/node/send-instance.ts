import { PlugwrightError } from "../../runtime/errors.js";
import { isLoadFailure } from "../../runtime/trial.js";
import { PAGE_BYTES, type PrepareJob } from "../threads/protocol.js";
import type { ProcessorChannel } from "./channel.js";
import { prepareInWorker } from "./threads.js";

/** Prepares an instance in a worker and copies it to the processor, ready for a swap. The files at `required` must load. */
export async function sendInstance(
  channel: ProcessorChannel,
  job: PrepareJob,
  required: string[],
  warn: (line: string) => void,
): Promise<void> {
  const { log, outline, memory } = await prepareInWorker(job);
  const refusal = log.find((line) => required.some((path) => isLoadFailure(line, path)));
  if (refusal) throw new PlugwrightError(refusal);
  for (const line of log) warn(line);

  const slim = { ...job.recipe, state: { parameters: job.recipe.state.parameters } };
  await channel.ask("receive", [slim, outline]);
  for (let at = 0, page = new Uint8Array(PAGE_BYTES); at < memory.length; at += PAGE_BYTES) {
    page.set(memory.subarray(at, at + PAGE_BYTES));
    page = await channel.ask("addPage", [page], [page.buffer]);
  }
}
