import {
  AllPassDelay,
  AudioBlock,
  Biquad,
  BusLayout,
  Channel,
  CrossfadeDelay,
  FeedbackDelayNetwork,
  FilterType,
  FloatParam,
  ParamScale,
  Plugin,
  Setup,
} from "plugwright/assembly";

const MAX_PRE_DELAY_MS: f32 = 250;
const SMALLEST_MS: f32 = 25;
const LARGEST_MS: f32 = 100;

/** One side's way into the network: pre-delay, low cut, and all-pass filters that smear a click into a burst. */
class Inlet {
  samples: Channel;
  preDelay: CrossfadeDelay;
  lowCut: Biquad;
  private diffusers: AllPassDelay[];

  constructor(setup: Setup, diffusionMs: f32[]) {
    const framesPerMs = setup.sampleRate / 1000;
    const diffusers: AllPassDelay[] = [];
    for (let i = 0; i < diffusionMs.length; i++)
      diffusers.push(new AllPassDelay(<i32>ceil(diffusionMs[i] * framesPerMs), 0.62));
    this.samples = new Channel(setup.maxFrames);
    this.preDelay = new CrossfadeDelay(<i32>(MAX_PRE_DELAY_MS * framesPerMs), setup.maxFrames, <i32>(framesPerMs * 30));
    this.lowCut = new Biquad(setup.sampleRate);
    this.diffusers = diffusers;
  }

  reset(): void {
    this.preDelay.reset();
    this.lowCut.reset();
    for (let i = 0; i < this.diffusers.length; i++) this.diffusers[i].reset();
  }

  process(input: Channel): void {
    const samples = this.samples;
    this.preDelay.process(input, samples);
    this.lowCut.process(samples, samples);
    for (let i = 0; i < this.diffusers.length; i++) this.diffusers[i].process(samples, samples);
  }
}

export default class Reverb extends Plugin {
  decay: FloatParam = new FloatParam({
    id: "decay",
    name: "Decay",
    unit: "s",
    min: 0.3,
    max: 20,
    initial: 2,
    scale: ParamScale.Logarithmic,
    smoothingMs: 50,
  });
  size: FloatParam = new FloatParam({
    id: "size",
    name: "Size",
    unit: "%",
    min: 0,
    max: 100,
    initial: 60,
    decimals: 0,
  });
  preDelay: FloatParam = new FloatParam({
    id: "pre_delay",
    name: "Pre-Delay",
    unit: "ms",
    min: 0,
    max: MAX_PRE_DELAY_MS,
    initial: 10,
    scale: ParamScale.Skewed,
    center: 40,
  });
  damping: FloatParam = new FloatParam({
    id: "damping",
    name: "Damping",
    unit: "Hz",
    min: 2000,
    max: 16000,
    initial: 7000,
    scale: ParamScale.Logarithmic,
    smoothingMs: 50,
  });
  trebleDecay: FloatParam = new FloatParam({
    id: "treble_decay",
    name: "Treble Decay",
    unit: "%",
    min: 10,
    max: 100,
    initial: 40,
    decimals: 0,
    smoothingMs: 50,
  });
  lowCut: FloatParam = new FloatParam({
    id: "low_cut",
    name: "Low Cut",
    unit: "Hz",
    min: 20,
    max: 800,
    initial: 60,
    scale: ParamScale.Logarithmic,
    smoothingMs: 50,
  });
  modulation: FloatParam = new FloatParam({
    id: "modulation",
    name: "Modulation",
    unit: "%",
    min: 0,
    max: 100,
    initial: 25,
    decimals: 0,
    smoothingMs: 200,
  });
  width: FloatParam = new FloatParam({
    id: "width",
    name: "Width",
    unit: "%",
    min: 0,
    max: 100,
    initial: 100,
    decimals: 0,
    smoothingMs: 20,
  });
  mix: FloatParam = new FloatParam({
    id: "mix",
    name: "Mix",
    unit: "%",
    min: 0,
    max: 100,
    initial: 25,
    decimals: 0,
    smoothingMs: 20,
  });

  private inlets: Inlet[] = [];
  private network!: FeedbackDelayNetwork;
  private amounts!: Channel;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo(), new BusLayout(1, 2), BusLayout.mono()];
  }

  prepare(setup: Setup): void {
    this.inlets = [new Inlet(setup, [1.51, 3.37, 5.09, 8.23]), new Inlet(setup, [1.73, 2.99, 5.61, 7.67])];
    this.network = new FeedbackDelayNetwork(setup.sampleRate, LARGEST_MS);
    this.amounts = new Channel(setup.maxFrames);
  }

  reset(): void {
    this.configure();
    for (let side = 0; side < 2; side++) this.inlets[side].reset();
    this.network.reset();
  }

  processAudio(block: AudioBlock): void {
    this.configure();
    const lastInput = block.inputChannels - 1;
    for (let side = 0; side < 2; side++) this.inlets[side].process(block.input(min(side, lastInput)));
    const left = this.inlets[0].samples;
    const right = this.inlets[1].samples;
    this.network.process(left, right, left, right);

    // At no width, each side is half of both.
    const amounts = this.amounts;
    amounts.setOffset(this.width.values, -100);
    amounts.scale(-0.005);
    block.output(0).setMix(left, right, amounts);
    if (block.channels == 2) block.output(1).setMix(right, left, amounts);

    amounts.setScaled(this.mix.values, 0.01);
    for (let c = 0; c < block.channels; c++)
      block.output(c).setMix(block.input(min(c, lastInput)), block.output(c), amounts);
  }

  /** The time to fall by 90 dB, after the pre-delay and the first pass. */
  tailSizeInSeconds(): f32 {
    return 1.5 * this.decay.value + (this.preDelay.value + LARGEST_MS) / 1000;
  }

  private configure(): void {
    const network = this.network;
    network.decaySeconds = this.decay.value;
    network.sizeMs = SMALLEST_MS + ((LARGEST_MS - SMALLEST_MS) * this.size.value) / 100;
    network.dampingHz = this.damping.value;
    network.trebleDecay = this.trebleDecay.value / 100;
    network.modulationMs = this.modulation.value / 100;
    for (let side = 0; side < 2; side++) {
      const inlet = this.inlets[side];
      inlet.preDelay.delayFrames = <i32>((this.preDelay.value * network.sampleRate) / 1000);
      if (this.lowCut.changed) inlet.lowCut.design(FilterType.HighPass, this.lowCut.value);
    }
  }
}
