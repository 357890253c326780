// A thread of `renderFiles`.
import { parentPort, workerData } from "node:worker_threads";
import { PluginModule } from "../../runtime/plugin-module.js";
import type { Progress } from "../options.js";
import type { FromWorker, ToWorker, WorkerSetup } from "./batch.js";
import { renderFile } from "./render-file.js";

const { links, options } = workerData as WorkerSetup;
const chain = links.map((link) => ({ ...link, plugin: new PluginModule(link.plugin) }));
const aborter = new AbortController();
const post = (message: FromWorker): void => parentPort!.postMessage(message);

parentPort!.on("message", (message: ToWorker) => {
  if (message === "abort") return aborter.abort();
  const onProgress = (progress: Progress): void => post({ progress });
  renderFile(chain, { ...options, ...message, signal: aborter.signal, onProgress }).then(
    (summary) => post({ summary }),
    (error: Error) => post({ error, fields: { ...error } }),
  );
});
