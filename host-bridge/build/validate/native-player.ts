// Plays scores to an LV2 binary, in a process of its own: c-shim/tools/player.c.
import { spawnSync } from "node:child_process";
import { PlugwrightError } from "../../runtime/errors.js";
import { encodeValue, type PropertyValue, VERSION_KEY } from "../../runtime/state.js";
import { stateIndexKey, stateKeyPrefix } from "../../state/lv2-names.js";
import { NAMESPACES } from "../../state/turtle-syntax.js";
import type { BundleContext } from "../lv2/bundle-part.js";
import { ATOM_TYPES } from "../lv2/plugin-turtle.js";
import type { Port, PortRole } from "../lv2/ports.js";
import { Fault } from "./check.js";
import { type Cue, describeMidi, type Recording, type Score, type Setting, TEMPO, USUAL_BLOCK } from "./player.js";

enum Command {
  Map,
  Open,
  Write,
  Entry,
  Start,
  Run,
  Read,
  Underflow,
}

const { atom, midi, time } = NAMESPACES;
const EVENT_BYTES = 65536;
const BLOCK_BYTES = 4 * USUAL_BLOCK;

function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

function float(value: number): Buffer {
  return Buffer.from(Float32Array.of(value).buffer);
}

/** Commands for one instance of the first layout. `finish` runs them. Scores must be whole usual blocks. */
export class NativePlayer {
  private readonly script: Uint8Array[] = [];
  private readonly uris: string[] = [];
  /** Each takes one answer, and returns its size. */
  private readonly readers: ((answer: Buffer) => number)[] = [];
  private readonly ports: Port[];
  private readonly pending: Buffer[];

  constructor({ built: { info }, variants }: BundleContext, { sampleRate, state }: Setting) {
    this.ports = variants[0].ports;
    this.map(`${midi}MidiEvent`);
    const keys = Object.keys(state.properties);
    const entries: [string, PropertyValue][] = [
      ...keys.map((id): [string, PropertyValue] => [stateKeyPrefix(info.uri) + id, state.properties[id]]),
      [stateKeyPrefix(info.uri) + VERSION_KEY, { type: "string", value: state.pluginVersion ?? info.version }],
      [stateIndexKey(info.uri), { type: "string", value: keys.join("\n") }],
    ];
    for (const [key, value] of entries) {
      const body = Buffer.concat([encodeValue(value), Buffer.alloc(typeof value.value === "string" ? 1 : 0)]);
      this.send(Command.Entry, this.map(key), this.atom(atom + ATOM_TYPES[value.type], body));
    }
    const field = (name: string, value: number): Buffer[] => [
      words(this.map(time + name), 0),
      this.atom(`${atom}Float`, float(value)),
    ];
    const position = [words(0, this.map(`${time}Position`)), ...field("speed", 1), ...field("beatsPerMinute", TEMPO)];
    this.pending = [words(0, 0), this.atom(`${atom}Object`, Buffer.concat(position))];

    this.send(Command.Open, sampleRate);
    this.ports.forEach(({ role, number, symbol }, index) => {
      const isEvents = role === "eventsIn" || role === "eventsOut";
      const value = role === "parameter" ? (state.parameters[symbol] ?? info.parameters[number].initial) : 1;
      const isAudio = role === "input" || role === "sideChain" || role === "output";
      this.send(
        Command.Write,
        index,
        isEvents || isAudio ? Buffer.alloc(isAudio ? BLOCK_BYTES : EVENT_BYTES) : float(value),
      );
    });
    this.send(Command.Start, 0);
  }

  /** The recording is filled by `finish`. */
  play({ frames, input = [], cues = [] }: Score): Recording {
    const outputs = this.indices("output");
    const recording: Recording = { output: outputs.map(() => new Float32Array(frames)), midi: [] };
    for (let start = 0; start < frames; start += USUAL_BLOCK) {
      const end = start + USUAL_BLOCK;
      this.run(
        input.map((samples) => samples.subarray(start, end)),
        cues.filter(({ frame }) => frame >= start && frame < end).map((cue) => ({ ...cue, frame: cue.frame - start })),
      );
      outputs.forEach((port, c) =>
        this.ask(Command.Read, port, (answer) =>
          answer.copy(new Uint8Array(recording.output[c].buffer), 4 * start, 0, BLOCK_BYTES),
        ),
      );
      this.ask(Command.Read, this.indices("eventsOut")[0], (answer) => {
        recording.midi.push(...this.midiIn(answer, start));
        return EVENT_BYTES;
      });
    }
    return recording;
  }

