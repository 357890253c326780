import { AudioBlock, Channel, DelayLine, FloatParam, ParamScale, Plugin, Setup } from "plugwright/assembly";

/** The tail lasts until the echoes are this far down: 80 dB. */
const INAUDIBLE: f32 = 1e-4;

export default class Delay extends Plugin {
  // A change of time glides, and bends the pitch as tape does.
  time: FloatParam = new FloatParam({
    id: "time",
    name: "Time",
    unit: "ms",
    min: 1,
    max: 2000,
    initial: 350,
    scale: ParamScale.Logarithmic,
    smoothingMs: 150,
  });
  feedback: FloatParam = new FloatParam({
    id: "feedback",
    name: "Feedback",
    unit: "%",
    min: 0,
    max: 95,
    initial: 35,
    smoothingMs: 20,
  });
  mix: FloatParam = new FloatParam({
    id: "mix",
    name: "Mix",
    unit: "%",
    min: 0,
    max: 100,
    initial: 30,
    smoothingMs: 20,
  });

  private lines: DelayLine[] = [];
  private framesPerMs: f32 = 0;
  private delays: Channel = new Channel();
  private feedbacks: Channel = new Channel();
  private mixes: Channel = new Channel();

  prepare(setup: Setup): void {
    this.framesPerMs = setup.sampleRate / 1000;
    const longest = <i32>ceil(this.time.max * this.framesPerMs);
    for (let c = 0; c < setup.outputChannels; c++) this.lines.push(new DelayLine(longest, setup.maxFrames));
    this.delays = new Channel(setup.maxFrames);
    this.feedbacks = new Channel(setup.maxFrames);
    this.mixes = new Channel(setup.maxFrames);
  }

  reset(): void {
    for (let c = 0; c < this.lines.length; c++) this.lines[c].reset();
  }

  processAudio(block: AudioBlock): void {
    this.delays.setScaled(this.time.values, this.framesPerMs);
    this.feedbacks.setScaled(this.feedback.values, 0.01);
    this.mixes.setScaled(this.mix.values, 0.01);
    for (let c = 0; c < block.channels; c++) {
      const output = block.output(c);
      this.lines[c].echo(block.input(c), this.delays, this.feedbacks, output);
      output.setMix(block.input(c), output, this.mixes);
    }
  }

  tailSizeInSeconds(): f32 {
    const repeats = ceil(Mathf.log(INAUDIBLE) / Mathf.log(this.feedback.value / 100));
    return (this.time.value / 1000) * (1 + repeats);
  }
}
