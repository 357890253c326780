import { decodeMidi } from "../../render/files/midi-reader.js";
import { PlugwrightError } from "../../runtime/errors.js";
import { h, pickFile, setText } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";
import { decodeFile } from "./file-jobs.js";
import type { Messages } from "./messages.js";
import { choice, field, follow, option, panel } from "./parts.js";
import { PHRASES } from "./phrases.js";
import { MICROPHONE, NOTHING, type Player } from "./player.js";
import { LOOPS, TEST_SIGNALS } from "./signals.js";

const [MIN_TEMPO, MAX_TEMPO] = [30, 300];
const CLOCK_MS = 100;

/** A list of built-in sources that also holds the last file. */
class SourceList<Loaded> {
  readonly select: HTMLSelectElement;
  private readonly fileOption = h("option", { value: "" });
  private loaded: Loaded | undefined;

  constructor(
    groups: Record<string, string[]>,
    private readonly use: (source: string | Loaded) => unknown,
  ) {
    this.select = choice([], (name) => use(name || this.loaded!));
    this.select.append(
      ...Object.entries(groups).map(([label, names]) => h("optgroup", { label }, ...names.map(option))),
    );
  }

  chooseFile(name: string, loaded: Loaded): void {
    this.loaded = loaded;
    this.fileOption.textContent = name;
    this.select.append(this.fileOption);
    this.select.value = "";
    this.use(loaded);
  }
}

/** The transport, and the choice of what the plugin is fed. */
export class SourcePanel {
  readonly element: HTMLElement;
  private readonly playButton = h("button", { class: "play", onclick: () => this.togglePlaying() }, "Play");
  private readonly audio: SourceList<AudioBuffer>;
  private readonly midi: SourceList<Exclude<Player["midi"], string>>;

  constructor(
    private readonly node: PluginNode,
    private readonly player: Player,
    private readonly messages: Messages,
    openFile: (file: File) => unknown,
  ) {
    const change = (settings: Partial<Player>): unknown =>
      messages.attempt(() => Object.assign(player, settings).update());
    const [loops, signals] = [Object.keys(LOOPS), Object.keys(TEST_SIGNALS)];
    this.audio = new SourceList({ Loops: loops, "Test signals": signals, Live: [MICROPHONE, NOTHING] }, (audio) => {
      if (audio === MICROPHONE) messages.note("Use headphones: through speakers, the microphone will feed back.");
      change({ audio });
    });
    this.midi = new SourceList({ Phrases: Object.keys(PHRASES), Live: [NOTHING] }, (midi) => change({ midi }));
    const sideChain = choice([NOTHING, ...loops, ...signals], (name) => change({ sideChain: name }));

    const tempo = h("input", { type: "number", min: MIN_TEMPO, max: MAX_TEMPO, value: player.tempo, step: "any" });
    tempo.onchange = () => {
      tempo.valueAsNumber = Math.min(Math.max(tempo.valueAsNumber || player.tempo, MIN_TEMPO), MAX_TEMPO);
      change({ tempo: tempo.valueAsNumber });
    };
    const clock = h("span", { class: "clock", role: "timer", "aria-label": "Position" }, this.position());
    setInterval(() => setText(clock, this.position()), CLOCK_MS);

    const rows = [field("Audio", this.audio.select), field("Side chain", sideChain), field("MIDI", this.midi.select)];
    follow(
      node,
      ({ midiInput }) => [node.layout.inputs > 0, node.layout.sideChain > 0, midiInput],
      (takes) => {
        rows.forEach((row, i) => (row.hidden = !takes[i]));
        change({});
      },
    );
    const open = h("button", { onclick: () => pickFile(undefined, openFile) }, "Open a file…");
    this.element = panel(
      "Source",
      h("div", { class: "transport" }, this.playButton, clock),
      field("Tempo", tempo),
      ...rows,
      h("div", { class: "hint" }, open, "or drop one here"),
    );
  }

  togglePlaying(): void {
    if (this.player.isPlaying) this.player.stop();
    else this.player.play();
    this.playButton.textContent = this.player.isPlaying ? "Stop" : "Play";
    this.playButton.classList.toggle("playing", this.player.isPlaying);
  }

  async loadAudio(file: File): Promise<void> {
    if (this.node.layout.inputs === 0) {
      throw new PlugwrightError(
        `${file.name} is no MIDI or state file, and ${this.node.info.name} has no audio input.`,
      );
    }
    this.audio.chooseFile(file.name, await decodeFile(this.node.context, file, this.messages.note));
    if (!this.player.isPlaying) this.togglePlaying();
  }

  async loadMidi(file: File): Promise<void> {
    if (!this.node.info.midiInput)
      throw new PlugwrightError(`${this.node.info.name} has no MIDI input for ${file.name}.`);
    const sequence = decodeMidi(await file.arrayBuffer(), file.name);
    if (sequence.events.length === 0) throw new PlugwrightError(`${file.name} holds no notes.`);
    for (const line of sequence.warnings) this.messages.note(line);
    this.midi.chooseFile(file.name, sequence);
    if (!this.player.isPlaying) this.togglePlaying();
  }

  /** Bar and beat; or minutes and seconds, where a MIDI file has its own tempo. */
  private position(): string {
    const { elapsed, tempo, midi } = this.player;
    if (typeof midi !== "string") {
      const seconds = Math.floor(elapsed % midi.duration) || 0;
      return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
    }
    const beats = Math.floor((elapsed * tempo) / 60);
    return `${Math.floor(beats / 4) + 1}.${(beats % 4) + 1}`;
  }
}