  /** Plays silence, and records nothing. */
  rest(frames: number): void {
    for (let done = 0; done < frames; done += USUAL_BLOCK) this.run([], []);
  }

  /** `finish` tells whether arithmetic has gone subnormal since the last time that this was asked. */
  askUnderflow(tell: (underflowed: boolean) => void): void {
    this.ask(Command.Underflow, 0, (answer) => (tell(answer.readUInt32LE() !== 0), 4));
  }

  finish(program: string, binary: string, seconds: number): void {
    const maps = this.uris.flatMap((uri) => [words(Command.Map, 0, Buffer.byteLength(uri)), Buffer.from(uri)]);
    const input = Buffer.concat([...maps, ...this.script]);
    const { status, signal, error, stdout, stderr } = spawnSync(program, [binary], {
      input,
      maxBuffer: Infinity,
      timeout: 1000 * seconds,
    });
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT")
      throw new PlugwrightError(`it did not finish within ${seconds} s`);
    if (status !== 0) {
      const cause = stderr?.toString().trim() || error?.message || signal;
      throw new Fault(
        `the binary did not run to the end: ${cause}`,
        "Look for a loop that never ends. A crash is a fault of Plugwright",
      );
    }
    this.readers.reduce((at, read) => at + read(stdout.subarray(at)), 0);
  }

  private run(input: Float32Array[], cues: Cue[]): void {
    [...this.indices("input"), ...this.indices("sideChain")].forEach((port, c) => {
      const block = new Float32Array(USUAL_BLOCK);
      block.set(input[c] ?? []);
      this.send(Command.Write, port, new Uint8Array(block.buffer));
    });
    for (const cue of cues) {
      if ("midi" in cue) this.pending.push(words(cue.frame, 0), this.atom(`${midi}MidiEvent`, Buffer.from(cue.midi)));
      if (!("parameter" in cue)) continue;
      const port = this.ports.findIndex(({ role, number }) => role === "parameter" && number === cue.parameter);
      this.send(Command.Write, port, float(cue.value));
    }
    const sequence = this.atom(`${atom}Sequence`, Buffer.concat([words(0, 0), ...this.pending.splice(0)]));
    this.send(Command.Write, this.indices("eventsIn")[0], sequence);
    this.send(Command.Write, this.indices("eventsOut")[0], words(EVENT_BYTES - 8, this.map(`${atom}Chunk`)));
    this.send(Command.Run, USUAL_BLOCK);
  }

  private midiIn(sequence: Buffer, start: number): string[] {
    const lines: string[] = [];
    for (let at = 16; at < 8 + sequence.readUInt32LE();) {
      const [frame, size, type] = [0, 8, 12].map((offset) => sequence.readUInt32LE(at + offset));
      if (type === this.map(`${midi}MidiEvent`))
        lines.push(describeMidi(start + frame, sequence.subarray(at + 16, at + 16 + size)));
      at += 16 + ((size + 7) & ~7);
    }
    return lines;
  }

  private indices(wanted: PortRole): number[] {
    return this.ports.flatMap(({ role }, index) => (role === wanted ? [index] : []));
  }

  private map(uri: string): number {
    return this.uris.indexOf(uri) + 1 || this.uris.push(uri);
  }

  /** Padded to 8 bytes. */
  private atom(type: string, body: Buffer): Buffer {
    return Buffer.concat([words(body.length, this.map(type)), body, Buffer.alloc(-body.length & 7)]);
  }

  private send(command: Command, argument: number, bytes: Uint8Array = new Uint8Array()): void {
    this.script.push(words(command, argument, bytes.length), bytes);
  }

  private ask(command: Command, argument: number, read: (answer: Buffer) => number): void {
    this.send(command, argument);
    this.readers.push(read);
  }
}
