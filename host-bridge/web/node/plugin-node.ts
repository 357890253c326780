import { checkRange } from "../../render/audio.js";
import { checkPosition, checkState } from "../../render/checks.js";
import type { ParameterValue, PluginSettings } from "../../render/options.js";
import { parameterIndex, parameterValue, startingState } from "../../render/settings.js";
import { PlugwrightError, TrapError } from "../../runtime/errors.js";
import { type Layout, MAX_CHANNELS, type PluginInfo, resolveLayout, shortestFloat } from "../../runtime/info.js";
import type { TransportPosition } from "../../runtime/plugin-instance.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import type { PluginState } from "../../runtime/state.js";
import { fromFailure } from "../threads/failure.js";
import type { Cue, Notice, Report, SwapOptions } from "../threads/protocol.js";
import { ProcessorChannel } from "./channel.js";
import { type FileContent, type ReadFile, FileShelf, toBlob } from "./files.js";
import { sendInstance } from "./send-instance.js";
import { processorName } from "./sources.js";

/** How `createPluginNode` sets a plugin up. */
export interface PluginNodeOptions extends Omit<PluginSettings, "automation"> {
  /** The output's channels, which choose among the plugin's layouts. By default, those of its first. */
  channels?: number;
  /** The content of the paths that file properties hold. */
  files?: Record<string, FileContent>;
  /** Asked for any other path. */
  readFile?: ReadFile;
  /** Gets a line for each saved value that was refused and each file that is missing. `console.warn` by default. */
  onWarning?: (message: string) => void;
}

/** Each is a `CustomEvent` with this `detail`. */
export interface PluginNodeEvents {
  /** Values, latency, load or bypass may have changed. */
  change: undefined;
  /** A property has changed. */
  propertychange: undefined;
  /** From the plugin's MIDI output. */
  midi: { time: number; data: Uint8Array };
  /** Another instance has taken over. */
  swap: undefined;
  /** The plugin has stopped. Unless the event is cancelled, it is started again. */
  trap: TrapError;
  /** @internal Event records for editors. */
  records: Uint8Array;
}

const MAX_RESTARTS = 3;
/** A plugin that has run this long is forgiven its traps. */
const RECOVERY_MS = 10_000;

// Importing the package must not fail where there is no Web Audio, as when a page is rendered on a server.
const Base = globalThis.AudioWorkletNode ?? (EventTarget as unknown as typeof AudioWorkletNode);

function layoutFor({ layouts }: PluginInfo, channels: number): Layout {
  const resolved = layouts.map((layout) => resolveLayout(layout, channels));
  const fitting = resolved.filter(({ outputs }) => outputs === channels);
  return fitting.find(({ inputs }) => inputs === channels) ?? fitting[0] ?? resolved[0];
}

/** A plugin in an audio graph. Input 0 is its main input and input 1 its side chain. Times are the context's. */
export class PluginNode extends Base {
  private current: PluginModule;
  private readonly channels: number;
  private readonly warn: (message: string) => void;
  /** @internal */
  protected readonly shelf: FileShelf;
  /** @internal */
  protected readonly channel: ProcessorChannel;
  private report: Report | undefined;
  /** Values that the reports have yet to catch up with. */
  private readonly written = new Map<string, { value: number; serial: number }>();
  private serial = 0;
  private isBypassed = false;
  private isSettling = false;
  /** Swaps happen one after another. */
  private swaps: Promise<unknown> = Promise.resolve();
  private unfinishedSwaps = 0;
  private build = 0;
  private arriving: PluginModule | undefined;
  private traps: number[] = [];

