import { PlugwrightError } from "../runtime/errors.js";
import type { Channels } from "./audio.js";
import type { Inlet } from "./inlet.js";
import type { ChainLink, RenderSummary } from "./options.js";
import { Outlet } from "./outlet.js";
import type { MidiCue } from "./schedule.js";
import { SideChain } from "./side-chain.js";
import { Stage, type StageSetup } from "./stage.js";

/** The milliseconds of work after which `run` returns, so that progress is shown and an abort is heard. */
export const SLICE_MS = 40;

/** Seconds of an "auto" tail: the silence that ends it, and its limit. Both follow the tail that the plugins declare. */
const PATIENCE = { least: 1, most: 30 };
const LIMIT = { least: 60, most: 600 };

export interface RenderPlan {
  links: ChainLink[];
  input: Inlet;
  sideChain: Inlet;
  /** The length before the tail, unless the input's end decides it. */
  frames: number | undefined;
  /** In frames. */
  tail: number | "auto";
  setup: StageSetup;
}

/** Moves audio from the inlets through the chain. It never waits: its caller refills the inlets between runs. */
export class Renderer {
  /** The plugin whose code ran last. */
  activePlugin = "";
  private readonly stages: Stage[] = [];
  private outlet!: Outlet;
  private sideChain!: SideChain;
  private midi: Stage["midiOutput"];
  private fed = 0;
  private isInTail = false;

  constructor(private readonly plan: RenderPlan) {}

  /** Makes the instances, which runs the plugins' code. */
  start(): void {
    const { links, input, setup } = this.plan;
    let channels = input.channelCount ?? 0;
    let midi: readonly MidiCue[] = setup.score.midi;
    for (const link of links) {
      this.activePlugin = link.plugin.info.name;
      const stage = new Stage(link, channels, midi, setup);
      this.stages.push(stage);
      channels = stage.outputChannels;
      midi = (this.midi = stage.midiOutput ?? this.midi) ?? midi;
    }
    const names = this.stages.map(({ name }) => name).join(", ");
    if (setup.sideChannels > 0 && !this.stages.some(({ hasSideChain }) => hasSideChain)) {
      throw new PlugwrightError(`A side chain was given, but ${names} has no side-chain input.`);
    }
    if (setup.score.midi.length > 0 && !links.some(({ plugin }) => plugin.info.midiInput)) {
      setup.warnings.add(`${names} has no MIDI input, so only the tempo is used.`);
    }
    this.sideChain = new SideChain(setup.sideChannels, this.latency + setup.blockSize);
    this.outlet = new Outlet(channels);
  }

  get channelCount(): number {
    return this.stages.at(-1)!.outputChannels;
  }

  get latency(): number {
    return this.stages.reduce((sum, { latency }) => sum + latency, 0);
  }

  /** The frames of output so far. */
  get frames(): number {
    return this.outlet.frames;
  }

  get isFinished(): boolean {
    return this.outlet.isFinished;
  }

  /** Works until an inlet runs dry, a chunk is ready or its time is up. The chunks are overwritten by the next run. */
  run(buffer?: Channels): Channels[] {
    const { input, sideChain, setup } = this.plan;
    const { outlet } = this;
    if (buffer) outlet.buffer = buffer;
    const lag = setup.compensateLatency ? this.latency : 0;
    const deadline = Date.now() + SLICE_MS;
    do {
      const length = this.plan.frames ?? (input.isEnded ? this.fed : Infinity);
      if (this.fed === length && !this.isInTail) this.beginTail();
      if (outlet.isFinished || input.needsRefill || sideChain.needsRefill) break;
      const frames = Math.min(
        setup.blockSize,
        outlet.room,
        this.isInTail ? outlet.end + lag - this.fed : length - this.fed,
        input.available || Infinity,
        sideChain.available || Infinity,
      );
      this.sideChain.add(sideChain.take(frames), frames);
      this.feed(0, input.take(frames), frames);
      this.fed += frames;
    } while (outlet.room > 0 && Date.now() < deadline);
    return outlet.take();
  }

  summary(): RenderSummary {
    const { sampleRate, score, warnings } = this.plan.setup;
    const { frames, wasCut } = this.outlet;
    const chain = this.stages.map((stage) => stage.report());
    if (wasCut) warnings.add("The tail had not died away, and was cut. For a longer one, give its seconds.");
    const midi = (this.midi ?? [])
      .filter(({ frame }) => frame < frames)
      .map((event) => ({ ...event, time: event.frame / sampleRate }));
    return {
      ...chain[0],
      sampleRate,
      frames,
      latency: this.latency,
      midi,
      tempoMap: score.tempoMap,
      chain,
      warnings: [...warnings],
    };
  }

  private feed(index: number, block: Channels | undefined, frames: number): void {
    const stage = this.stages[index];
    if (!stage) return this.outlet.add(block!, frames, (this.midi?.at(-1)?.frame ?? -1) + 1);
    this.activePlugin = stage.name;
    stage.process(block, frames, this.sideChain, (output, count) => {
      this.feed(index + 1, output, count);
      this.activePlugin = stage.name;
    });
  }

  private beginTail(): void {
    const { input, tail, setup } = this.plan;
    this.isInTail = true;
    input.end();
    if (tail !== "auto") {
      this.outlet.end = this.fed + tail;
      return;
    }
    // Echoes may lie as far apart as the declared tail is long.
    const declared = this.stages.reduce((sum, { tailSeconds }) => sum + (tailSeconds > 0 ? tailSeconds : 0), 0);
    const within = (seconds: number, { least, most }: typeof LIMIT): number =>
      Math.round(Math.min(Math.max(seconds, least), most) * setup.sampleRate);
    const patience = within(declared, PATIENCE) + (setup.compensateLatency ? 0 : this.latency);
    const limit = within(declared < Infinity ? declared : 0, LIMIT) + patience;
    this.outlet.endAtSilence({ start: this.fed, patience, limit });
  }
}
