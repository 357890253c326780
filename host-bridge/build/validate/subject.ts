import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { PlugwrightError } from "../../runtime/errors.js";
import type { Layout, ParameterInfo, PluginInfo, PropertyInfo } from "../../runtime/info.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import type { PluginState, PropertyValue } from "../../runtime/state.js";
import { isLoadFailure, startTrial } from "../../runtime/trial.js";
import { type Variant, variantsOf } from "../../state/lv2-names.js";
import { type Cue, Player, type Score, type Setting, USUAL_BLOCK } from "./player.js";
import { noise, seededRandom } from "./signals.js";

export const RATE = 48000;

/** A parameter that can be set, with its place in `info.parameters`. */
export type Control = ParameterInfo & { index: number };

/** The plugin under test, and the ways to set it up and to make it sound. */
export class Subject {
  readonly info: PluginInfo;
  readonly layouts: Variant[];
  readonly controls: Control[];

  /** Every check starts from `state`. */
  constructor(
    readonly module: PluginModule,
    readonly state: PluginState,
  ) {
    this.info = module.info;
    this.layouts = variantsOf(this.info);
    this.controls = this.info.parameters
      .map((parameter, index) => ({ ...parameter, index }))
      .filter(({ kind }) => kind !== "output");
  }

  setting(changes: Partial<Setting> = {}): Setting {
    return { sampleRate: RATE, layout: this.layouts[0], state: this.state, ...changes };
  }

  start(changes?: Partial<Setting>): Player {
    return new Player(this.module, this.setting(changes), readFileSync);
  }

  /** Refuses a state whose file does not load, since a sampler without one would pass anything. */
  requireFiles(): void {
    if (!Object.values(this.state.properties).some(({ type, value }) => type === "path" && value)) return;
    const lines: string[] = [];
    startTrial(this.module, { state: this.state, readFile: readFileSync, log: (line) => lines.push(line) });
    const failure = lines.find((line) => isLoadFailure(line));
    if (failure) throw new PlugwrightError(failure);
  }

  stateWith({ parameters, properties }: Partial<PluginState>): PluginState {
    const { state } = this;
    return {
      ...state,
      parameters: { ...state.parameters, ...parameters },
      properties: { ...state.properties, ...properties },
    };
  }

  /** The first state and each factory preset that differs from it, with words for messages. */
  get states(): [circumstances: string, state: PluginState][] {
    const presets = this.info.presets.filter(
      (preset) => !isDeepStrictEqual(this.stateWith(preset), this.stateWith({})),
    );
    return [
      ["as it starts", this.state],
      ...presets.map((preset): [string, PluginState] => [`with the preset ${preset.name}`, this.stateWith(preset)]),
    ];
  }

  /** Each parameter somewhere along its travel. */
  parametersAt(position: () => number): Record<string, number> {
    return Object.fromEntries(this.controls.map(({ id }) => [id, this.module.fromNormalized(id, position())]));
  }

  /** Sets each property but the files to a value somewhere in its range. */
  propertyCues(frame: number, position: () => number): Cue[] {
    return this.info.properties.flatMap((info, property) =>
      info.type === "path" ? [] : [{ frame, property, value: valueAt(info, position()) }],
    );
  }

  /** Notes that are held from one frame to another, if the plugin takes MIDI. */
  notes(from: number, to: number, keys = [48, 64, 69]): Cue[] {
    if (!this.info.midiInput) return [];
    return [
      ...keys.map((key) => ({ frame: from, midi: [0x90, key, 100] })),
      ...keys.map((key) => ({ frame: to, midi: [0x80, key, 0] })),
    ];
  }

  /** Noise and notes for `soundFrames`, and then silence. */
  burst(frames: number, soundFrames = frames, { inputs, sideChain }: Layout = this.layouts[0]): Required<Score> {
    const input = Array.from({ length: inputs + sideChain }, (_, c) => noise(soundFrames, c));
    return { frames, input, cues: this.notes(0, soundFrames) };
  }

  /** Half a second of noise, notes and silence. In its second half, parameters move, on multiples of the usual block. */
  performance(layout: Layout = this.layouts[0]): Required<Score> {
    const frames = 96 * USUAL_BLOCK;
    const score = this.burst(frames, (frames * 3) / 4, layout);
    const random = seededRandom(1);
    const moves = this.controls.map(({ id, index, initial }): Cue => {
      // Near the initial value: the far ends are another check's.
      const position = this.module.toNormalized(id, initial) + 0.5 * (random() - 0.5);
      const value = this.module.fromNormalized(id, Math.min(Math.max(position, 0), 1));
      return { frame: (48 + Math.floor(24 * random())) * USUAL_BLOCK, parameter: index, value };
    });
    const cues = [...score.cues, ...this.notes(1001, 7777, [55]), ...moves];
    return { ...score, cues: cues.sort((a, b) => a.frame - b.frame) };
  }
}

function valueAt({ type, maxBytes, min = 0, max = 0 }: PropertyInfo, position: number): PropertyValue {
  const length = Math.round(position * Math.min(maxBytes, 4096));
  if (type === "int") return { type, value: Math.round(min + position * (max - min)) };
  if (type === "float") return { type, value: Math.fround(min + position * (max - min)) };
  if (type === "bool") return { type, value: position >= 0.5 };
  return type === "bytes"
    ? { type, value: new Uint8Array(length).map((_, i) => 37 * i + 1) }
    : { type, value: "a".repeat(length) };
}
