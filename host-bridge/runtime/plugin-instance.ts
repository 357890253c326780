import { type DspExports, EVENT_HEADER_BYTES, EventKind, Field, HOST_FORMATS, MAX_FILE_BYTES } from "./abi.js";
import { messageOf, PlugwrightError } from "./errors.js";
import { type Layout, shortestFloat } from "./info.js";
import type { Instance } from "./instantiate.js";
import type { PluginModule } from "./plugin-module.js";
import { decodeImage, encodeImage, encodeValue, type PluginState, type PropertyValue, VALUE_TYPES } from "./state.js";
import { encodeUtf8 } from "./utf8.js";

export interface InstanceOptions {
  sampleRate: number;
  /** One of the plugin's layouts. */
  layout: Layout;
  /** The length of the audio buffers, and the most that one `process` does. */
  hostFrames: number;
  format: "npm" | "web";
  offline: boolean;
  hostName?: string;
  state?: Partial<PluginState>;
  /** Gives the content of a file property's path, or throws. */
  readFile?: (path: string) => Uint8Array;
  /** Gets a line for each value that fell back to its default and each file that failed to load. */
  log?: (line: string) => void;
}

/** What a host knows of its position. Fields that are left out keep running. */
export interface TransportPosition {
  playing?: boolean;
  /** Quarter notes a minute. */
  tempo?: number;
  /** On the host's timeline. */
  frame?: number;
  /** From 0. */
  bar?: number;
  /** From 0. A beat is the time signature's: an eighth note in 6/8. */
  beatInBar?: number;
  beatsPerBar?: number;
  beatUnit?: number;
}

/** Gets an event from the plugin. `record` is whole, header included, and valid only during the call. */
export type EventVisitor = (kind: EventKind, frame: number, payload: Uint8Array, record: Uint8Array) => void;

/**
 * A prepared plugin. Fill `inputs`, queue events in the order of their frames, call `process`, then read `outputs` and
 * the plugin's events. A method that queues returns false when the queue is full: process the frames up to that event,
 * even if there are none, and queue it again. After a `TrapError` the instance is of no further use.
 */
export class PluginInstance {
  readonly inputs: Float32Array[];
  readonly sideChain: Float32Array[];
  readonly outputs: Float32Array[];
  /** While `crossfading`, the host runs the replaced instance first and copies its outputs here. */
  readonly outgoing: Float32Array[];
  /** Each parameter's target, and each output's reading, in the order of `info.parameters`. */
  readonly readings: Float32Array;

  /** The values of a state that are for parameters of another version. They are saved again. */
  private readonly unknownParameters: Record<string, number>;
  private readonly exports: DspExports;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly header: Int32Array;
  private readonly floatHeader: Float32Array;

  constructor(
    readonly module: PluginModule,
    options: InstanceOptions,
    { instance, address }: PreparedInstance = prepareInstance(module, options),
  ) {
    const { layout, hostFrames } = options;
    this.exports = instance.exports;

    // The memory cannot grow from here on, so these views stay attached.
    const { buffer } = instance.memory;
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.header = new Int32Array(buffer, address, Field.MaxLatency + 1);
    this.floatHeader = new Float32Array(buffer, address, this.header.length);
    this.readings = new Float32Array(buffer, this.header[Field.Readings], module.info.parameters.length);
    let next = 0;
    const channels = (length: number): Float32Array[] =>
      Array.from(
        { length },
        () => new Float32Array(buffer, this.header[Field.Audio] + 4 * hostFrames * next++, hostFrames),
      );
    this.inputs = channels(layout.inputs);
    this.sideChain = channels(layout.sideChain);
    this.outputs = channels(layout.outputs);
    this.outgoing = channels(layout.outputs);

    const controls = new Float32Array(buffer, this.header[Field.Controls], this.readings.length);
    const given = options.state?.parameters ?? {};
    this.unknownParameters = { ...given };
    module.info.parameters.forEach(({ id }, index) => {
      if (Object.hasOwn(given, id)) controls[index] = given[id];
      delete this.unknownParameters[id];
    });
    this.process(0);
  }

  /** In frames. */
  get latency(): number {
    return this.header[Field.Latency];
  }

  get maxLatency(): number {
    return this.header[Field.MaxLatency];
  }

  /** It may be `Infinity`. */
  get tailSeconds(): number {
    return this.floatHeader[Field.TailSeconds];
  }

