import { AudioBlock, FloatParam, GainParam, ParamScale, Plugin, Setup } from "plugwright/assembly";

// These are in ladder.c.
declare function ladder_new(): usize;
declare function ladder_reset(ladder: usize): void;
declare function ladder_tune(ladder: usize, cutoff: f32, feedback: f32): void;
declare function ladder_process(ladder: usize, left: usize, right: usize, frames: i32): void;

const MOST_FEEDBACK: f32 = 3.9;

export default class Ladder extends Plugin {
  cutoff: FloatParam = new FloatParam({
    id: "cutoff",
    name: "Cutoff",
    unit: "Hz",
    min: 20,
    max: 20000,
    initial: 2000,
    scale: ParamScale.Logarithmic,
    smoothingMs: 30,
  });
  resonance: FloatParam = new FloatParam({
    id: "resonance",
    name: "Resonance",
    unit: "%",
    max: 100,
    initial: 30,
    smoothingMs: 30,
  });
  drive: GainParam = new GainParam({ id: "drive", name: "Drive", min: -12, max: 24, initial: 0 });
  level: GainParam = new GainParam({ id: "level", name: "Level", min: -24, max: 12, initial: 0 });

  private ladder: usize = 0;
  private sampleRate: f32 = 0;

  prepare(setup: Setup): void {
    this.ladder = ladder_new();
    this.sampleRate = setup.sampleRate;
  }

  reset(): void {
    ladder_reset(this.ladder);
  }

  processAudio(block: AudioBlock): void {
    if (this.cutoff.changed || this.resonance.changed) {
      ladder_tune(this.ladder, this.cutoff.value / this.sampleRate, this.feedback);
    }
    for (let c = 0; c < block.channels; c++) block.output(c).setProduct(block.input(c), this.drive.factors);
    ladder_process(this.ladder, block.output(0).data, block.output(block.channels - 1).data, block.frames);
    for (let c = 0; c < block.channels; c++) block.output(c).multiply(this.level.factors);
  }

  /** The slowest poles lie at 2π·cutoff·(feedback^¼/√2 − 1), and the tail is twenty of their time constants. */
  tailSizeInSeconds(): f32 {
    const damping: f32 = 1 - sqrt(sqrt(this.feedback / 4));
    return 20 / (damping * 2 * Mathf.PI * min(this.cutoff.value, 1000));
  }

  private get feedback(): f32 {
    return (this.resonance.value / 100) * MOST_FEEDBACK;
  }
}
