import { Transport, TransportUpdate } from "../../../assembly/plugin/transport";

const transport = new Transport();
const fields = memory.data(56, 8);

export function address(): usize {
  return fields;
}

export function update(): void {
  transport.$update(changetype<TransportUpdate>(fields));
}

export function advance(frames: i32): void {
  transport.$advance(frames);
}

export function framesUntil(beats: f64): f64 {
  return <f64>transport.framesUntil(beats);
}

export function read(): void {
  store<f64>(fields, f64(transport.playing));
  store<f64>(fields, transport.tempo, 8);
  store<f64>(fields, <f64>transport.frame, 16);
  store<f64>(fields, <f64>transport.bar, 24);
  store<f64>(fields, transport.beatInBar, 32);
  store<f64>(fields, transport.beatsPerBar, 40);
  store<f64>(fields, <f64>transport.beatUnit, 48);
}

export function jumped(): bool {
  return transport.jumped;
}
