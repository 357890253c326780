import { Channel } from "../../../assembly/dsp/channel";

const channels: Channel[] = [new Channel(128), new Channel(128), new Channel(128), new Channel(128)];

export function address(index: i32): usize {
  return channels[index].data;
}

export function operate(operation: i32, frames: i32, k: f32): f32 {
  for (let i = 0; i < 4; i++) channels[i].resize(frames);
  const target = channels[0];
  const a = channels[1];
  const b = channels[2];
  if (operation == 0) target.fill(k);
  if (operation == 1) target.copyFrom(a);
  if (operation == 2) target.setProduct(a, b);
  if (operation == 3) target.setSum(a, b);
  if (operation == 4) target.setDifference(a, b);
  if (operation == 5) target.setScaled(a, k);
  if (operation == 6) target.setMix(a, b, channels[3]);
  if (operation == 7) target.add(a);
  if (operation == 8) target.addScaled(a, k);
  if (operation == 9) target.addProduct(a, b);
  if (operation == 10) target.multiply(a);
  if (operation == 11) target.scale(k);
  if (operation == 12) target.clear();
  if (operation == 13) target.setOffset(a, k);
  if (operation == 14) target.setLargerMagnitude(a, b);
  return target.peak();
}

export function read(frame: i32): f32 {
  return channels[0].resize(8)[frame];
}
