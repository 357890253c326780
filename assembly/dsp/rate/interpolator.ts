import { Channel } from "../channel";
import { bytesOf, narrowed } from "../lanes";
import { SincTable } from "./sinc-table";


@inline const TABLES_AN_OCTAVE = 6;

/**
 * Plays a recording at any speed with a windowed sinc, which narrows as the speed rises so that nothing aliases. It is
 * flat up to 0.36 of the lower of the two rates, and aliases, images and noise are 85 dB down. It keeps no state, so
 * one serves every voice. Only the constructor allocates.
 */
@final
export class SincInterpolator {
  /** Tables for rising speeds, and the highest speed that each serves. */
  private readonly tables: SincTable[];
  private readonly speeds: f64[];
  /** The samples under the kernel where it hangs over an end of the recording. */
  private readonly edge: Channel;

  /** Speeds above `maxSpeed`, from 1 to 256, play but may alias. Each octave takes 400 KB. */
  constructor(maxSpeed: f64 = 16) {
    assert(maxSpeed >= 1 && maxSpeed <= 256, "maxSpeed must be from 1 to 256");
    const tables: SincTable[] = [];
    const speeds: f64[] = [];
    do {
      const speed = Math.pow(2, <f64>tables.length / TABLES_AN_OCTAVE);
      tables.push(new SincTable(speed, 64, 256, 90));
      // A hair more, so that rounding does not send a whole tone to the next table.
      speeds.push(speed * 1.0001);
    } while (speeds[speeds.length - 1] < maxSpeed);
    this.tables = tables;
    this.speeds = speeds;
    this.edge = new Channel(tables[tables.length - 1].taps);
  }

  /**
   * Fills `output` from `source`, starting at frame `position` and moving `speed` frames for each, backwards if it is
   * negative. Returns the position to go on from. Outside `source` is silence. At a speed of 1 from a whole position,
   * the samples come out untouched.
   */
  read(source: Channel, position: f64, speed: f64, output: Channel): f64 {
    let index = 0;
    while (index < this.speeds.length - 1 && this.speeds[index] < abs(speed)) index++;
    const table = this.tables[index];
    const taps = table.taps;
    const untouched = speed == 1 && position == floor(position);
    for (let to = output.data, end = to + bytesOf(output.length); to < end; to += 4, position += speed) {
      let sample: f32 = 0;
      if (untouched) {
        if (position >= 0 && position < source.length) sample = narrowed(source[<i32>position]);
      } else if (position > -taps && position < source.length + taps) {
        const whole = floor(position);
        const start = <i32>whole - (taps >> 1) + 1;
        const inside = start >= 0 && start + taps <= source.length;
        const samples = inside ? source.data + bytesOf(start) : this.padded(source, start, taps);
        sample = table.read(samples, position - whole, true);
      }
      store<f32>(to, sample);
    }
    return position;
  }

  private padded(source: Channel, start: i32, taps: i32): usize {
    this.edge.resize(taps).clear();
    const from = max(start, 0);
    const frames = min(start + taps, source.length) - from;
    if (frames > 0) memory.copy(this.edge.data + bytesOf(from - start), source.data + bytesOf(from), bytesOf(frames));
    return this.edge.data;
  }
}