  /** Rises whenever a property has changed. */
  get stateRevision(): number {
    return this.header[Field.StateRevision];
  }

  /** Whether a file property has a new path, so that a new instance should take over. */
  get filesOutdated(): boolean {
    return this.header[Field.FilesOutdated] !== 0;
  }

  get crossfading(): boolean {
    return this.header[Field.Crossfading] !== 0;
  }

  /** How many MIDI messages were malformed or found no room. */
  get droppedMidi(): number {
    return this.header[Field.DroppedMidi];
  }

  /** How many blocks were silenced because the plugin gave NaN or infinity. */
  get silencedBlocks(): number {
    return this.header[Field.SilencedBlocks];
  }

  /** The bytes of the input queue, which is as large as the output queue. */
  get queueCapacity(): number {
    return this.header[Field.InputCapacity];
  }

  /** Takes effect at the start of the next `process`. */
  setBypassed(bypassed: boolean): void {
    this.floatHeader[Field.Enabled] = bypassed ? 0 : 1;
  }

  /** With `rampFrames` above 0 the value ramps linearly; with 0 it is smoothed as its author chose; below 0 it jumps. */
  setParameter(index: number, value: number, frame = 0, rampFrames = 0): boolean {
    const at = this.append(EventKind.Param, index, frame, 8);
    if (at === 0) return false;
    this.view.setFloat32(at, value, true);
    this.view.setInt32(at + 4, rampFrames, true);
    return true;
  }

  /** One whole message. */
  sendMidi(message: ArrayLike<number>, frame = 0): boolean {
    // The plugin counts a message that no queue could hold as malformed.
    const fits = message.length + EVENT_HEADER_BYTES + 3 <= this.queueCapacity;
    const at = this.append(EventKind.Midi, 0, frame, fits ? message.length : 0);
    if (at !== 0 && fits) this.bytes.set(message, at);
    return at !== 0;
  }

  setTransport(position: TransportPosition, frame = 0): boolean {
    const { playing, tempo, bar, beatInBar, beatsPerBar, beatUnit } = position;
    const fields = [playing, tempo, position.frame, bar, beatInBar, beatsPerBar, beatUnit];
    const at = this.append(EventKind.Transport, 0, frame, 8 * fields.length);
    if (at !== 0) fields.forEach((field, i) => this.view.setFloat64(at + 8 * i, Number(field), true));
    return at !== 0;
  }

  /** The index is the property's place in `info.properties`. The plugin ignores a value that is not legal. */
  setProperty(index: number, value: PropertyValue, frame = 0): boolean {
    const bytes = encodeValue(value);
    const { id, maxBytes } = this.module.info.properties[index];
    if (bytes.length > maxBytes) throw new PlugwrightError(`"${id}" takes ${maxBytes} bytes, not ${bytes.length}.`);
    const at = this.append(EventKind.Property, index, frame, 4 + bytes.length);
    if (at === 0) return false;
    this.view.setInt32(at, VALUE_TYPES.indexOf(value.type), true);
    this.bytes.set(bytes, at + 4);
    return true;
  }

  /** Queues whole records, as an editor wrote them. */
  sendRecords(records: Uint8Array): boolean {
    const used = this.header[Field.InputSize];
    if (used + records.length + 3 > this.queueCapacity) return false;
    this.bytes.set(records, this.header[Field.Input] + used);
    this.header[Field.InputSize] += (records.length + 3) & ~3;
    return true;
  }

  /** Processes from 0 to `hostFrames` frames and all queued events. */
  process(frames: number): void {
    this.header[Field.OutputTaken] = this.header[Field.OutputSize];
    try {
      this.exports.process(frames);
    } catch (error) {
      throw this.module.explain(error);
    }
  }

  /** Has the plugin forget all sound before its next block. */
  reset(): void {
    this.exports.reset();
  }

  /** Visits the events of the last `process`: MIDI, and the properties and feeds that an editor wants. */
  readEvents(visit: EventVisitor): void {
    const end = this.header[Field.Output] + this.header[Field.OutputSize];
    for (let at = this.header[Field.Output]; at + EVENT_HEADER_BYTES <= end;) {
      const size = Math.min(this.view.getUint32(at + 8, true), end - at);
      const record = this.bytes.subarray(at, at + EVENT_HEADER_BYTES + ((size + 3) & ~3));
      const payload = record.subarray(EVENT_HEADER_BYTES, EVENT_HEADER_BYTES + size);
      visit(this.view.getUint16(at + 4, true), this.view.getInt32(at, true), payload, record);
      at += record.length;
    }
  }

