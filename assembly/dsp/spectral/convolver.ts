import { Channel } from "../channel";
import { bytesOf, flushed, loadUpTo, narrowed, plus, storeUpTo } from "../lanes";
import { Fir, FIR_STRIDE } from "../rate/fir";
import { Ring } from "../delays/ring";
import { Segment, TICK } from "./segment";


@inline const LARGEST_PARTITION = 4096;

/**
 * Convolution with a long impulse response, without latency and with an even load.
 *
 * The first 64 taps are summed directly. The rest are cut into partitions of 64, 512 and 4096 frames, each size
 * starting late enough for its work to be shared out over the time that one partition lasts. Only the constructor
 * allocates.
 */
@final
export class Convolver {
  /** The longest response. A convolver holds 16 bytes a frame. */
  @lazy static readonly MAX_FRAMES: i32 = 1 << 23;

  private readonly input: Ring;
  private readonly head: Fir;
  private readonly segments: Segment[];
  private readonly headOutput: Channel = new Channel(TICK);
  /** What the segments contribute to the present tick. */
  private readonly tail: Channel = new Channel(TICK);
  private sinceTick: i32 = 0;

  /** Takes a copy of `response`. An empty one gives silence. */
  constructor(response: Channel) {
    const frames = response.length;
    assert(frames <= Convolver.MAX_FRAMES, "an impulse response may have at most 8388608 frames");
    const head = new Fir(TICK, false);
    for (let i = 0; i < min(frames, TICK); i++) head.add(narrowed(response[i]), bytesOf(TICK - 1 - i));
    const segments: Segment[] = [];
    for (let size = TICK; size <= LARGEST_PARTITION && Segment.startOf(size) < frames; size *= 8) {
      const end = size == LARGEST_PARTITION ? frames : min(frames, Segment.startOf(8 * size));
      segments.push(new Segment(size, response, end));
    }
    this.input = new Ring(2 * LARGEST_PARTITION, 2 * TICK + FIR_STRIDE);
    this.head = head;
    this.segments = segments;
  }

  /** Forgets the input so far. */
  reset(): void {
    this.input.reset();
    this.tail.clear();
    this.sinceTick = 0;
    for (let i = 0; i < this.segments.length; i++) this.segments[i].reset();
  }

  /** output[n] = Σ response[k]·input[n − k], for a block of any length. `output` may be `input`. */
  process(input: Channel, output: Channel): void {
    const frames = output.resize(input.length).length;
    for (let done = 0; done < frames;) {
      const run = min(frames - done, TICK - this.sinceTick);
      this.input.write(input.data + bytesOf(done), run);
      const head = this.headOutput.data;
      this.head.run(head, run, this.input.addressOf(run + TICK - 1));
      const tail = this.tail.data + bytesOf(this.sinceTick);
      const to = output.data + bytesOf(done);
      for (let i: usize = 0, bytes = bytesOf(run); i < bytes; i += 16) {
        storeUpTo(to + i, bytes - i, flushed(plus(v128.load(head + i), loadUpTo(tail + i, bytes - i))));
      }
      done += run;
      this.sinceTick += run;
      if (this.sinceTick == TICK) this.tick();
    }
  }

  private tick(): void {
    this.sinceTick = 0;
    this.tail.clear();
    for (let i = 0; i < this.segments.length; i++) this.tail.add(this.segments[i].tick(this.input));
  }
}
