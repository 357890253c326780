/** The channel count of a layout that takes as many as it is given. */
const ANY_CHANNELS: i32 = -1;

/** A legal combination of channel counts, each from 0 to 64. */
export class BusLayout {
  constructor(
    readonly inputs: i32,
    readonly outputs: i32,
    readonly sideChain: i32 = 0,
  ) {}

  /** One channel in, one out. */
  static mono(): BusLayout {
    return new BusLayout(1, 1);
  }

  /** Two channels in, two out. */
  static stereo(): BusLayout {
    return new BusLayout(2, 2);
  }

  /** Any number of channels in, and as many out. LV2 hosts see 2, 1, 4, 6 and 8. */
  static any(): BusLayout {
    return new BusLayout(ANY_CHANNELS, ANY_CHANNELS);
  }

  /** No audio in. */
  static instrument(outputs: i32 = 2): BusLayout {
    return new BusLayout(0, outputs);
  }

  /** No audio at all. */
  static midiOnly(): BusLayout {
    return new BusLayout(0, 0);
  }

  /** The same with a side-chain input, which is silent while the host leaves it unconnected. */
  withSideChain(channels: i32): BusLayout {
    return new BusLayout(this.inputs, this.outputs, channels);
  }
}
