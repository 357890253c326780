import type { WamEnv, WamEvent, WamProcessor as Member, WamTransportData } from "@webaudiomodules/api/src/types.js";
import type { TransportPosition } from "../../runtime/plugin-instance.js";
import { PluginProcessor } from "./processor.js";
import type { Cue } from "./protocol.js";
import { type ProcessorOptions, scope } from "./scope.js";

export interface WamIdentity {
  groupId: string;
  moduleId: string;
  instanceId: string;
}

const SYSEX = 0xf0;

/** The host installs it in the worklet. */
function environment(): WamEnv {
  return (globalThis as unknown as { webAudioModules: WamEnv }).webAudioModules;
}

/** WAM pads every message to three bytes. */
function messageLength(status: number): number {
  if (status >= SYSEX) return status === 0xf2 ? 3 : status === 0xf1 || status === 0xf3 ? 2 : 1;
  return (status & 0xe0) === 0xc0 ? 2 : 3;
}

function positionAt(time: number, data: WamTransportData): TransportPosition {
  const { playing, tempo, currentBar, timeSigNumerator: beatsPerBar, timeSigDenominator: beatUnit } = data;
  const beatsPerSecond = (tempo * beatUnit) / 4 / 60;
  const beats = currentBar * beatsPerBar + (playing ? (time - data.currentBarStarted) * beatsPerSecond : 0);
  const bar = Math.floor(beats / beatsPerBar);
  const frame = Math.round((beats * scope.sampleRate) / beatsPerSecond);
  return { playing, tempo, beatsPerBar, beatUnit, bar, beatInBar: beats - bar * beatsPerBar, frame };
}

/** The processor as a member of a Web Audio Modules group, whose events pass on the rendering thread. */
export class WamProcessor extends PluginProcessor implements Member {
  readonly groupId: string;
  readonly moduleId: string;
  readonly instanceId: string;
  private readonly origins = new WeakMap<Cue, WamEvent>();

  constructor({ processorOptions }: ProcessorOptions) {
    super();
    ({ groupId: this.groupId, moduleId: this.moduleId, instanceId: this.instanceId } = processorOptions as WamIdentity);
    environment().addWam(this);
  }

  getCompensationDelay(): number {
    return this.instance?.latency ?? 0;
  }

  scheduleEvents(...events: WamEvent[]): void {
    for (const event of events) {
      const cue = this.translate(event);
      if (!cue) continue;
      this.origins.set(cue, event);
      this.cue(cue);
    }
  }

  emitEvents(...events: WamEvent[]): void {
    environment().emitEvents(this, ...events);
  }

  clearEvents(): void {
    this.clearCues();
  }

  connectEvents(toId: string, output?: number): void {
    environment().connectEvents(this.groupId, this.instanceId, toId, output);
  }

  disconnectEvents(toId?: string, output?: number): void {
    environment().disconnectEvents(this.groupId, this.instanceId, toId, output);
  }

  override destroy(): void {
    environment().removeWam(this);
    super.destroy();
  }

  protected override onMidi(time: number, data: Uint8Array): void {
    if (data[0] === SYSEX) this.emitEvents({ type: "wam-sysex", time, data: { bytes: data } });
    else this.emitEvents({ type: "wam-midi", time, data: { bytes: [data[0], data[1] ?? 0, data[2] ?? 0] } });
  }

  /** The node tells its listeners of each event as it is processed. */
  protected override onCue(cue: Cue): void {
    const value = this.origins.get(cue);
    if (value) this.post({ type: "custom", value });
  }

  private translate({ type, data, time }: WamEvent): Cue | undefined {
    const at = Math.max(time || 0, scope.currentFrame / scope.sampleRate);
    switch (type) {
      case "wam-automation": {
        const module = this.instance?.module;
        const index = module?.info.parameters.findIndex(({ id }) => id === data.id) ?? -1;
        if (index < 0 || !Number.isFinite(data.value)) return undefined;
        const value = data.normalized ? this.fromNormalized(index, data.value) : data.value;
        return { type: "parameter", time: at, id: data.id, value, rampFrames: 0 };
      }
      case "wam-midi":
      case "wam-mpe":
        return { type: "midi", time: at, data: Array.from(data.bytes).slice(0, messageLength(data.bytes[0])) };
      case "wam-sysex":
        return { type: "midi", time: at, data: data.bytes };
      case "wam-transport":
        return { type: "transport", time: at, position: positionAt(at, data) };
      default:
        return undefined;
    }
  }
}
