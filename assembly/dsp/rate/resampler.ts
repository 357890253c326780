import { Channel } from "../channel";
import { bytesOf } from "../lanes";
import { copyFlushed, History } from "./history";
import { SincTable } from "./sinc-table";

/** The input is taken this many frames at a time. */
@inline const CHUNK = 1024;

/**
 * Converts a stream from one sample rate to another with a windowed sinc. It is flat within 0.001 dB up to 0.45 of the
 * lower rate, and aliases, images and noise are 95 dB down. Only the constructor allocates.
 */
@final
export class Resampler {
  /** Output frame k is the input at k·fromRate/toRate, and comes out once this many more input frames are in. */
  readonly latency: i32;
  private readonly table: SincTable;
  private readonly input: History;
  /** The next output's position, as the newest frame that it needs and a fraction in units of 1/toRate. */
  private newest: i32;
  private remainder: f64 = 0;

  /** Whether two rates are positive and at most 256 times apart. */
  static accepts(fromRate: f64, toRate: f64): bool {
    return fromRate > 0 && isFinite(fromRate + toRate) && fromRate <= 256 * toRate && toRate <= 256 * fromRate;
  }

  constructor(
    private readonly fromRate: f64,
    private readonly toRate: f64,
  ) {
    assert(Resampler.accepts(fromRate, toRate), "sample rates must be positive and at most 256 times apart");
    const table = new SincTable(max(1, fromRate / toRate), 128, 512, 100);
    this.table = table;
    this.input = new History(table.taps, CHUNK);
    this.latency = this.newest = table.taps / 2;
  }

  reset(): void {
    this.input.reset();
    this.newest = this.latency;
    this.remainder = 0;
  }

  /** The most frames that `process` makes of `frames`. */
  maxOutputFrames(frames: i32): i32 {
    return <i32>ceil((frames * this.toRate) / this.fromRate) + 1;
  }

  /** Takes a block of any length, and sets the length of `output`, a channel of its own, to the frames it made. */
  process(input: Channel, output: Channel): void {
    assert(output.capacity >= this.maxOutputFrames(input.length), "size the output with maxOutputFrames");
    const table = this.table;
    const toRate = this.toRate;
    const stride = <i32>(this.fromRate / toRate);
    const strideRemainder = this.fromRate - stride * toRate;
    const oldest = this.input.data - bytesOf(table.taps - 1);
    let newest = this.newest;
    let remainder = this.remainder;
    let made = 0;
    for (let done = 0; done < input.length; done += CHUNK) {
      const frames = min(CHUNK, input.length - done);
      copyFlushed(this.input.data, input.data + bytesOf(done), frames);
      while (newest < frames) {
        store<f32>(output.data + bytesOf(made++), table.read(oldest + bytesOf(newest), remainder / toRate, false));
        remainder += strideRemainder;
        const carries = remainder >= toRate;
        newest += stride + <i32>carries;
        if (carries) remainder -= toRate;
      }
      newest -= frames;
      this.input.advance(frames);
    }
    this.newest = newest;
    this.remainder = remainder;
    output.resize(made);
  }
}

/** A whole recording at another rate, without delay, or `source` itself if the rates are equal. Allocates. */
export function resample(source: Channel, fromRate: f64, toRate: f64): Channel {
  if (fromRate == toRate) return source;
  const resampler = new Resampler(fromRate, toRate);
  const frames = ceil((source.length * toRate) / fromRate);
  assert(frames <= 134217728, "a resampled recording may have at most 134217728 frames");
  const silence = new Channel(resampler.latency + 1);
  const target = new Channel(resampler.maxOutputFrames(source.length) + resampler.maxOutputFrames(silence.length));
  resampler.process(source, target);
  resampler.process(silence, new Channel().pointAt(target, target.length, target.capacity - target.length));
  return target.resize(<i32>frames);
}
