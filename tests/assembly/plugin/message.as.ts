import { MidiMessage } from "../../../assembly/plugin/midi/message";

const message = new MidiMessage();
const bytes = memory.data(4);

export function view(word: i32, size: i32): void {
  store<i32>(bytes, word);
  message.$pointAt(bytes, size);
}

export function kind(): i32 {
  return message.kind;
}

export function channel(): i32 {
  return message.channel;
}

export function first(): i32 {
  return message.note;
}

export function second(): i32 {
  return message.velocity;
}

export function bend(): f32 {
  return message.bend;
}

export function pressure(): i32 {
  return message.pressure;
}
