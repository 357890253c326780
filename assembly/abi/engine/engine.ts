import { Channel } from "../../dsp/channel";
import { AudioBlock } from "../../plugin/block";
import { ALL_PROPERTIES, EventKind, EventQueue, EventRecord } from "../../plugin/events";
import { MAX_SYSEX_BYTES } from "../../plugin/midi/message";
import { Plugin } from "../../plugin/plugin";
import { registry } from "../../plugin/registry";
import { Setup } from "../../plugin/setup";
import { TransportUpdate } from "../../plugin/transport";
import { Bypass } from "./bypass";
import { Controls } from "./controls";
import { Handover } from "./handover";
import { header } from "./header";
import { MidiInput } from "./midi-input";
import { Reporter } from "./reporter";
import { checkOutput, sanitizeInput } from "./sanitize";
import { StateKeeper } from "./state";

/** Room for the largest event, and as much again for ordinary traffic. */
export function queueCapacity(): i32 {
  let largest = MAX_SYSEX_BYTES;
  for (let i = 0; i < registry.properties.length; i++) largest = max(largest, registry.properties[i].maxBytes);
  return ((largest + 3) & ~3) + 16384;
}

/** Runs a prepared plugin: cuts the host's frames into blocks at events, and guards what goes in and comes out. */
export class Engine {
  readonly handover: Handover;
  private readonly audio: Channel;
  private readonly block: AudioBlock;
  private readonly input: EventQueue = new EventQueue(queueCapacity());
  private readonly output: EventQueue = new EventQueue(queueCapacity());
  private readonly controls: Controls;
  private readonly midi: MidiInput;
  private readonly bypass: Bypass;
  private readonly reporter: Reporter;
  /** Frames since the start. */
  private clock: i64 = 0;
  needsReset: bool = true;
  private heardMidi: bool = false;

  constructor(
    private readonly plugin: Plugin,
    private readonly state: StateKeeper,
    private readonly setup: Setup,
    private readonly hostFrames: i32,
  ) {
    const controls = new Controls(setup);
    plugin.transport.$sampleRate = setup.sampleRate;
    plugin.prepare(setup);
    header.maxLatency = plugin.maxLatencySamples();
    assert(<u32>header.maxLatency <= 1 << 24, "maxLatencySamples() must be from 0 to 16,777,216");
    state.prepare();

    const midi = new MidiInput(plugin);
    const channels = setup.inputChannels + setup.sideChainChannels + 2 * setup.outputChannels;
    this.audio = new Channel(channels * hostFrames + 16);
    this.block = new AudioBlock(setup);
    this.controls = controls;
    this.midi = midi;
    this.bypass = new Bypass(setup, header.maxLatency);
    this.reporter = new Reporter(setup.sampleRate);
    this.handover = new Handover(plugin.transport, midi, state, setup);

    header.audio = (this.audio.data + 63) & ~63;
    header.input = this.input.data;
    header.inputCapacity = this.input.capacity;
    header.output = this.output.data;
    header.outputCapacity = this.output.capacity;
    header.enabled = 1;
  }

  /** [audio] Works through `frames` of the shared buffers and every event of the input queue. */
  process(frames: i32): void {
    assert(<u32>frames <= <u32>this.hostFrames, "the host asked for more frames than it prepared for");
    this.readHeader();
    const origin = this.clock;
    let offset = 0;
    let event = this.input.at(0);
    for (let done = 0; done < frames || event;) {
      if (event && (event.frame <= done || done == frames)) {
        this.dispatch(event);
        offset += event.totalSize;
        event = this.input.at(offset);
        continue;
      }
      const end = event ? min(event.frame, frames) : frames;
      done += this.runBlock(done, min(end - done, this.setup.maxFrames));
      const midiOutput = registry.midiOutput;
      if (midiOutput) {
        midiOutput.$now = this.clock;
        midiOutput.$drain(this.output, origin);
      }
    }
    // A run of no frames asks for the latency.
    if (frames == 0) {
      this.resetIfNeeded();
      this.readLatency();
    }
    this.writeHeader(frames);
  }

  private readHeader(): void {
    if (this.output.size) this.output.dropTaken(header.outputTaken);
    this.input.size = <i32>min<u32>(header.inputSize, this.input.capacity);
    header.inputSize = header.outputTaken = 0;
    this.plugin.host.$offline = header.offline != 0;

    const bypassed = header.enabled <= 0;
    this.bypass.set(bypassed, this.clock == 0);
    const midiOutput = registry.midiOutput;
    if (midiOutput) midiOutput.$bypassed = bypassed;
    if (this.controls.poll(this.clock == 0)) this.parameterWasSet();
  }


