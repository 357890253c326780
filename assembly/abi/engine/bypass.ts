import { Channel } from "../../dsp/channel";
import { AudioBlock } from "../../plugin/block";
import { Setup } from "../../plugin/setup";
import { blend, Fade } from "./fade";

/** Fades between the plugin's output and its input, delayed by the plugin's latency. The plugin keeps running. */
export class Bypass {
  private wanted: bool = false;
  private readonly fade: Fade;
  /** One ring an input. */
  private readonly history: Channel;
  private readonly ringFrames: i32;
  private writePosition: i32 = 0;
  private readonly dry: Channel;

  constructor(
    setup: Setup,
    private readonly maxLatency: i32,
  ) {
    this.fade = new Fade(setup.sampleRate, setup.maxFrames);
    this.ringFrames = maxLatency + setup.maxFrames;
    this.history = new Channel(setup.inputChannels * (maxLatency + setup.maxFrames));
    this.dry = new Channel(setup.maxFrames);
  }


  @inline get isHeard(): bool {
    return this.wanted || this.fade.position > 0;
  }


  @inline set(bypassed: bool, atOnce: bool): void {
    this.wanted = bypassed;
    if (atOnce) this.fade.position = bypassed ? this.fade.length : 0;
  }

  /** Keeps the inputs, before the plugin can overwrite them. */
  @inline remember(block: AudioBlock): void {
    if (this.maxLatency > 0 || this.isHeard) this.record(block);
  }

  private record(block: AudioBlock): void {
    const first = min(block.frames, this.ringFrames - this.writePosition);
    for (let c = 0; c < block.inputChannels; c++) {
      const input = block.input(c).data;
      memory.copy(this.address(c, this.writePosition), input, first << 2);
      memory.copy(this.address(c, 0), input + (first << 2), (block.frames - first) << 2);
    }
    this.writePosition = (this.writePosition + block.frames) % this.ringFrames;
  }

  /** Mixes the remembered inputs into the outputs. The last input also serves any further outputs. */
  apply(block: AudioBlock, latency: i32): void {
    const frames = block.frames;
    const amounts = this.fade.advance(frames, this.wanted);
    const start = (this.writePosition - frames - latency + this.ringFrames) % this.ringFrames;
    const first = min(frames, this.ringFrames - start);
    const dry = this.dry.resize(frames);
    for (let c = 0; c < block.channels; c++) {
      if (c < block.inputChannels) {
        memory.copy(dry.data, this.address(c, start), first << 2);
        memory.copy(dry.data + (first << 2), this.address(c, 0), (frames - first) << 2);
      }
      blend(block.output(c), dry, amounts);
    }
  }


  @inline private address(channel: i32, frame: i32): usize {
    return this.history.data + ((<usize>(channel * this.ringFrames + frame)) << 2);
  }
}
