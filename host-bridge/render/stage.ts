import { EventKind } from "../runtime/abi.js";
import { PlugwrightError } from "../runtime/errors.js";
import { shortestFloat } from "../runtime/info.js";
import { PluginInstance } from "../runtime/plugin-instance.js";
import { isLoadFailure } from "../runtime/trial.js";
import { type Channels, section } from "./audio.js";
import type { ChainLink, Platform, PluginReport } from "./options.js";
import { planRoutes, type Route } from "./routing.js";
import { automationCues, byFrame, type Cue, type MidiCue, type Score } from "./schedule.js";
import { startingState } from "./settings.js";
import type { SideChain } from "./side-chain.js";

/** What all plugins of a render share. */
export interface StageSetup {
  sampleRate: number;
  blockSize: number;
  sideChannels: number;
  compensateLatency: boolean;
  score: Score;
  files: Record<string, Uint8Array>;
  platform: Platform;
  warnings: Set<string>;
}

/** One plugin of a chain. Its output, MIDI too, is moved earlier by its latency, so every stage has one timeline. */
export class Stage {
  readonly name: string;
  readonly outputChannels: number;
  readonly latency: number;
  readonly hasSideChain: boolean;
  /** Grows as the stage runs. */
  readonly midiOutput: { frame: number; data: Uint8Array }[] | undefined;

  private readonly routes: Route[];
  /** One for each route. */
  private readonly instances: PluginInstance[];
  private readonly outputs: Channels;
  private readonly cues: Cue[];
  private readonly skipped: number;
  private nextCue = 0;
  private nextMidi = 0;
  private position = 0;

  /** `midi` may grow, in order, as long as it stays ahead of the audio. */
  constructor(
    link: ChainLink,
    inputChannels: number,
    private readonly midi: readonly MidiCue[],
    private readonly setup: StageSetup,
  ) {
    const { plugin } = link;
    const { sampleRate } = setup;
    this.name = plugin.info.name;
    const files = new Map(Object.entries(setup.files));
    const state = startingState(link, files, (line) => this.warn(line));
    this.cues = [...setup.score.transport, ...automationCues(link, sampleRate, state.parameters)].sort(byFrame);
    this.routes = planRoutes(plugin.info, inputChannels, setup.sideChannels);

    const readFile = (path: string): Uint8Array => {
      const content = files.get(path) ?? setup.platform.readFile?.(path);
      if (!content) throw new Error('its content is not among the "files"');
      return content;
    };
    // A state may name a file that has gone. One that was asked for outright must load.
    const asked = plugin.info.properties
      .filter(({ id, type }) => type === "path" && link.properties?.[id])
      .map(({ id }) => `${state.properties[id].value}`);
    const log = (line: string): void => {
      if (asked.some((path) => isLoadFailure(line, path))) throw new PlugwrightError(`${this.name}: ${line}`);
      this.warn(line);
    };
    const common = {
      sampleRate,
      hostFrames: setup.blockSize,
      format: "npm",
      offline: true,
      state,
      readFile,
      log,
    } as const;
    this.instances = this.routes.map(({ layout }) => new PluginInstance(plugin, { ...common, layout }));
    for (const instance of this.instances) instance.setBypassed(link.bypass ?? false);

    this.outputs = this.instances.flatMap(({ outputs }) => outputs);
    this.outputChannels = this.passesAudio ? inputChannels : this.outputs.length;
    this.latency = this.passesAudio && inputChannels > 0 ? 0 : this.instances[0].latency;
    this.skipped = setup.compensateLatency ? this.latency : 0;
    this.hasSideChain = this.routes[0].layout.sideChain > 0;
    this.midiOutput = plugin.info.midiOutput ? [] : undefined;
  }

  get tailSeconds(): number {
    return Math.max(...this.instances.map(({ tailSeconds }) => tailSeconds));
  }

  /** Takes up to a block, with no `input` for silence. What `emit` gets is valid only during its call. */
  process(
    input: Channels | undefined,
    frames: number,
    sideChain: SideChain,
    emit: (output: Channels, frames: number) => void,
  ): void {
    for (let done = 0; done < frames;) {
      const count = this.queueEvents(frames - done);
      this.instances.forEach((instance, i) => {
        const route = this.routes[i];
        instance.inputs.forEach((target, c) => {
          // A plugin may have written to its inputs.
          if (!input?.length) target.fill(0, 0, count);
          else target.set(input[route.inputs[c]].subarray(done, done + count));
        });
        instance.sideChain.forEach((target, c) => {
          if (route.sideChain.length === 0) target.fill(0, 0, count);
          else sideChain.read(route.sideChain[c], this.position, count, target);
        });
        instance.process(count);
      });
      if (this.midiOutput) this.collectMidi(this.midiOutput);

      const skip = Math.max(0, this.skipped - this.position);
      this.position += count;
      if (skip < count)
        emit(this.passesAudio ? this.passed(input, done, count) : section(this.outputs, skip, count), count - skip);
      done += count;
    }
  }

  /** Also adds the warnings of the whole run. */
  report(): PluginReport {
    const [first] = this.instances;
    for (const { silencedBlocks, droppedMidi, latency } of this.instances) {
      if (silencedBlocks > 0) this.warn(`${silencedBlocks} blocks held NaN or infinity, and were silenced.`);
      if (droppedMidi > 0) this.warn(`${droppedMidi} MIDI messages were malformed or found no room, and were dropped.`);
      if (this.setup.compensateLatency && !this.passesAudio && latency !== this.latency) {
        this.warn(`the latency changed from ${this.latency} to ${latency} frames. Only the first is compensated.`);
      }
    }
    const readings = first.module.info.parameters.flatMap(({ id, kind }, index) =>
      kind === "output" ? [[id, shortestFloat(first.readings[index])] as const] : [],
    );
    return { state: first.saveState(), readings: Object.fromEntries(readings) };
  }

  private get passesAudio(): boolean {
    const { inputs, outputs } = this.routes[0].layout;
    return inputs === 0 && outputs === 0;
  }

  private passed(input: Channels | undefined, start: number, frames: number): Channels {
    return input
      ? section(input, start, start + frames)
      : Array<Float32Array>(this.outputChannels).fill(new Float32Array(frames));
  }

  private warn(line: string): void {
    this.setup.warnings.add(`${this.name}: ${line}`);
  }

  /** Queues the events of the next `frames`, and returns for how many frames they all found room. */
  private queueEvents(frames: number): number {
    for (;;) {
      const cue: Cue | undefined = this.cues[this.nextCue];
      const message: MidiCue | undefined = this.midi[this.nextMidi];
      const isCueNext = cue && !(message && message.frame < cue.frame);
      const offset = Math.max(0, ((isCueNext ? cue : message)?.frame ?? Infinity) - this.position);
      if (offset >= frames) return frames;
      // The instances' queues fill alike.
      const fits = this.instances.every((instance) =>
        isCueNext ? cue.send(instance, offset) : instance.sendMidi(message.data, offset),
      );
      if (!fits) return offset;
      if (isCueNext) this.nextCue++;
      else this.nextMidi++;
    }
  }

  private collectMidi(output: NonNullable<Stage["midiOutput"]>): void {
    this.instances[0].readEvents((kind, offset, payload) => {
      const frame = Math.max(0, this.position + offset - this.skipped);
      if (kind === EventKind.Midi) output.push({ frame, data: payload.slice() });
    });
  }
}
