import { AudioBlock, BoolParam, Channel, FloatParam, NoteLengthParam, OnePole } from "plugwright/assembly";
import { OutputParam, ParamScale, Plugin, Setup, SyncedPhase } from "plugwright/assembly";
import { fillDips } from "./wave";

/** A low-pass at this frequency rounds off the step that a leap of the transport or of a parameter makes. */
const DECLICK_HZ: f32 = 100;

export default class Tremolo extends Plugin {
  sync: BoolParam = new BoolParam({ id: "sync", name: "Sync", initial: true });
  length: NoteLengthParam = new NoteLengthParam({ id: "length", name: "Length", initial: "1/8" });
  rate: FloatParam = new FloatParam({
    id: "rate",
    name: "Rate",
    unit: "Hz",
    min: 0.1,
    max: 20,
    initial: 4,
    scale: ParamScale.Logarithmic,
  });
  depth: FloatParam = new FloatParam({ id: "depth", name: "Depth", unit: "%", max: 100, initial: 60 });
  shape: FloatParam = new FloatParam({ id: "shape", name: "Shape", unit: "%", max: 100 });
  stereo: FloatParam = new FloatParam({ id: "stereo", name: "Stereo", unit: "°", max: 180, decimals: 0 });
  playhead: OutputParam = new OutputParam({ id: "playhead", name: "Playhead", hidden: true });

  private phase: SyncedPhase = new SyncedPhase(this.transport);
  private phases: Channel = new Channel();
  private dips: Channel = new Channel();
  private declickers: OnePole[] = [];

  prepare(setup: Setup): void {
    this.phases = new Channel(setup.maxFrames);
    this.dips = new Channel(setup.maxFrames);
    for (let c = 0; c < setup.outputChannels; c++) {
      this.declickers.push(new OnePole(setup.sampleRate));
      this.declickers[c].setLowPass(DECLICK_HZ);
    }
  }

  reset(): void {
    this.phase.reset();
    for (let c = 0; c < this.declickers.length; c++) this.declickers[c].reset();
  }

  processAudio(block: AudioBlock): void {
    const phases = this.phases.resize(block.frames);
    if (this.sync.value) this.phase.follow(this.length.quarterNotes, phases);
    else this.phase.run(this.rate.value, phases);
    this.playhead.value = this.phase.value;

    const dips = this.dips;
    for (let c = 0; c < block.channels; c++) {
      fillDips(dips, phases, c == 1 ? this.stereo.value / 360 : 0, this.shape.value / 100);
      dips.scale(-this.depth.value / 100);
      this.declickers[c].process(dips, dips);
      block.output(c).copyFrom(block.input(c));
      block.output(c).addProduct(block.input(c), dips);
    }
  }
}
