import { EventKind } from "../../runtime/abi.js";
import type { EventVisitor, PluginInstance } from "../../runtime/plugin-instance.js";
import type { Report } from "./protocol.js";
import { scope } from "./scope.js";

const REPORT_SECONDS = 1 / 64;
const LOAD_SECONDS = 1;
/** How much of a new second the load takes in. A worklet's clock ticks in milliseconds, so one second is a poor sample. */
const LOAD_WEIGHT = 0.4;

/** Gathers what the plugin gives besides sound, and posts it in batches. While nothing changes it allocates nothing. */
export class Reporter {
  /** That of the last parameter cue that was applied. */
  serial = 0;
  /** The context's frame at which the last `process` began. */
  private origin = 0;
  private records = new Uint8Array(0);
  private recordBytes = 0;
  private midi: Report["midi"] = [];
  private last: Report | undefined;
  private frames = 0;
  private load = 0;
  private loadFrames = 0;
  private busyMs = 0;

  constructor(
    private readonly post: (report: Report) => void,
    private readonly onMidi: (time: number, data: Uint8Array) => void,
  ) {}

  /** Starts afresh for a new instance. */
  reset(instance: PluginInstance): void {
    if (this.records.length < 2 * instance.queueCapacity) this.records = new Uint8Array(2 * instance.queueCapacity);
    this.recordBytes = 0;
    this.last = undefined;
  }

  /** Takes the events of the last `process`, which began at the context's frame `origin`. */
  collect(instance: PluginInstance, origin: number): void {
    this.origin = origin;
    instance.readEvents(this.visit);
    if (this.recordBytes > instance.queueCapacity) this.flush(instance);
  }

  /** Counts a render quantum, and reports if it is time. */
  advance(instance: PluginInstance, frames: number, busyMs: number): void {
    this.busyMs += busyMs;
    this.loadFrames += frames;
    if (this.loadFrames >= LOAD_SECONDS * scope.sampleRate) {
      this.load += LOAD_WEIGHT * (((this.busyMs / 1000) * scope.sampleRate) / this.loadFrames - this.load);
      this.busyMs = this.loadFrames = 0;
    }
    this.frames += frames;
    if (this.frames >= REPORT_SECONDS * scope.sampleRate) this.flush(instance);
  }

  flush(instance: PluginInstance): void {
    this.frames = 0;
    if (!this.hasNews(instance)) return;
    const { readings, latency, stateRevision, filesOutdated } = instance;
    const { serial, midi, load } = this;
    const records = this.records.slice(0, this.recordBytes);
    this.last = { readings: readings.slice(), serial, records, midi, latency, stateRevision, filesOutdated, load };
    this.recordBytes = 0;
    this.midi = [];
    this.post(this.last);
  }

  private hasNews({ readings, latency, stateRevision }: PluginInstance): boolean {
    const { last } = this;
    if (!last || this.recordBytes > 0 || this.midi.length > 0 || this.serial !== last.serial) return true;
    if (latency !== last.latency || stateRevision !== last.stateRevision || this.load !== last.load) return true;
    for (let i = 0; i < readings.length; i++) if (!Object.is(readings[i], last.readings[i])) return true;
    return false;
  }

  private readonly visit: EventVisitor = (kind, frame, payload, record) => {
    if (kind === EventKind.Midi) {
      const event = { time: (this.origin + frame) / scope.sampleRate, data: payload.slice() };
      this.midi.push(event);
      this.onMidi(event.time, event.data);
    } else {
      this.records.set(record, this.recordBytes);
      this.recordBytes += record.length;
    }
  };
}
