// A thread that keeps a compiler warm, and builds the project each time that it is asked.
import { parentPort, workerData } from "node:worker_threads";
import { digest } from "../../build/cache.js";
import { setDraftMode } from "../../build/compile.js";
import { buildModule } from "../../build/module.js";
import { readProject } from "../../build/project.js";
import { encodeManifest } from "../../runtime/plugin-module.js";
import { toFailure } from "../../web/threads/failure.js";
import type { BuilderSetup, BuildOutcome } from "./builder.js";

const { folder, editor, optimize } = workerData as BuilderSetup;
setDraftMode(!optimize);

async function build(): Promise<BuildOutcome> {
  try {
    const built = await buildModule(await readProject(folder), { editor });
    const { bytes, info, sources } = built;
    // An editor is only opened again if it, or what it was told of the plugin, has changed.
    const identity = editor ? digest(built.editor ?? "", encodeManifest({ abi: 0, info })) : digest(bytes);
    return { bytes, digest: identity, sources };
  } catch (error) {
    return { problem: toFailure(error) };
  }
}

parentPort!.on("message", async () => parentPort!.postMessage(await build()));
