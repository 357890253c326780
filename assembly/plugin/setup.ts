/** The kind of host. */
export enum HostFormat {
  /** The npm import, in Node or in a browser bundle. */
  Npm = 0,
  Lv2 = 1,
  /** An AudioWorklet. */
  Web = 2,
}

/** Where a plugin runs. */
export class Host {
  /** @internal */
  $format: HostFormat = HostFormat.Npm;
  /** @internal */
  $name: string = "";
  /** @internal */
  $offline: bool = false;


  @inline get format(): HostFormat {
    return this.$format;
  }

  /** The host program's name, such as "ardour-7.3.0", or "" if it is unknown. */
  @inline get name(): string {
    return this.$name;
  }

  /** Whether the host renders faster than real time. A DAW turns this on and off around an export. */
  @inline get offline(): bool {
    return this.$offline;
  }
}

/** What `prepare` sizes a plugin for. */
export class Setup {
  sampleRate: f32 = 0;
  /** No block is longer. */
  maxFrames: i32 = 0;
  inputChannels: i32 = 0;
  outputChannels: i32 = 0;
  sideChainChannels: i32 = 0;
}
