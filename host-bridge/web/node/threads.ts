import { PlugwrightError } from "../../runtime/errors.js";
import { runJob } from "../threads/job.js";
import type { PrepareJob, Snapshot } from "../threads/protocol.js";
import { preparerSource, workletSource } from "./sources.js";

const PREPARE_SECONDS = 10;
/** Files buy more time, at the speed of a slow machine's decoder. */
const BYTES_PER_SECOND = 4e6;

const installed = new WeakMap<BaseAudioContext, Promise<void>>();
let preparerUrl: string | undefined;

function scriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

/** Adds the worklet's module to a context, once. */
export async function installWorklet(context: BaseAudioContext): Promise<void> {
  if (!context.audioWorklet) {
    throw new PlugwrightError("This page has no AudioWorklet. Serve it over https, or from localhost.");
  }
  if (!installed.has(context)) {
    const url = scriptUrl(workletSource);
    installed.set(
      context,
      context.audioWorklet.addModule(url).finally(() => URL.revokeObjectURL(url)),
    );
  }
  await installed.get(context);
}

export function prepareInWorker(job: PrepareJob): Promise<Snapshot> {
  const bytes = [...job.files.values()].reduce((sum, file) => sum + (typeof file === "string" ? 0 : file.size), 0);
  const seconds = PREPARE_SECONDS + Math.floor(bytes / BYTES_PER_SECOND);
  return runJob((preparerUrl ??= scriptUrl(preparerSource)), job, {
    seconds,
    what: `Starting ${job.recipe.info.name}`,
  });
}
