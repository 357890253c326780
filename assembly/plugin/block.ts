import { Channel } from "../dsp/channel";
import { Setup } from "./setup";

function views(count: i32): StaticArray<Channel> {
  const made = new StaticArray<Channel>(count);
  for (let i = 0; i < count; i++) made[i] = new Channel();
  return made;
}

/** The audio of one call of `processAudio`. Inputs and outputs never share memory, and inputs may be overwritten. */
@final
export class AudioBlock {
  /** @internal */
  $frames: i32 = 0;
  /** The number of outputs. */
  readonly channels: i32;
  readonly inputChannels: i32;
  readonly sideChainChannels: i32;
  /** @internal The inputs, the side chain, then the outputs. */
  readonly $all: StaticArray<Channel>;

  /** @internal */
  constructor(setup: Setup) {
    this.channels = setup.outputChannels;
    this.inputChannels = setup.inputChannels;
    this.sideChainChannels = setup.sideChainChannels;
    this.$all = views(setup.inputChannels + setup.sideChainChannels + setup.outputChannels);
  }

  /** From 1 to `maxFramesInProcess`. */
  @inline get frames(): i32 {
    return this.$frames;
  }


  @inline
  input(channel: i32): Channel {
    assert(<u32>channel < <u32>this.inputChannels, "the layout has no such input channel");
    return unchecked(this.$all[channel]);
  }


  @inline
  sideChain(channel: i32): Channel {
    assert(<u32>channel < <u32>this.sideChainChannels, "the layout has no such side-chain channel");
    return unchecked(this.$all[this.inputChannels + channel]);
  }


  @inline
  output(channel: i32): Channel {
    assert(<u32>channel < <u32>this.channels, "the layout has no such output channel");
    return unchecked(this.$all[this.inputChannels + this.sideChainChannels + channel]);
  }
}
