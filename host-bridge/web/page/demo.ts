// The entry of a web build's page.
import { loadPlugin } from "../../browser.js";
import { toFailure } from "../threads/failure.js";
import { App } from "./app.js";
import { Messages } from "./messages.js";

const messages = new Messages();
try {
  const plugin = await loadPlugin(new URL("plugin.wasm", import.meta.url));
  const app = await App.start(plugin, messages, (error) => messages.note(error.message, "error"));
  await app.view.show(plugin);
} catch (error) {
  const outcome = "It needs WebAssembly SIMD and AudioWorklet, and a page that is served over https.";
  messages.showProblem({ title: "The plugin could not start", failure: toFailure(error), outcome });
}