  @inline private writeHeader(frames: i32): void {
    if (registry.stateChanged) {
      this.state.publish();
      this.reporter.request(-1);
    }
    this.reporter.report(this.output, frames);
    this.controls.writeOutputs();
    const midiOutput = registry.midiOutput;
    header.droppedMidi = this.midi.dropped + (midiOutput ? midiOutput.dropped : 0);
    header.outputSize = this.output.size;
    header.tailSeconds = this.plugin.tailSizeInSeconds();
  }

  /** [audio] Takes over from the instance whose handover block the host has copied in. */
  takeOver(keepsState: bool, crossfades: bool): void {
    this.handover.read(keepsState, crossfades);
    if (registry.stateChanged) this.state.publish();
    this.reporter.request(ALL_PROPERTIES);
  }

  private dispatch(event: EventRecord): void {
    const index = <i32>event.index;
    switch (<EventKind>event.kind) {
      case EventKind.Param:
        if (event.size < 8) break;
        this.controls.set(index, load<f32>(event.payload), load<i32>(event.payload, 4), this.clock == 0);
        this.parameterWasSet();
        break;
      case EventKind.Midi:
        this.resetIfNeeded();
        this.heardMidi = true;
        this.midi.receive(event.payload, event.size);
        break;
      case EventKind.Transport:
        if (event.size >= <i32>offsetof<TransportUpdate>())
          this.plugin.transport.$update(changetype<TransportUpdate>(event.payload));
        break;
      case EventKind.Property:
        // A refused value is answered with the one that holds.
        if (index < registry.properties.length && !registry.properties[index].$receive(event))
          this.reporter.request(index);
        break;
      case EventKind.PropertyRequest:
        this.reporter.request(index);
        break;
      case EventKind.Watch:
        this.reporter.watch(index);
        break;
    }
  }

  /** Until something has played, `reset` gets to see the host's values. */
  @inline private parameterWasSet(): void {
    if (this.clock == 0 && !this.heardMidi) this.needsReset = true;
  }


  @inline private resetIfNeeded(): void {
    if (!this.needsReset) return;
    this.needsReset = false;
    this.controls.markAllChanged();
    this.plugin.reset();
  }


  @inline private readLatency(): void {
    const latency = this.plugin.latencySamples();
    assert(
      <u32>latency <= <u32>header.maxLatency,
      "latencySamples() must be from 0 to maxLatencySamples(); override that",
    );
    header.latency = latency;
  }

  /** Processes up to `limit` frames from `start`, and returns how many. */
  private runBlock(start: i32, limit: i32): i32 {
    this.resetIfNeeded();
    const frames = registry.unsettled ? this.controls.beginBlock(limit, this.clock) : limit;
    const block = this.block;
    block.$frames = registry.blockFrames = frames;

    const inputs = block.inputChannels + block.sideChainChannels;
    const stride = (<usize>this.hostFrames) << 2;
    let data = header.audio + ((<usize>start) << 2);
    for (let c = 0; c < block.$all.length; c++, data += stride) {
      const channel = unchecked(block.$all[c]).$pointAtMemory(data, frames);
      if (c < inputs) sanitizeInput(channel);
      else channel.clear();
    }
    this.bypass.remember(block);

    this.plugin.processAudio(block);

    this.guardOutputs(frames);
    this.readLatency();
    if (this.bypass.isHeard) this.bypass.apply(block, header.latency);
    if (header.crossfading) this.handover.crossfade(block, data, stride);
    this.plugin.transport.$advance(frames);
    this.clock += frames;
    return frames;
  }


  @inline private guardOutputs(frames: i32): void {
    const block = this.block;
    let finite = true;
    for (let c = 0; c < block.channels; c++) {
      // Writing from a shorter source shortens a channel.
      if (!checkOutput(block.output(c).resize(frames))) finite = false;
    }
    if (finite) return;
    for (let c = 0; c < block.channels; c++) block.output(c).clear();
    header.silencedBlocks++;
    this.needsReset = true;
    const midiOutput = registry.midiOutput;
    if (midiOutput) midiOutput.allNotesOff();
  }
}
