import { Voice, VoiceAllocator } from "../../../assembly/dsp";

/** Keeps what it was told. A released voice sounds until `fade` is called. */
class Probe extends Voice {
  /** Silent, held or released. */
  state: i32 = 0;
  starts: i32 = 0;
  pitch: i32 = -1;
  velocity: i32 = 0;

  isSounding(): bool {
    return this.state != 0;
  }
  start(note: i32, velocity: i32): void {
    this.state = 1;
    this.starts++;
    this.pitch = note;
    this.velocity = velocity;
  }
  slide(note: i32): void {
    this.pitch = note;
  }
  release(): void {
    this.state = 2;
  }
  stop(): void {
    this.state = 0;
  }
}

let allocator = new VoiceAllocator<Probe>([new Probe()]);

export function make(mode: i32): void {
  allocator = new VoiceAllocator<Probe>([new Probe(), new Probe(), new Probe()]);
  setMode(mode);
}

export function setMode(mode: i32): void {
  allocator.mode = mode;
}

export function on(note: i32, velocity: i32): void {
  allocator.noteOn(note, velocity);
}

export function off(note: i32): void {
  allocator.noteOff(note);
}

export function controller(number: i32, value: i32): void {
  allocator.controller(number, value);
}

export function fade(voice: i32): void {
  allocator.voices[voice].state = 0;
}

export function read(voice: i32, field: i32): i32 {
  const it = allocator.voices[voice];
  return [it.state, it.pitch, it.starts, it.velocity][field];
}
