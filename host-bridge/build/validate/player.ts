import type { Layout } from "../../runtime/info.js";
import { EventKind } from "../../runtime/abi.js";
import { PluginInstance } from "../../runtime/plugin-instance.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import type { PluginState, PropertyValue } from "../../runtime/state.js";
import { Fault } from "./check.js";

/** What a plugin is started with. */
export interface Setting {
  sampleRate: number;
  layout: Layout;
  state: PluginState;
}

export type Cue = { frame: number } & (
  | { midi: number[] }
  | { parameter: number; value: number; jumps?: boolean }
  | { property: number; value: PropertyValue }
);

/** What is played to a plugin. */
export interface Score {
  frames: number;
  /** The inputs, then the side chain. They are silent where they are missing. */
  input?: Float32Array[];
  /** In the order of their frames. */
  cues?: Cue[];
}

export interface Recording {
  output: Float32Array[];
  /** A line for each message, with its frame. */
  midi: string[];
}

export const USUAL_BLOCK = 256;
export const LONGEST_BLOCK = 8192;
export const TEMPO = 120;

export function describeMidi(frame: number, message: Uint8Array): string {
  return `${message.join(" ")} at frame ${frame}`;
}

/** Plays scores to one instance, one after the other, with the transport rolling. */
export class Player {
  readonly instance: PluginInstance;

  constructor(module: PluginModule, setting: Setting, readFile: (path: string) => Uint8Array) {
    this.instance = new PluginInstance(module, {
      ...setting,
      hostFrames: LONGEST_BLOCK,
      format: "npm",
      offline: true,
      readFile,
    });
    this.instance.setTransport({ playing: true, tempo: TEMPO });
  }

  /** `nextSize` gives the length of each block. Output that is not finite is a fault. */
  play({ frames, input = [], cues = [] }: Score, nextSize = (): number => USUAL_BLOCK): Recording {
    const { instance } = this;
    const buffers = [...instance.inputs, ...instance.sideChain];
    const recording: Recording = { output: instance.outputs.map(() => new Float32Array(frames)), midi: [] };
    for (let start = 0, next = 0; start < frames;) {
      let size = Math.min(nextSize(), frames - start);
      for (; next < cues.length && cues[next].frame < start + size; next++) {
        if (this.queue(cues[next], cues[next].frame - start)) continue;
        size = cues[next].frame - start;
        break;
      }
      buffers.forEach((buffer, c) => buffer.fill(0, 0, size).set(input[c]?.subarray(start, start + size) ?? []));
      instance.process(size);
      instance.outputs.forEach((buffer, c) => recording.output[c].set(buffer.subarray(0, size), start));
      instance.readEvents((kind, frame, payload) => {
        if (kind === EventKind.Midi) recording.midi.push(describeMidi(start + frame, payload));
      });
      start += size;
    }
    if (instance.silencedBlocks > 0) {
      throw new Fault(
        "the output was NaN or infinite",
        "Guard divisions, logarithms and roots against 0, and keep frequencies below half the rate and feedback below 1",
      );
    }
    return recording;
  }

  private queue(cue: Cue, frame: number): boolean {
    if ("midi" in cue) return this.instance.sendMidi(cue.midi, frame);
    if ("property" in cue) return this.instance.setProperty(cue.property, cue.value, frame);
    return this.instance.setParameter(cue.parameter, cue.value, frame, cue.jumps ? -1 : 0);
  }
}
