// Sample-rate conversion of one stream, for host-bridge/render.
import { Channel } from "../../dsp/channel";
import { Resampler } from "../../dsp/rate/resampler";

const resamplers: Resampler[] = [];
const inputs: Channel[] = [];
const outputs: Channel[] = [];

export function accepts(fromRate: f64, toRate: f64): bool {
  return Resampler.accepts(fromRate, toRate);
}

/** Gets ready for up to `frames` a call. Returns how many frames of silence bring out the end of the stream. */
export function prepare(channels: i32, fromRate: f64, toRate: f64, frames: i32): i32 {
  for (let c = 0; c < channels; c++) {
    resamplers.push(new Resampler(fromRate, toRate));
    inputs.push(new Channel(frames));
    outputs.push(new Channel(resamplers[c].maxOutputFrames(frames)));
  }
  return channels > 0 ? resamplers[0].latency : 0;
}

export function inputAddress(channel: i32): usize {
  return inputs[channel].data;
}

export function outputAddress(channel: i32): usize {
  return outputs[channel].data;
}

/** Returns the frames that it made. */
export function process(frames: i32): i32 {
  for (let c = 0; c < resamplers.length; c++) resamplers[c].process(inputs[c].resize(frames), outputs[c]);
  return outputs[0].length;
}
