// Uses of the DSP blocks that are natural, and easy to get wrong in them.
import { Channel, DelayLine, Lfo, LfoShape, Voice, VoiceAllocator } from "../../../assembly/dsp";
import { Spectrum } from "../../../assembly/dsp/spectral";

const view = new Channel();

function aimView(): void {
  const table = new Channel(64);
  table.fill(0.25);
  view.pointAt(table, 8, 8);
}

export function viewAfterCollection(): f32 {
  aimView();
  __collect();
  for (let i = 0; i < 16; i++) new Channel(64).fill(7);
  return view[0];
}

/** Where an impulse comes out, when the channels are longer than the block. */
export function impulseAt(isWhole: bool): i32 {
  const line = new DelayLine(100, 256);
  const input = new Channel(64);
  const delays = new Channel(256);
  const output = new Channel(256);
  input[0] = 1;
  delays.fill(10);
  line.write(input);
  if (isWhole) line.readWhole(10, output);
  else line.read(delays, output);
  assert(output.length == 64);
  for (let i = 0; i < 64; i++) if (output[i] == 1) return i;
  return -1;
}

/** The random value at a position, reached by a leap or by running there at 8 frames a cycle. */
export function randomAt(cycles: f64, leaps: bool): f32 {
  const lfo = new Lfo(8, 5);
  lfo.shape = LfoShape.Random;
  if (leaps) lfo.reset(cycles);
  else lfo.render(new Channel(<i32>(cycles * 8)));
  return lfo.next();
}

export function lookUp(shape: LfoShape, cycles: f64): f32 {
  return Lfo.valueAt(shape, cycles);
}

export function magnitudeInPlace(intoReal: bool): f32 {
  const spectrum = new Spectrum(7);
  const target = intoReal ? spectrum.real : spectrum.imaginary;
  spectrum.real.fill(3);
  spectrum.imaginary.fill(4);
  spectrum.magnitudes(target);
  return target[0] + target[6];
}

class HoldingVoice extends Voice {
  hold: i32 = 0;
  stamp: i64 = 0;
  isOn: bool = false;
  isSounding(): bool {
    return this.isOn;
  }
  start(_note: i32, _velocity: i32): void {
    this.hold = 480;
    this.isOn = true;
  }
  slide(_note: i32): void {}
  release(): void {
    this.isOn = false;
  }
  stop(): void {}
}

export function noteSticks(): bool {
  const voices = new VoiceAllocator<HoldingVoice>([new HoldingVoice()]);
  voices.noteOn(60, 100);
  voices.noteOff(60);
  return voices.voices[0].isOn;
}