  /** @internal Use `createPluginNode`. */
  constructor(context: BaseAudioContext, plugin: PluginModule, options: PluginNodeOptions, wam?: object) {
    const { channels = resolveLayout(plugin.info.layouts[0]).outputs || 2 } = options;
    checkRange(channels, "channels", 1, MAX_CHANNELS, true);
    super(context, wam ? `${processorName}-wam` : processorName, {
      numberOfInputs: 2,
      outputChannelCount: [channels],
      processorOptions: wam,
    });
    this.current = plugin;
    this.channels = channels;
    this.warn = options.onWarning ?? ((message) => console.warn(`${this.info.name}: ${message}`));
    this.shelf = new FileShelf(options.readFile);
    this.channel = new ProcessorChannel(this.port, (notice) => this.onNotice(notice));
    this.addEventListener("processorerror", () => this.channel.close(`${this.info.name}'s worklet has failed.`));
  }

  /** @internal Makes the first instance. */
  async start(options: PluginNodeOptions): Promise<this> {
    try {
      const contents = new Map<string, Uint8Array>();
      const state = startingState({ ...options, plugin: this.plugin }, contents, this.warn);
      for (const [path, content] of [...Object.entries(options.files ?? {}), ...contents])
        this.shelf.add(path, content);
      this.bypassed = options.bypass ?? false;
      await this.restore(() => state);
      return this;
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  get plugin(): PluginModule {
    return this.current;
  }

  get info(): PluginInfo {
    return this.current.info;
  }

  /** The channel counts that the plugin runs with. */
  get layout(): Layout {
    return layoutFor(this.info, this.channels);
  }

  /** In frames. */
  get latency(): number {
    return this.report?.latency ?? 0;
  }

  /** The share of real time that the plugin takes, averaged over a few seconds. */
  get dspLoad(): number {
    return this.report?.load ?? 0;
  }

  /** A bypassed plugin passes its input on, delayed by its latency. */
  get bypassed(): boolean {
    return this.isBypassed;
  }

  set bypassed(bypassed: boolean) {
    this.isBypassed = bypassed;
    this.send({ type: "bypass", bypassed });
    this.emit("change", undefined);
  }

  /** A parameter's value, or an output's reading. */
  getParameter(id: string): number {
    const index = this.info.parameters.findIndex((parameter) => parameter.id === id);
    return shortestFloat(this.valueAt(index < 0 ? parameterIndex(this.info, id) : index));
  }

  /** @internal */
  valueAt(index: number): number {
    const { id, initial } = this.info.parameters[index];
    return this.written.get(id)?.value ?? this.report?.readings[index] ?? initial;
  }

  /** From `time` on, the value is smoothed as the plugin's author chose; or it ramps for `ramp` seconds, even 0. */
  setParameter(id: string, given: ParameterValue, { time, ramp }: { time?: number; ramp?: number } = {}): void {
    const value = parameterValue(this.plugin, parameterIndex(this.info, id), given);
    const frames = ramp === undefined ? 0 : Math.round(checkRange(ramp, "ramp", 0, 3600) * this.context.sampleRate);
    const rampFrames = ramp !== undefined && frames === 0 ? -1 : frames;
    if (time !== undefined) return this.send({ type: "parameter", id, value, rampFrames, time });
    this.writeParameter(id, value, rampFrames);
  }

  /** @internal Sets a value at once. The plugin makes it legal, and ignores an id that it does not have. */
  writeParameter(id: string, value: number, rampFrames = 0): void {
    const serial = ++this.serial;
    this.written.set(id, { value, serial });
    this.send({ type: "parameter", id, value, rampFrames, serial });
    this.emit("change", undefined);
  }

  /** Sets a property. A file property takes the path of a file that the node was given; see also `loadFile`. */
  setProperty(id: string, given: number | string | boolean | Uint8Array): void {
    const contents = new Map<string, Uint8Array>();
    const { properties } = startingState({ plugin: this.plugin, properties: { [id]: given } }, contents, this.warn);
    if (contents.size > 0) throw new PlugwrightError(`"${id}" is a file property. Give its content to loadFile().`);
    const send = (): void => this.send({ type: "property", id, value: properties[id] });
    // A state that is on its way would overwrite it.
    if (this.unfinishedSwaps > 0) void this.inTurn(async () => send());
    else send();
  }

  /**
   * Gives a file property a file, and resolves to the path that states know it by: `name`, unless another file has
   * that. If the plugin refuses it, this rejects, and the plugin plays on as it was.
   */
  async loadFile(
    id: string,
    content: FileContent,
    name = content instanceof File ? content.name : id,
  ): Promise<string> {
    if (!this.info.properties.some((property) => property.id === id && property.type === "path")) {
      throw new PlugwrightError(`${this.info.name} has no file property "${id}".`);
    }
    const file = toBlob(content);
    let path = name;
    await this.inTurn(async () => {
      path = this.shelf.freePath(name, file);
      await this.continueIn(this.plugin, { [id]: { type: "path", value: path } }, new Map([[path, file]]));
      this.shelf.add(path, file);
    });
    return path;
  }

  /** The content of a path that a file property holds, if the node has it. */
  getFile(path: string): Blob | undefined {
    return this.shelf.get(path);
  }

  /** Sends one whole message. */
  sendMidi(message: ArrayLike<number>, time?: number): void {
    this.send({ type: "midi", data: Uint8Array.from(message), time });
  }

  /** Fields that are left out keep running. Until this is called, the transport stands at a tempo of 120. */
  setTransport(position: TransportPosition, time?: number): void {
    this.send({ type: "transport", position: checkPosition(position, "setTransport"), time });
  }

  /** @internal Sends event records, as an editor wrote them. */
  sendRecords(records: Uint8Array): void {
    this.send({ type: "records", records });
  }

  /** Drops whatever was given a time that has not come yet. */
  cancelScheduled(): void {
    this.channel.tell("clearCues");
  }

  /** Resolves once all that was asked of the node has reached it. Await this before an offline context starts. */
  async settled(): Promise<void> {
    await this.channel.ask("settle", []);
    await this.swaps;
  }

  async saveState(): Promise<PluginState> {
    await this.swaps;
    return this.channel.ask("saveState", []);
  }

  /** Crossfades to a new instance with this state. What the state leaves out takes its initial value. */
  async restoreState(state: Partial<PluginState>): Promise<void> {
    checkState(state);
    const checked = startingState({ plugin: this.plugin, state }, new Map(), this.warn);
    await this.restore(() => checked);
  }

  /** Restores a factory preset, by its name in any case. Files and the editor's size stay. */
  async loadPreset(name: string): Promise<void> {
    const preset = startingState({ plugin: this.plugin, preset: name }, new Map(), this.warn);
    const reset = new Set(this.info.properties.filter(({ type }) => type !== "path").map(({ id }) => id));
    if (reset.size === 0) {
      for (const [id, value] of Object.entries(preset.parameters)) this.writeParameter(id, value);
      return this.settled();
    }
    // Only a new instance knows the initial values of the properties that the preset leaves out.
    await this.restore(async () => {
      const kept = Object.entries((await this.channel.ask("saveState", [])).properties).filter(
        ([id]) => !reset.has(id),
      );
      return { ...preset, properties: { ...Object.fromEntries(kept), ...preset.properties } };
    });
  }

  /** Crossfades to another build of the plugin, which keeps the state, the transport and the keys that are down. */
  replace(plugin: PluginModule): Promise<void> {
    return this.carryOn(plugin);
  }

  /** Disconnects the node and frees the plugin. */
  destroy(): void {
    this.channel.tell("destroy");
    this.channel.close(`This node of ${this.info.name} was destroyed.`);
    this.disconnect();
  }

  /** Listens for one of `PluginNodeEvents`, until `signal` aborts. */
  on<Name extends keyof PluginNodeEvents>(
    name: Name,
    listener: (event: CustomEvent<PluginNodeEvents[Name]>) => void,
    signal?: AbortSignal,
  ): void {
    this.addEventListener(name, listener as EventListener, { signal });
  }

  /** @internal */
  protected onNotice(notice: Notice): void {
    if (notice.type === "report") this.onReport(notice.report);
    if (notice.type === "trap") this.onTrap(fromFailure(notice.failure));
    if (notice.type === "swapped") {
      if (this.arriving !== this.current) this.build++;
      this.current = this.arriving!;
      this.report = undefined;
    }
  }

  private emit<Name extends keyof PluginNodeEvents>(name: Name, detail: PluginNodeEvents[Name]): boolean {
    return this.dispatchEvent(new CustomEvent(name, { detail, cancelable: name === "trap" }));
  }

  private send(cue: Cue): void {
    if (cue.time !== undefined) checkRange(cue.time, "time", 0, Infinity);
    this.channel.tell("cue", cue);
    this.settleIfIdle();
  }

  /** @internal A context that is not running renders no quanta, in which the processor would act and report. */
  protected settleIfIdle(): void {
    if (this.context.state === "running" || this.isSettling) return;
    this.isSettling = true;
    queueMicrotask(() => {
      this.isSettling = false;
      this.channel.tell("settle");
    });
  }

  private onReport(report: Report): void {
    const previous = this.report;
    this.report = report;
    for (const [id, { serial }] of this.written) if (serial <= report.serial) this.written.delete(id);
    if (!previous) this.emit("swap", undefined);
    this.emit("change", undefined);
    if (report.stateRevision !== previous?.stateRevision) this.emit("propertychange", undefined);
    if (report.records.length > 0) this.emit("records", report.records);
    for (const event of report.midi) this.emit("midi", event);
    // An editor or the plugin itself has named another file. Each instance asks once to be replaced.
    if (report.filesOutdated && !previous?.filesOutdated) this.carryOn().catch(this.complain);
  }

  private readonly complain = (error: Error): void => this.warn(error.message);

  private onTrap(error: PlugwrightError): void {
    if (!this.emit("trap", error instanceof TrapError ? error : new TrapError(error.message))) return;
    const now = performance.now();
    this.traps = [...this.traps.filter((time) => now - time < RECOVERY_MS), now];
    const restarts = this.traps.length <= MAX_RESTARTS;
    this.warn(
      `${error.message}. ${restarts ? "The plugin is restarted." : "The plugin keeps stopping, and stays silent."}`,
    );
    if (restarts) this.carryOn().catch(this.complain);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.unfinishedSwaps++;
    const done = this.swaps.then(work).finally(() => this.unfinishedSwaps--);
    this.swaps = done.catch(() => undefined);
    return done;
  }

  /** What is set after this call outlasts the state, which is asked for when its turn comes. */
  private restore(state: () => PluginState | Promise<PluginState>): Promise<void> {
    this.channel.tell("beginRestore");
    return this.inTurn(async () => this.swap(this.plugin, await state(), { keepsState: false }));
  }

  private carryOn(plugin?: PluginModule): Promise<void> {
    return this.inTurn(() => this.continueIn(plugin ?? this.plugin));
  }

  /** Goes on in a new instance, with the present state but for `changes`. */
  private async continueIn(
    plugin: PluginModule,
    changes?: SwapOptions["changes"],
    offered?: Map<string, Blob>,
  ): Promise<void> {
    const state = await this.channel.ask("saveState", []);
    Object.assign(state.properties, changes);
    await this.swap(plugin, state, { keepsState: true, changes }, offered);
  }

  /** The files in `offered` must load. */
  private async swap(
    plugin: PluginModule,
    state: Partial<PluginState>,
    options: SwapOptions,
    offered?: Map<string, Blob>,
  ): Promise<void> {
    const { context } = this;
    const recipe = {
      wasm: plugin.wasm,
      build: plugin === this.plugin ? this.build : this.build + 1,
      info: { ...plugin.info, presets: [] },
      layout: layoutFor(plugin.info, this.channels),
      sampleRate: context.sampleRate,
      hostFrames: (context as { renderQuantumSize?: number }).renderQuantumSize ?? 128,
      offline: context instanceof OfflineAudioContext,
      state,
    };
    const job = { recipe, files: await this.shelf.gather(state, offered) };
    await sendInstance(this.channel, job, [...(offered?.keys() ?? [])], this.warn);
    this.arriving = plugin;
    await this.channel.ask("swap", [options]);
  }
}