  /** The state as of the last `process`. */
  saveState(): PluginState {
    const start = this.header[Field.State];
    const parameters = this.module.info.parameters.flatMap(({ id, kind }, index) =>
      kind === "output" ? [] : [[id, shortestFloat(this.readings[index])] as const],
    );
    const image = this.bytes.subarray(start, start + this.header[Field.StateSize]);
    return { ...decodeImage(image), parameters: { ...Object.fromEntries(parameters), ...this.unknownParameters } };
  }

  /**
   * Continues from an instance with the same layout: its transport, its hanging notes, and with `keepsState` the
   * properties that changed after this one's state was saved from it.
   */
  takeOverFrom(old: PluginInstance, { keepsState, crossfades }: { keepsState: boolean; crossfades: boolean }): void {
    old.guard(() => old.exports.handOver());
    const size = Math.min(old.header[Field.HandoverCapacity], this.header[Field.HandoverCapacity]);
    const start = old.header[Field.Handover];
    this.bytes.set(old.bytes.subarray(start, start + size), this.header[Field.Handover]);
    this.floatHeader[Field.Enabled] = old.floatHeader[Field.Enabled];
    this.guard(() => this.exports.takeOver(Number(keepsState), Number(crossfades)));
  }

  /** Returns the payload's address, or 0. */
  private append(kind: EventKind, index: number, frame: number, size: number): number {
    const used = this.header[Field.InputSize];
    const total = EVENT_HEADER_BYTES + ((size + 3) & ~3);
    if (used + total > this.queueCapacity) return 0;
    const at = this.header[Field.Input] + used;
    this.view.setInt32(at, frame, true);
    this.view.setUint16(at + 4, kind, true);
    this.view.setUint16(at + 6, index, true);
    this.view.setInt32(at + 8, size, true);
    this.header[Field.InputSize] += total;
    return at + EVENT_HEADER_BYTES;
  }

  private guard<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw this.module.explain(error);
    }
  }
}

/** An instance before its first `process`, and the address of its header. */
export interface PreparedInstance {
  instance: Instance<DspExports>;
  address: number;
}

/** The slow half of making a `PluginInstance`, which a browser does in a worker. */
export function prepareInstance(module: PluginModule, options: InstanceOptions): PreparedInstance {
  const instance = module.create();
  try {
    return { instance, address: prepare(instance, module, options) };
  } catch (error) {
    throw module.explain(error);
  }
}

/** Restores, loads files and prepares. Returns the header's address. */
function prepare(instance: Instance<DspExports>, { info }: PluginModule, options: InstanceOptions): number {
  const { exports, heap } = instance;
  const { sampleRate, hostFrames, layout, format, offline, hostName = "", state, log } = options;
  const newBuffer = (bytes: Uint8Array): number => {
    const address = heap.__new(bytes.length, ARRAY_BUFFER_CLASS);
    new Uint8Array(instance.memory.buffer).set(bytes, address);
    return address;
  };

  if (state) exports.restore(newBuffer(encodeImage(state)));
  info.properties.forEach(({ type }, index) => {
    const path = type === "path" && heap.__getString(exports.filePath(index));
    if (!path) return;
    const content = readFile(path, options);
    exports.loadFile(index, content ? newBuffer(content) : 0);
    heap.__collect();
  });
  const { inputs, sideChain, outputs } = layout;
  const host = [HOST_FORMATS.indexOf(format), Number(offline), newBuffer(encodeUtf8(hostName))] as const;
  const header = exports.prepare(sampleRate, hostFrames, inputs, sideChain, outputs, ...host);
  for (let line = exports.takeLogLine(); line; line = exports.takeLogLine()) log?.(heap.__getString(line));
  return header;
}

const ARRAY_BUFFER_CLASS = 1;

function readFile(path: string, options: InstanceOptions): Uint8Array | undefined {
  try {
    const content = options.readFile?.(path);
    if (!content) throw new Error("its content was not given");
    if (content.length > MAX_FILE_BYTES) throw new Error("it is larger than 512 MiB");
    return content;
  } catch (error) {
    options.log?.(`Cannot load ${path}: ${messageOf(error)}`);
    return undefined;
  }
}
