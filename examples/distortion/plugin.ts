import {
  AudioBlock,
  Channel,
  DcBlocker,
  DelayLine,
  FilterType,
  FloatParam,
  GainParam,
  gainToDb,
  OnePole,
  OutputParam,
  Oversampler,
  ParamScale,
  PeakFollower,
  Plugin,
  Saturator,
  Setup,
  StateVariableFilter,
} from "plugwright/assembly";

/** What one channel passes through. */
class Path {
  lowCut: OnePole;
  oversampler: Oversampler;
  saturator: Saturator = new Saturator();
  dcBlocker: DcBlocker;
  highCut: StateVariableFilter;
  dry: DelayLine;

  constructor(setup: Setup) {
    // Full drive needs about 700 kHz to keep aliases 80 dB down.
    const factor = setup.sampleRate < 88200 ? 16 : setup.sampleRate < 176400 ? 8 : 4;
    const oversampler = new Oversampler(factor, setup.maxFrames);
    this.oversampler = oversampler;
    this.lowCut = new OnePole(setup.sampleRate);
    this.dcBlocker = new DcBlocker(setup.sampleRate);
    this.highCut = new StateVariableFilter(setup.sampleRate);
    this.dry = new DelayLine(oversampler.latency, setup.maxFrames);
  }

  reset(): void {
    this.lowCut.reset();
    this.oversampler.reset();
    this.saturator.reset();
    this.dcBlocker.reset();
    this.highCut.reset();
    this.dry.reset();
  }

  /** Writes the distorted sound to `wet`, and delays `dry` to line up with it. */
  process(dry: Channel, drive: Channel, wet: Channel): void {
    this.lowCut.process(dry, wet);
    wet.multiply(drive);
    const oversampled = this.oversampler.up(wet);
    this.saturator.process(oversampled, oversampled);
    this.oversampler.down(wet);
    this.dcBlocker.process(wet, wet);
    this.highCut.process(wet, wet);
    this.dry.write(dry);
    this.dry.readWhole(this.oversampler.latency, dry);
  }
}

export default class Distortion extends Plugin {
  drive: GainParam = new GainParam({ id: "drive", name: "Drive", min: 0, max: 36, initial: 18 });
  /** Takes bass out before the clipper. */
  tight: FloatParam = new FloatParam({
    id: "tight",
    name: "Tight",
    unit: "Hz",
    min: 20,
    max: 800,
    initial: 40,
    scale: ParamScale.Logarithmic,
    smoothingMs: 40,
  });
  /** Clips one side sooner than the other. */
  bias: FloatParam = new FloatParam({ id: "bias", name: "Bias", unit: "%", max: 100, smoothingMs: 60 });
  /** Takes treble out after the clipper. */
  tone: FloatParam = new FloatParam({
    id: "tone",
    name: "Tone",
    unit: "Hz",
    min: 1000,
    max: 20000,
    initial: 10000,
    scale: ParamScale.Logarithmic,
    smoothingMs: 40,
  });
  mix: FloatParam = new FloatParam({ id: "mix", name: "Mix", unit: "%", max: 100, initial: 100, smoothingMs: 20 });
  level: GainParam = new GainParam({ id: "level", name: "Level", min: -24, max: 12, initial: 0 });
  inputLevel: OutputParam = new OutputParam({ id: "input_level", name: "Input", unit: "dB", min: -60, max: 6 });
  outputLevel: OutputParam = new OutputParam({ id: "output_level", name: "Output", unit: "dB", min: -60, max: 6 });

  private paths: Path[] = [];
  private inputPeak!: PeakFollower;
  private outputPeak!: PeakFollower;
  private trims!: Channel;
  private amounts!: Channel;
  private peaks!: Channel;

  prepare(setup: Setup): void {
    for (let c = 0; c < setup.outputChannels; c++) this.paths.push(new Path(setup));
    this.inputPeak = new PeakFollower(setup.sampleRate);
    this.outputPeak = new PeakFollower(setup.sampleRate);
    this.trims = new Channel(setup.maxFrames);
    this.amounts = new Channel(setup.maxFrames);
    this.peaks = new Channel(setup.maxFrames);
  }

  reset(): void {
    for (let c = 0; c < this.paths.length; c++) this.paths[c].reset();
    this.inputPeak.reset();
    this.outputPeak.reset();
  }

  latencySamples(): i32 {
    return this.paths[0].oversampler.latency;
  }

  tailSizeInSeconds(): f32 {
    return 0.4;
  }

  processAudio(block: AudioBlock): void {
    const last = block.channels - 1;
    this.inputLevel.value = this.measure(this.inputPeak, block.input(0), block.input(last));

    // Taking back half the drive keeps a track at its usual level about as loud at every setting.
    this.trims.setScaled(this.drive.values, -0.5);
    this.trims.setDbToGain(this.trims);
    this.amounts.setScaled(this.mix.values, 0.01);
    for (let c = 0; c < block.channels; c++) {
      const path = this.paths[c];
      if (this.tight.changed) path.lowCut.setHighPass(this.tight.value);
      if (this.tone.changed) path.highCut.design(FilterType.LowPass, this.tone.value);
      path.saturator.bias = this.bias.value / 100;

      const output = block.output(c);
      path.process(block.input(c), this.drive.factors, output);
      output.multiply(this.trims);
      output.setMix(block.input(c), output, this.amounts);
      output.multiply(this.level.factors);
    }

    this.outputLevel.value = this.measure(this.outputPeak, block.output(0), block.output(last));
  }

  private measure(follower: PeakFollower, left: Channel, right: Channel): f32 {
    this.peaks.setLargerMagnitude(left, right);
    follower.process(this.peaks, this.peaks);
    return gainToDb(follower.level);
  }
}
