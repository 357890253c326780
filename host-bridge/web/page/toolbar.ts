import type { PluginState } from "../../runtime/state.js";
import { parseState, stateToJson, stateToTurtle } from "../../state/index.js";
import type { SavedState } from "../../state/saved-state.js";
import { h, pickFile } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";
import { renderToWav } from "./file-jobs.js";
import type { Messages } from "./messages.js";
import { download, follow, option, segments, toggle } from "./parts.js";
import type { Player } from "./player.js";

/** Presets, A/B and bypass for the header, and the buttons that load, save and render. */
export class Toolbar {
  readonly settings: HTMLElement;
  readonly files: HTMLElement;
  private readonly presets = h("select", { "aria-label": "Preset" });
  /** The side of the comparison that is not heard. Until it is first chosen, it is a copy of the other. */
  private other: { state: PluginState; preset: string } | undefined;
  private side = 0;
  private comparing: Promise<void> = Promise.resolve();
  /** What the last loaded file held that this version does not understand. It is saved again. */
  private extra: SavedState["extra"];

  constructor(
    private readonly node: PluginNode,
    private readonly player: Player,
    private readonly messages: Messages,
  ) {
    const { attempt } = messages;
    follow(
      node,
      ({ presets }) => presets.map(({ name }) => name),
      (names) => {
        const chosen = this.presets.value;
        this.presets.replaceChildren(...names.map(option));
        if (names.includes(chosen)) this.presets.value = chosen;
      },
    );
    this.presets.onchange = () => attempt(() => node.loadPreset(this.presets.value));
    const compare = (side: number): unknown =>
      (this.comparing = this.comparing.then(() => attempt(() => this.compare(side))));
    this.settings = h(
      "div",
      { class: "settings" },
      this.presets,
      segments("Compare two settings", ["A", "B"], compare),
      toggle("Bypass", (isOn) => (node.bypassed = isOn)),
    );

    const action = (label: string, work: (button: HTMLButtonElement) => unknown): HTMLElement => {
      const button: HTMLButtonElement = h("button", { onclick: () => attempt(() => work(button)) }, label);
      return button;
    };
    this.files = h(
      "div",
      { class: "buttons" },
      action("Load state…", () => pickFile(["json", "ttl"], (file) => attempt(() => this.load(file)))),
      action("Save JSON", () => this.save(stateToJson, "json", "application/json")),
      action("Save LV2 preset", () => this.save(stateToTurtle, "ttl", "text/turtle")),
      action("Render WAV", (button) => this.render(button)),
    );
  }

  async load(file: File): Promise<void> {
    const { node, messages } = this;
    const bytes = new Uint8Array(await file.arrayBuffer());
    const state = parseState(bytes, node.plugin, { fileName: file.name, warn: messages.note });
    await node.restoreState(state);
    this.extra = state.extra;
    this.presets.selectedIndex = -1;
    messages.note(`Loaded ${file.name}.`);
  }

  private async save(write: typeof stateToJson, extension: string, type: string): Promise<void> {
    const { plugin } = this.node;
    const state = { ...(await this.node.saveState()), name: `My ${plugin.info.name}`, extra: this.extra };
    download(`${plugin.info.fileName}.${extension}`, write(state, plugin), type);
  }

  private async render(button: HTMLButtonElement): Promise<void> {
    button.disabled = true;
    try {
      const { wav, warnings } = await renderToWav(this.node, this.player);
      for (const line of warnings) this.messages.note(line);
      download(`${this.node.info.fileName}.wav`, wav, "audio/wav");
    } finally {
      button.disabled = false;
    }
  }

  private async compare(side: number): Promise<void> {
    if (side === this.side) return;
    const { node, other } = this;
    const state = await node.saveState();
    this.side = side;
    this.other = { state, preset: this.presets.value };
    if (!other) return;
    this.presets.value = other.preset;
    const propertiesOf = ({ properties }: PluginState): string => stateToJson({ properties }, node.plugin);
    if (propertiesOf(other.state) !== propertiesOf(state)) return node.restoreState(other.state);
    // The same instance goes on where it can, and so do its tails.
    for (const [id, value] of Object.entries(other.state.parameters)) node.writeParameter(id, value);
  }
}
