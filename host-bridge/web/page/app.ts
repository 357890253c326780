import { MAX_FILE_BYTES } from "../../runtime/abi.js";
import { PlugwrightError } from "../../runtime/errors.js";
import type { PropertyInfo } from "../../runtime/info.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import { h } from "../dom.js";
import { fileControl } from "../editor/controls.js";
import { EditorView } from "../editor/view.js";
import { createPluginNode } from "../node/create.js";
import type { PluginNode } from "../node/plugin-node.js";
import { auditionMidi } from "./audition.js";
import { isTyping, Keyboard } from "./keyboard.js";
import type { Messages } from "./messages.js";
import { makeMonitors } from "./monitors.js";
import { follow, panel } from "./parts.js";
import { Player } from "./player.js";
import { SourcePanel } from "./sources.js";
import { Toolbar } from "./toolbar.js";

/** The page around a plugin: what the preview and a web build's demo share. */
export class App {
  readonly view: EditorView;
  readonly header: HTMLElement;
  /** The editor's surroundings, and the box that fits it exactly. */
  readonly stage: HTMLElement;
  readonly frame: HTMLElement;
  private readonly toolbar: Toolbar;
  private readonly sources: SourcePanel;

  static async start(plugin: PluginModule, messages: Messages, onEditorError: (error: Error) => void): Promise<App> {
    const context = new AudioContext({ latencyHint: "interactive" });
    try {
      const node = await createPluginNode(context, plugin, { channels: 2, onWarning: messages.note });
      return new App(context, node, messages, onEditorError);
    } catch (error) {
      await context.close();
      throw error;
    }
  }

  private constructor(
    context: AudioContext,
    readonly node: PluginNode,
    private readonly messages: Messages,
    onError: (error: Error) => void,
  ) {
    const [output, volume] = [new GainNode(context), new GainNode(context)];
    node.connect(output).connect(volume).connect(context.destination);
    auditionMidi(node, output);
    const player = new Player(context, node);
    const keyboard = new Keyboard(node, messages);
    this.view = new EditorView(node, { onError });
    this.toolbar = new Toolbar(node, player, messages);
    this.sources = new SourcePanel(node, player, messages, (file) => this.open(file));

    const [name, maker] = [h("h1"), h("p")];
    follow(
      node,
      ({ name, vendor, version, midiInput }) => ({ name, vendor, version, midiInput }),
      (info) => {
        document.title = name.textContent = info.name;
        maker.textContent = `${info.vendor} · ${info.version}`;
        keyboard.element.hidden = !info.midiInput;
      },
    );
    this.header = h("header", { class: "bar" }, h("div", { class: "title" }, name, maker), this.toolbar.settings);
    this.frame = h("div", { class: "frame" }, this.view.element);
    this.stage = h("main", {}, h("div", { class: "stage" }, this.frame), keyboard.element);
    const side = h("aside", {}, this.sources.element, this.filePanel(), panel("Load and save", this.toolbar.files));
    const monitors = makeMonitors(node, player.input, output, volume.gain);
    document.body.prepend(h("div", { class: "app" }, this.header, this.stage, side, monitors));

    // A browser keeps a context silent until the user has acted.
    for (const type of ["pointerdown", "pointerup", "keydown", "click", "drop"]) {
      addEventListener(type, () => void (context.state === "running" || context.resume()), true);
    }
    addEventListener("keydown", (event) => {
      const isOnControl = (event.composedPath()[0] as Element).matches("button, select, input");
      if (event.key !== " " || event.repeat || isTyping(event) || isOnControl) return;
      event.preventDefault();
      this.sources.togglePlaying();
    });
    this.acceptDrops();
  }

  private filePanel(): HTMLElement {
    const { node, messages } = this;
    const list = h("div", { class: "file-list" });
    const element = panel("Plugin files", list);
    let rows: (ReturnType<typeof fileControl> & PropertyInfo)[] = [];
    let isReading = false;
    const refresh = async (): Promise<void> => {
      if (rows.length === 0 || isReading) return;
      isReading = true;
      const { properties } = await node.saveState().finally(() => (isReading = false));
      for (const { id, show } of rows) show(properties[id]);
    };
    follow(
      node,
      ({ properties }) => properties.filter(({ type }) => type === "path"),
      (properties) => {
        rows = properties.map((property) => ({ ...property, ...fileControl(node, property, messages.attempt) }));
        list.replaceChildren(...rows.map(({ id, name, element }) => h("div", { "data-property": id }, name, element)));
        element.hidden = rows.length === 0;
        void refresh();
      },
    );
    node.on("propertychange", refresh);
    return element;
  }

  private acceptDrops(): void {
    const mark = (isOver: boolean): boolean => document.body.classList.toggle("dropping", isOver);
    addEventListener("dragover", (event) => {
      if (mark(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
    });
    addEventListener("dragleave", () => mark(false));
    addEventListener("drop", async (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length > 0) event.preventDefault();
      mark(false);
      const target = event.target instanceof Element ? event.target : undefined;
      for (const file of files) await this.open(file, target);
    });
  }

  /** Tells a file's kind by its content. One that is dropped on the editor or on a file property is the plugin's. */
  private open(file: File, target?: Element): Promise<void> {
    return this.messages.attempt(async () => {
      if (file.size === 0) throw new PlugwrightError(`${file.name} is empty.`);
      if (file.size > MAX_FILE_BYTES) throw new PlugwrightError(`${file.name} is larger than 512 MiB.`);
      const named = target?.closest<HTMLElement>("[data-property]")?.dataset.property;
      if (named) return this.node.loadFile(named, file);

      const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 12).arrayBuffer()));
      if (/^(MThd|RIFF.{4}RMID)/s.test(start) || /\.(midi?|rmi|smf)$/i.test(file.name))
        return this.sources.loadMidi(file);
      if (/\.(json|ttl)$/i.test(file.name) || /^\s*(\{|@prefix)/.test(start)) return this.toolbar.load(file);

      const extension = file.name.replace(/^.*\./, "").toLowerCase();
      const takes = ({ type, extensions = [] }: PropertyInfo): boolean =>
        type === "path" && (extensions.length === 0 || extensions.includes(extension));
      const isForPlugin = target === this.view.element || this.node.layout.inputs === 0;
      const property = isForPlugin && this.node.info.properties.find(takes);
      return property ? this.node.loadFile(property.id, file) : this.sources.loadAudio(file);
    });
  }
}
