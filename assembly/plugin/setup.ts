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
  format: HostFormat = HostFormat.Npm;
  /** The host program's name, such as "ardour-7.3.0", or "" if it is unknown. */
  name: string = "";
  /** Whether the host renders faster than real time. A DAW turns this on and off around an export. */
  offline: bool = false;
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
