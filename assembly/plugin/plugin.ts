import { AudioBlock } from "./block";
import { BusLayout } from "./bus";
import { MidiMessage } from "./midi/message";
import { Host, Setup } from "./setup";
import { SavedState } from "./state/saved-state";
import { Transport } from "./transport";

/**
 * The base of every plugin. Declare parameters and properties as fields, and export the class as the default of
 * `plugin.ts`. Methods marked [audio] run on the audio thread, and the build refuses them if they can allocate.
 */
export abstract class Plugin {
  /** Where the plugin runs. Known from `prepare` on. */
  readonly host: Host = new Host();
  /** The host's musical time at the first frame of the current block. In an editor's mirror it stands still. */
  readonly transport: Transport = new Transport();

  /** The channel layouts that the plugin accepts. The first is its own, and the others are variants. */
  busLayouts(): BusLayout[] {
    return [BusLayout.stereo(), BusLayout.mono()];
  }

  /** The longest block that `processAudio` gets, from 1 to 8192. Longer ones are split. */
  maxFramesInProcess(): i32 {
    return 256;
  }

  /**
   * Sizes and allocates. It runs once in the life of an instance, after properties were restored and files were loaded,
   * and before the host gives parameter values. A new rate, layout, state or file makes a new instance.
   */
  prepare(_setup: Setup): void {}

  /** [audio] Forgets all sound. It runs before the first block, with parameters set, and after a block with NaN. */
  reset(): void {}

  /** [audio] Writes the block's outputs, which start silent. A plugin that only handles MIDI may leave this out. */
  processAudio(_block: AudioBlock): void {}

  /** [audio] Takes a message, right before the block that starts at its frame. Overriding it adds a MIDI input. */
  processMidi(_message: MidiMessage): void {}

  /** [audio] How many frames the output lags behind the input. It may change, up to `maxLatencySamples`. */
  latencySamples(): i32 {
    return 0;
  }

  /** The most that `latencySamples` will give. Asked once, after `prepare`; override it if the latency changes. */
  maxLatencySamples(): i32 {
    return this.latencySamples();
  }

  /** [audio] How long sound may go on after the input has ended. It may be `Infinity`. */
  tailSizeInSeconds(): f32 {
    return 0;
  }

  /** Rewrites a state that an older version of this plugin saved, before its values reach the properties. */
  migrate(_state: SavedState): void {}
}
