import {
  AudioBlock,
  BoolParam,
  BusLayout,
  Channel,
  CompressorCurve,
  CrossfadeDelay,
  FloatParam,
  GainParam,
  gainToDb,
  OutputParam,
  ParamScale,
  PeakFollower,
  Plugin,
  Setup,
} from "plugwright/assembly";

/** A feed-forward peak compressor. Both channels get the same gain, so the stereo image holds still. */
export default class Compressor extends Plugin {
  threshold: FloatParam = new FloatParam({
    id: "threshold",
    name: "Threshold",
    unit: "dB",
    min: -60,
    max: 0,
    initial: -18,
    decimals: 1,
    smoothingMs: 30,
  });
  ratio: FloatParam = new FloatParam({
    id: "ratio",
    name: "Ratio",
    min: 1,
    max: 20,
    initial: 3,
    scale: ParamScale.Logarithmic,
    decimals: 1,
    smoothingMs: 30,
  });
  knee: FloatParam = new FloatParam({
    id: "knee",
    name: "Knee",
    unit: "dB",
    min: 0,
    max: 24,
    initial: 6,
    decimals: 1,
    smoothingMs: 30,
  });
  attack: FloatParam = new FloatParam({
    id: "attack",
    name: "Attack",
    unit: "ms",
    min: 0.05,
    max: 200,
    initial: 10,
    scale: ParamScale.Logarithmic,
  });
  release: FloatParam = new FloatParam({
    id: "release",
    name: "Release",
    unit: "ms",
    min: 10,
    max: 2000,
    initial: 150,
    scale: ParamScale.Logarithmic,
  });
  lookAhead: FloatParam = new FloatParam({
    id: "look_ahead",
    name: "Look-Ahead",
    unit: "ms",
    min: 0,
    max: 10,
    initial: 0,
  });
  sideChain: BoolParam = new BoolParam({ id: "side_chain", name: "Side-Chain" });
  makeup: GainParam = new GainParam({ id: "makeup", name: "Makeup", min: -12, max: 24, initial: 0 });
  mix: FloatParam = new FloatParam({
    id: "mix",
    name: "Mix",
    unit: "%",
    min: 0,
    max: 100,
    initial: 100,
    decimals: 0,
    smoothingMs: 20,
  });
  level: OutputParam = new OutputParam({ id: "level", name: "Detector Level", unit: "dB", min: -60, max: 6 });
  reduction: OutputParam = new OutputParam({ id: "reduction", name: "Gain Reduction", unit: "dB", min: 0, max: 60 });

  private staticCurve: CompressorCurve = new CompressorCurve();
  private framesPerMs: f32 = 0;
  private delays: CrossfadeDelay[] = [];
  private ballistics!: PeakFollower;
  private meter!: PeakFollower;
  private gains!: Channel;
  private scratch!: Channel;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo().withSideChain(2), BusLayout.mono().withSideChain(1)];
  }

  prepare(setup: Setup): void {
    this.framesPerMs = setup.sampleRate / 1000;
    for (let c = 0; c < setup.outputChannels; c++) {
      this.delays.push(new CrossfadeDelay(this.maxLatencySamples(), setup.maxFrames, this.framesIn(10)));
    }
    this.ballistics = new PeakFollower(setup.sampleRate);
    this.meter = new PeakFollower(setup.sampleRate);
    this.gains = new Channel(setup.maxFrames);
    this.scratch = new Channel(setup.maxFrames);
  }

  reset(): void {
    for (let c = 0; c < this.delays.length; c++) {
      this.delays[c].delayFrames = this.latencySamples();
      this.delays[c].reset();
    }
    this.ballistics.reset();
    this.meter.reset();
  }

  processAudio(block: AudioBlock): void {
    const last = block.channels - 1;
    if (this.sideChain.value) this.computeGains(block.sideChain(0), block.sideChain(last));
    else this.computeGains(block.input(0), block.input(last));

    const amounts = this.scratch;
    amounts.setScaled(this.mix.values, 0.01);
    for (let c = 0; c <= last; c++) {
      const dry = block.input(c);
      const output = block.output(c);
      this.delays[c].delayFrames = this.latencySamples();
      this.delays[c].process(dry, dry);
      output.setProduct(dry, this.gains);
      output.setMix(dry, output, amounts);
    }
  }

  latencySamples(): i32 {
    return this.framesIn(this.lookAhead.value);
  }

  maxLatencySamples(): i32 {
    return this.framesIn(this.lookAhead.max);
  }

  /** The curve that the knobs describe. An editor draws it with `reductionDb`. */
  get curve(): CompressorCurve {
    const curve = this.staticCurve;
    curve.thresholdDb = this.threshold.value;
    curve.ratio = this.ratio.value;
    curve.kneeDb = this.knee.value;
    return curve;
  }

  /** Attack and release act on the reduction in dB, so they take as long at any depth. */
  private computeGains(left: Channel, right: Channel): void {
    if (this.attack.changed || this.release.changed) this.ballistics.setTimes(this.attack.value, this.release.value);
    const gains = this.gains;
    gains.setLargerMagnitude(left, right);
    this.meter.process(gains, this.scratch);
    gains.setGainToDb(gains);
    this.curve.process(gains, gains);
    this.ballistics.process(gains, gains);
    gains.scale(-1);
    gains.setDbToGain(gains);
    gains.multiply(this.makeup.factors);
    this.level.value = gainToDb(this.meter.level);
    this.reduction.value = this.ballistics.level;
  }

  private framesIn(ms: f32): i32 {
    return <i32>nearest(ms * this.framesPerMs);
  }
}
