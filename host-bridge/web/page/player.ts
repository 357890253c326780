import type { Channels } from "../../render/audio.js";
import { PlugwrightError } from "../../runtime/errors.js";
import type { PluginNode } from "../node/plugin-node.js";
import { PHRASES, type Sequence, toSequence } from "./phrases.js";
import { Sequencer } from "./sequencer.js";
import { LOOPS, TEST_SIGNALS } from "./signals.js";

export const NOTHING = "None";
export const MICROPHONE = "Microphone";

/** The time that the first events need to reach the rendering thread. */
const LEAD_SECONDS = 0.06;
const FADE_SECONDS = 0.005;

export function toAudioBuffer(channels: Channels, sampleRate: number): AudioBuffer {
  const buffer = new AudioBuffer({ sampleRate, length: channels[0].length, numberOfChannels: channels.length });
  channels.forEach((samples, c) => buffer.getChannelData(c).set(samples));
  return buffer;
}

/** The sources and the transport. A source is a built-in's name, or what a file gave. */
export class Player {
  /** All that goes to the plugin's main input. */
  readonly input: GainNode;
  audio: string | AudioBuffer = "Band";
  sideChain = NOTHING;
  midi: string | Sequence = "Chords";
  tempo = 120;
  /** The context's time at which playing began. */
  private startedAt: number | undefined;
  private stops: (() => void)[] = [];
  private microphone: MediaStreamAudioSourceNode | undefined;

  constructor(
    private readonly context: AudioContext,
    private readonly node: PluginNode,
  ) {
    this.input = new GainNode(context);
    this.input.connect(node);
  }

  get isPlaying(): boolean {
    return this.startedAt !== undefined;
  }

  /** The seconds since playing began. */
  get elapsed(): number {
    return Math.max(0, this.context.currentTime - (this.startedAt ?? Infinity));
  }

  /** What would be played now, of what the plugin can take. */
  material(): { input?: AudioBuffer; sideChain?: AudioBuffer; sequence?: Sequence } {
    const { layout, info } = this.node;
    const { midi } = this;
    const notes = typeof midi === "string" ? PHRASES[midi as keyof typeof PHRASES] : undefined;
    const sequence = typeof midi === "string" ? notes && toSequence(notes, this.tempo) : midi;
    return {
      input: layout.inputs > 0 ? this.bufferOf(this.audio) : undefined,
      sideChain: layout.sideChain > 0 ? this.bufferOf(this.sideChain) : undefined,
      sequence: info.midiInput ? sequence : undefined,
    };
  }

  /** Starts from the beginning. */
  play(): void {
    const { input, sideChain, sequence } = this.material();
    this.stop();
    const start = (this.startedAt = this.context.currentTime + LEAD_SECONDS);
    const position = { frame: 0, bar: 0, beatInBar: 0, beatsPerBar: 4, beatUnit: 4 };
    this.node.setTransport({ playing: true, tempo: this.tempo, ...position }, start);
    if (input) this.loop(input, start).connect(this.input);
    if (sideChain) this.loop(sideChain, start).connect(this.node, 0, 1);
    if (sequence) {
      const sequencer = new Sequencer(this.node, sequence, start);
      this.stops.push(() => sequencer.stop());
    }
  }

  stop(): void {
    this.node.cancelScheduled();
    for (const stop of this.stops.splice(0)) stop();
    this.node.setTransport({ playing: false, tempo: this.tempo });
    this.startedAt = undefined;
  }

  /** Takes up a change of source or tempo. The microphone is heard whether the transport runs or not. */
  async update(): Promise<void> {
    if (this.isPlaying) this.play();
    else this.stop();
    if (this.audio === MICROPHONE && !this.microphone) await this.openMicrophone();
    if (this.audio === MICROPHONE) return;
    for (const track of this.microphone?.mediaStream.getTracks() ?? []) track.stop();
    this.microphone?.disconnect();
    this.microphone = undefined;
  }

  private async openMicrophone(): Promise<void> {
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
      throw new PlugwrightError(`The microphone cannot be opened: ${error.message}`);
    });
    if (this.microphone) return stream.getTracks().forEach((track) => track.stop());
    this.microphone = this.context.createMediaStreamSource(stream);
    this.microphone.connect(this.input);
  }

  private bufferOf(source: string | AudioBuffer): AudioBuffer | undefined {
    if (typeof source !== "string") return source;
    const make = LOOPS[source] ?? TEST_SIGNALS[source];
    return make && toAudioBuffer(make(this.context.sampleRate, this.tempo), this.context.sampleRate);
  }

  private loop(buffer: AudioBuffer, start: number): AudioNode {
    const { context } = this;
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const fader = source.connect(new GainNode(context)) as GainNode;
    source.onended = () => fader.disconnect();
    source.start(start);
    this.stops.push(() => {
      fader.gain.setTargetAtTime(0, context.currentTime, FADE_SECONDS);
      source.stop(context.currentTime + 10 * FADE_SECONDS);
    });
    return fader;
  }
}
