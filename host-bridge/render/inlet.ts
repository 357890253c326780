import { type Channels, checkChannels, checkRange, frameCount, MAX_SAMPLE_RATE, section } from "./audio.js";
import type { AudioStream } from "./files/decoder.js";
import type { AudioSource } from "./options.js";

/** Hands out a source's audio in pieces of any length. */
export class Inlet {
  isEnded = false;
  private chunk: Channels = [];
  private offset = 0;

  private constructor(
    private readonly name: string,
    private chunks: AsyncIterator<Channels>,
    public channelCount: number | undefined,
    /** What the source expects, where it knows. */
    public frames: number | undefined,
    readonly sampleRate?: number,
    private readonly closeSource?: () => Promise<void>,
    private takeReady?: AudioStream["takeReady"],
  ) {}

  /** Messages call it `name`. Nothing is read until `refill`. */
  static from(source: AudioSource | undefined, name: string): Inlet {
    if (source && Symbol.asyncIterator in Object(source)) {
      const stream = source as Extract<AudioSource, AsyncIterable<Channels>>;
      return new Inlet(
        name,
        stream[Symbol.asyncIterator](),
        stream.channelCount,
        stream.frames,
        stream.sampleRate,
        stream.close?.bind(stream),
        (stream as Partial<AudioStream>).takeReady,
      );
    }
    const whole =
      source && "channels" in Object(source) ? (source as Extract<AudioSource, { channels: unknown }>) : undefined;
    const channels = (whole?.channels ?? source ?? []) as Channels;
    checkChannels(channels, name);
    const once = async function* (): AsyncGenerator<Channels> {
      yield channels;
    };
    return new Inlet(name, once(), channels.length, frameCount(channels), whole?.sampleRate);
  }

  /** The frames that `take` can give before the next `refill`. */
  get available(): number {
    return frameCount(this.chunk) - this.offset;
  }

  get needsRefill(): boolean {
    return this.available === 0 && !this.isEnded;
  }

  /** Has the audio converted to `sampleRate`, if the source states another. Comes before the first `refill`. */
  async convertTo(sampleRate: number): Promise<void> {
    const from = this.sampleRate;
    if (from === undefined || from === sampleRate) return;
    checkRange(from, `The sample rate of ${this.name}`, 1, MAX_SAMPLE_RATE);
    const { resample, resampledFrames } = await import("./resample.js");
    this.chunks = resample(this.chunks, this.name, from, sampleRate);
    this.takeReady = undefined;
    this.frames &&= resampledFrames(this.frames, from, sampleRate);
  }

  /** Waits until there is audio to take, or the source has ended. */
  async refill(): Promise<void> {
    while (this.needsRefill) {
      const next = await this.chunks.next();
      this.isEnded = next.done ?? false;
      this.chunk = next.done ? [] : next.value;
      this.offset = 0;
      if (next.done) return;
      checkChannels(this.chunk, this.name, this.channelCount);
      this.channelCount = this.chunk.length;
    }
  }

  /** Refills if that needs no waiting, and says whether there is audio to take or the source has ended. */
  refillNow(): boolean {
    // The old chunk goes even if no new one comes, since asking may have moved the source's memory.
    if (this.needsRefill) [this.chunk, this.offset] = [this.takeReady?.() ?? [], 0];
    return !this.needsRefill;
  }

  /** Gives nothing once the source has ended. */
  take(frames: number): Channels | undefined {
    return this.isEnded ? undefined : section(this.chunk, this.offset, (this.offset += frames));
  }

  /** Ignores the rest of the source. */
  end(): void {
    this.isEnded = true;
    this.chunk = [];
    this.offset = 0;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
    await this.closeSource?.();
  }
}
