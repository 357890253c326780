import { type Channels, silence } from "./audio.js";

/** The latest frames of the side chain. A plugin reads them as late as the latency before it in the chain. */
export class SideChain {
  private readonly ring: Channels;
  private written = 0;

  constructor(
    channels: number,
    private readonly capacity: number,
  ) {
    this.ring = silence(channels, capacity);
  }

  /** With no `chunk`, adds silence. */
  add(chunk: Channels | undefined, frames: number): void {
    const start = this.written % this.capacity;
    const first = Math.min(frames, this.capacity - start);
    this.ring.forEach((ring, c) => {
      if (!chunk) return void ring.fill(0, start, start + first).fill(0, 0, frames - first);
      ring.set(chunk[c].subarray(0, first), start);
      ring.set(chunk[c].subarray(first, frames));
    });
    this.written += frames;
  }

  /** Writes the mean of `channels`, for `frames` from `position` on. */
  read(channels: number[], position: number, frames: number, target: Float32Array): void {
    const start = position % this.capacity;
    const first = Math.min(frames, this.capacity - start);
    target.set(this.ring[channels[0]].subarray(start, start + first));
    target.set(this.ring[channels[0]].subarray(0, frames - first), first);
    if (channels.length === 1) return;
    for (const channel of channels.slice(1)) {
      const ring = this.ring[channel];
      for (let i = 0; i < frames; i++) target[i] += ring[i < first ? start + i : i - first];
    }
    for (let i = 0; i < frames; i++) target[i] /= channels.length;
  }
}
