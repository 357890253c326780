/**
 * What the host and the module share: 32-bit fields at a fixed address. docs/abi.md describes each, and
 * `c-shim/plugin/abi.h` and `host-bridge/runtime/abi.ts` mirror them. Built plugins depend on this order.
 */
@unmanaged
export class Header {
  // Written by the module, and fixed after `prepare`.
  /** Planar buffers of `hostFrames`: the inputs, the side chain, the outputs, and the outputs of a replaced instance. */
  audio: usize;
  controls: usize;
  readings: usize;
  input: usize;
  inputCapacity: i32;
  output: usize;
  outputCapacity: i32;
  state: usize;
  stateCapacity: i32;
  handover: usize;
  handoverCapacity: i32;

  // Written by the host before `process`.
  inputSize: i32;
  outputTaken: i32;
  enabled: f32;
  offline: i32;

  // Written by the module in `process`.
  outputSize: i32;
  stateSize: i32;
  stateRevision: i32;
  latency: i32;
  tailSeconds: f32;
  filesOutdated: i32;
  crossfading: i32;
  watched: i32;
  droppedMidi: i32;
  silencedBlocks: i32;
  maxLatency: i32;
}


@lazy export const header = changetype<Header>(memory.data(offsetof<Header>()));
