import {
  AudioBlock,
  AudioFileProperty,
  Biquad,
  BoolParam,
  BusLayout,
  Channel,
  DelayLine,
  FilterType,
  FloatParam,
  GainParam,
  Interpolation,
  ParamScale,
  Plugin,
  Ramp,
  Setup,
} from "plugwright/assembly";
import { ROOM_RATE, synthesizeRoom } from "./room";
import { Route, routesOf } from "./routes";

/** What an input passes through on its way to the response. */
class Send {
  delay: DelayLine;
  lowCut: Biquad;
  highCut: Biquad;
  samples: Channel;

  constructor(maxDelay: i32, setup: Setup) {
    this.delay = new DelayLine(maxDelay, setup.maxFrames);
    this.lowCut = new Biquad(setup.sampleRate);
    this.highCut = new Biquad(setup.sampleRate);
    this.samples = new Channel(setup.maxFrames);
    this.delay.interpolation = Interpolation.Linear;
  }

  reset(): void {
    this.delay.reset();
    this.lowCut.reset();
    this.highCut.reset();
  }

  process(input: Channel, delays: Channel): void {
    this.delay.write(input);
    this.delay.read(delays, this.samples);
    this.lowCut.process(this.samples, this.samples);
    this.highCut.process(this.samples, this.samples);
  }
}

export default class ConvolutionReverb extends Plugin {
  response: AudioFileProperty = new AudioFileProperty({ id: "response", name: "Impulse response", maxSeconds: 30 });
  dry: GainParam = new GainParam({ id: "dry", name: "Dry", min: -60, max: 6, initial: 0, silentAtMin: true });
  wet: GainParam = new GainParam({ id: "wet", name: "Wet", min: -60, max: 12, initial: -12, silentAtMin: true });
  preDelay: FloatParam = new FloatParam({
    id: "pre_delay",
    name: "Pre-delay",
    unit: "ms",
    max: 250,
    scale: ParamScale.Skewed,
    center: 50,
  });
  /** Each filter is off at the outer end of its range. */
  lowCut: FloatParam = new FloatParam({
    id: "low_cut",
    name: "Low cut",
    unit: "Hz",
    min: 20,
    max: 1000,
    initial: 20,
    scale: ParamScale.Logarithmic,
    smoothingMs: 40,
  });
  highCut: FloatParam = new FloatParam({
    id: "high_cut",
    name: "High cut",
    unit: "Hz",
    min: 1000,
    max: 20000,
    initial: 20000,
    scale: ParamScale.Logarithmic,
    smoothingMs: 40,
  });
  width: FloatParam = new FloatParam({
    id: "width",
    name: "Width",
    unit: "%",
    max: 100,
    initial: 100,
    smoothingMs: 20,
  });
  /** Makes every response about as loud as the dry sound. */
  normalize: BoolParam = new BoolParam({ id: "normalize", name: "Normalize", initial: true });

  private sends: Send[] = [];
  private routes: Route[] = [];
  private framesPerMs: f32 = 0;
  private seconds: f32 = 0;
  /** The gain that keeps a resampled response's level, and the one that also normalizes it. */
  private plainGain: f32 = 1;
  private normalizedGain: f32 = 1;
  private gain: Ramp = new Ramp();
  private delay: Ramp = new Ramp();
  private scratch!: Channel;
  private amounts!: Channel;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo(), new BusLayout(1, 2), BusLayout.mono()];
  }

  prepare(setup: Setup): void {
    // A file that failed to load leaves the wet side silent: the room would be a bad stand-in for a cabinet.
    const isRoom = this.response.path == "";
    const channels = isRoom ? [synthesizeRoom(1), synthesizeRoom(2)] : this.response.channels;
    const rate = isRoom ? ROOM_RATE : this.response.sampleRate;
    this.routes = routesOf(channels, rate, setup);
    if (channels.length > 0) this.seconds = <f32>channels[0].length / rate;

    let energy = 0.0;
    for (let i = 0; i < this.routes.length; i++) energy += this.routes[i].energy / setup.outputChannels;
    this.plainGain = rate / setup.sampleRate;
    this.normalizedGain = this.plainGain / <f32>sqrt(max(energy, 1e-8));

    this.framesPerMs = setup.sampleRate / 1000;
    const maxDelay = <i32>ceil(this.preDelay.max * this.framesPerMs);
    for (let c = 0; c < setup.inputChannels; c++) this.sends.push(new Send(maxDelay, setup));
    this.scratch = new Channel(setup.maxFrames);
    this.amounts = new Channel(setup.maxFrames);
  }

  reset(): void {
    this.tuneFilters();
    for (let c = 0; c < this.sends.length; c++) this.sends[c].reset();
    for (let i = 0; i < this.routes.length; i++) this.routes[i].convolver.reset();
    this.gain.jumpTo(this.wantedGain);
    this.delay.jumpTo(this.wantedDelay);
  }

  tailSizeInSeconds(): f32 {
    return this.seconds + this.preDelay.value / 1000;
  }

  processAudio(block: AudioBlock): void {
    if (this.lowCut.changed || this.highCut.changed) this.tuneFilters();
    const scratch = this.scratch.resize(block.frames);
    this.delay.glideTo(this.wantedDelay, <i32>(this.framesPerMs * 300));
    this.delay.render(scratch);
    for (let c = 0; c < block.inputChannels; c++) this.sends[c].process(block.input(c), scratch);

    for (let i = 0; i < this.routes.length; i++) {
      const route = this.routes[i];
      route.convolver.process(this.sends[route.input].samples, scratch);
      block.output(route.output).add(scratch);
    }
    if (block.channels == 2) this.narrow(block.output(0), block.output(1));

    this.gain.glideTo(this.wantedGain, <i32>(this.framesPerMs * 20));
    this.gain.render(scratch);
    scratch.multiply(this.wet.factors);
    for (let c = 0; c < block.channels; c++) {
      block.output(c).multiply(scratch);
      block.output(c).addProduct(block.input(min(c, block.inputChannels - 1)), this.dry.factors);
    }
  }

  private get wantedGain(): f32 {
    return this.normalize.value ? this.normalizedGain : this.plainGain;
  }

  /** Whole frames, so that the delay does not dull the sound once it has settled. */
  private get wantedDelay(): f32 {
    return nearest(this.preDelay.value * this.framesPerMs);
  }

  private tuneFilters(): void {
    for (let c = 0; c < this.sends.length; c++) {
      const send = this.sends[c];
      send.lowCut.enabled = this.lowCut.value > this.lowCut.min;
      send.lowCut.design(FilterType.HighPass, this.lowCut.value);
      send.highCut.enabled = this.highCut.value < this.highCut.max;
      send.highCut.design(FilterType.LowPass, this.highCut.value);
    }
  }

  private narrow(left: Channel, right: Channel): void {
    const middle = this.scratch;
    middle.setSum(left, right);
    middle.scale(0.5);
    this.amounts.setScaled(this.width.values, 0.01);
    left.setMix(middle, left, this.amounts);
    right.setMix(middle, right, this.amounts);
  }
}
