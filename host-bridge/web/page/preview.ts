// The entry of the preview's page: it follows the server's builds.
import { loadPlugin } from "../../browser.js";
import { TrapError } from "../../runtime/errors.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import { h } from "../dom.js";
import type { BuildStatus } from "./status.js";
import { type Failure, toFailure } from "../threads/failure.js";
import { App } from "./app.js";
import { Inspector } from "./inspector.js";
import { Messages } from "./messages.js";

const PLAYS_ON = "The last good build plays on.";

class LivePage {
  private readonly messages = new Messages();
  private readonly badge = h("span", { class: "badge", role: "status" });
  private app: App | undefined;
  private inspector: Inspector | undefined;
  private status: BuildStatus = { building: "sound" };
  private isConnected = true;
  /** The digests of the builds that were last tried, and whether one is being tried now. */
  private readonly tried: Pick<BuildStatus, "sound" | "editor"> = {};
  private readonly isLoading = { sound: false, editor: false };
  /** What went wrong with them in this page. */
  private readonly stopped: { sound?: { failure: Failure; outcome: string }; editor?: Failure } = {};
  /** The build to go back to if the present one traps. */
  private fallback: PluginModule | undefined;
  private hasTrapped = false;

  constructor(events: EventSource) {
    document.body.append(this.badge);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      this.status = JSON.parse(data) as BuildStatus;
      this.isConnected = true;
      this.update();
    };
    events.onerror = () => {
      this.isConnected = false;
      this.show();
    };
    this.show();
  }

  private update(): void {
    void this.follow("sound", (plugin) => this.loadSound(plugin));
    if (this.app) void this.follow("editor", (plugin) => this.loadEditor(plugin));
    this.show();
  }

  private async follow(part: "sound" | "editor", use: (plugin: PluginModule) => Promise<void>): Promise<void> {
    if (this.isLoading[part] || !this.status[part] || this.status[part] === this.tried[part]) return;
    this.isLoading[part] = true;
    this.tried[part] = this.status[part];
    this.stopped[part] = undefined;
    try {
      await use(await loadPlugin(`${part}.wasm`));
    } catch (error) {
      if (part === "editor") this.stopped.editor = toFailure(error);
      else this.stopped.sound = { failure: toFailure(error), outcome: this.app ? PLAYS_ON : "" };
    }
    this.isLoading[part] = false;
    this.update();
  }

  private async loadSound(plugin: PluginModule): Promise<void> {
    if (!this.app) return this.startApp(plugin);
    const { node } = this.app;
    const [playing, wasGood] = [node.plugin, !this.hasTrapped];
    const replaced = node.replace(plugin);
    // The new build may trap in its first block, before `replace` has resolved.
    if (wasGood) this.fallback = playing;
    this.hasTrapped = false;
    await replaced;
  }

  private async loadEditor(plugin: PluginModule): Promise<void> {
    this.inspector!.element.hidden = !plugin.info.hasEditor;
    await this.app!.view.show(plugin);
  }

  private async startApp(plugin: PluginModule): Promise<void> {
    const app = (this.app = await App.start(plugin, this.messages, (error) => this.onEditorError(error)));
    const inspector = (this.inspector = new Inspector(app.view));
    inspector.element.hidden = true;
    app.frame.append(...inspector.overlays);
    app.stage.prepend(inspector.element);
    app.header.children[0].after(this.badge);
    app.node.on("trap", (event) => this.onTrap(event));
  }

  private onTrap(event: CustomEvent<TrapError>): void {
    const { node } = this.app!;
    const { fallback } = this;
    this.hasTrapped = !fallback || fallback === node.plugin;
    this.stopped.sound = { failure: toFailure(event.detail), outcome: this.hasTrapped ? "" : PLAYS_ON };
    this.show();
    if (this.hasTrapped) return;
    event.preventDefault();
    void this.messages.attempt(() => node.replace(fallback!));
  }

  private onEditorError(error: Error): void {
    if (!(error instanceof TrapError)) return this.messages.note(error.message, "error");
    this.stopped.editor = toFailure(error);
    this.show();
  }

  private show(): void {
    const { problem, building } = this.status;
    const { sound, editor } = this.stopped;
    this.messages.showProblem(
      (problem && {
        title: "The build failed",
        failure: problem,
        outcome: this.app ? PLAYS_ON : "Save to try again.",
      }) ??
        (sound && { title: "The plugin stopped", ...sound }) ??
        (editor && { title: "The editor stopped", failure: editor, outcome: "The sound plays on." }),
    );
    const busy = building ?? (this.isLoading.sound ? "sound" : this.isLoading.editor ? "editor" : undefined);
    const [kind, text] = !this.isConnected
      ? ["failed", "Not connected"]
      : busy
        ? ["busy", `Building the ${busy}…`]
        : (problem ?? sound ?? editor)
          ? ["failed", problem ? "Build failed" : "Stopped"]
          : ["good", "Up to date"];
    this.badge.className = `badge ${kind}`;
    this.badge.textContent = text;
  }
}

new LivePage(new EventSource("events"));
