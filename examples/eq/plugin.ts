import {
  AudioBlock,
  BiquadCascade,
  Channel,
  Feed,
  FilterType,
  GainParam,
  gainToDb,
  OutputParam,
  PeakFollower,
  Plugin,
  Setup,
} from "plugwright/assembly";
import { Band } from "./band";

export default class Eq extends Plugin {
  bands: Band[] = [
    new Band("high_pass", "High-Pass", FilterType.HighPass, 30),
    new Band("low_shelf", "Low Shelf", FilterType.LowShelf, 100),
    new Band("band1", "Band 1", FilterType.Peak, 250),
    new Band("band2", "Band 2", FilterType.Peak, 700),
    new Band("band3", "Band 3", FilterType.Peak, 2000),
    new Band("band4", "Band 4", FilterType.Peak, 5000),
    new Band("high_shelf", "High Shelf", FilterType.HighShelf, 9000),
    new Band("low_pass", "Low-Pass", FilterType.LowPass, 18000),
  ];
  output: GainParam = new GainParam({ id: "output", name: "Output", min: -24, max: 24, initial: 0 });
  level: OutputParam = new OutputParam({ id: "level", name: "Output Level", unit: "dB", min: -60, max: 6 });
  /** The mean of the outputs, for the editor's spectrum. */
  spectrum: Feed = new Feed(8192);

  private filters: BiquadCascade[] = [];
  private meter!: PeakFollower;
  private scratch!: Channel;

  prepare(setup: Setup): void {
    for (let c = 0; c < setup.outputChannels; c++)
      this.filters.push(new BiquadCascade(setup.sampleRate, this.bands.length));
    this.meter = new PeakFollower(setup.sampleRate);
    this.scratch = new Channel(setup.maxFrames);
  }

  reset(): void {
    for (let b = 0; b < this.bands.length; b++) this.design(b);
    for (let c = 0; c < this.filters.length; c++) this.filters[c].reset();
    this.meter.reset();
  }

  processAudio(block: AudioBlock): void {
    for (let b = 0; b < this.bands.length; b++) if (this.bands[b].changed) this.design(b);
    for (let c = 0; c < block.channels; c++) {
      this.filters[c].process(block.input(c), block.output(c));
      block.output(c).multiply(this.output.factors);
    }
    this.show(block.output(0), block.output(block.channels - 1));
  }

  tailSizeInSeconds(): f32 {
    return this.filters[0].ringSeconds;
  }

  private design(band: i32): void {
    for (let c = 0; c < this.filters.length; c++) this.bands[band].design(this.filters[c].section(band));
  }

  private show(left: Channel, right: Channel): void {
    const scratch = this.scratch;
    scratch.setLargerMagnitude(left, right);
    this.meter.process(scratch, scratch);
    this.level.value = gainToDb(this.meter.level);
    if (!this.spectrum.isWatched) return;
    scratch.setSum(left, right);
    scratch.scale(0.5);
    this.spectrum.push(scratch);
  }
}
