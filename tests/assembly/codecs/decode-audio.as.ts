import { DecodedAudio, decodeAudio } from "../../../assembly/codecs";

let file = new Uint8Array(0);
let audio = new DecodedAudio();

export function reserve(bytes: i32): usize {
  audio = new DecodedAudio();
  file = new Uint8Array(bytes);
  __collect();
  return file.dataStart;
}

/** Returns the channel count. */
export function decode(): i32 {
  audio = decodeAudio(file);
  return audio.channels.length;
}

export function frames(): i32 {
  return audio.frames;
}

export function sampleRate(): f32 {
  return audio.sampleRate;
}

export function channel(index: i32): usize {
  return audio.channels[index].data;
}

export function error(): usize {
  return changetype<usize>(audio.error);
}

export function warning(): usize {
  return changetype<usize>(audio.warning);
}
