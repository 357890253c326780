import { Biquad, Channel, FilterType, Noise } from "plugwright/assembly";

export const ROOM_RATE: f32 = 48000;

/** The time in which the bass falls by 60 dB. The treble takes less than half as long. */
const DECAY_SECONDS: f32 = 1.8;

/** One side of a room's response: echoes that thicken into noise, and darken as they die. */
export function synthesizeRoom(seed: i32): Channel {
  const response = new Channel(<i32>(1.25 * DECAY_SECONDS * ROOM_RATE));
  const noise = new Noise(seed);
  const bass = new Biquad(ROOM_RATE).design(FilterType.LowPass, 2000, 0.5);
  const bassFall = Math.pow(0.001, 1 / (DECAY_SECONDS * ROOM_RATE));
  const trebleFall = Math.pow(bassFall, 2.2);
  let bassLevel = 0.03;
  let trebleLevel = 0.015;
  for (let frame = <i32>(0.005 * ROOM_RATE); frame < response.length; frame++) {
    // Echoes grow in number with the square of time, and share the same energy.
    const age = <f32>frame / (0.12 * ROOM_RATE);
    const density = min<f32>(age * age + 0.02, 1);
    const echo: f32 = abs(noise.next()) <= density ? noise.next() / sqrt(density) : 0;
    const low = bass.next(echo);
    response[frame] = <f32>(low * bassLevel + (echo - low) * trebleLevel);
    bassLevel *= bassFall;
    trebleLevel *= trebleFall;
  }
  return response;
}
