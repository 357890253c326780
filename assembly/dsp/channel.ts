import * as formulas from "./formulas";

/**
 * A run of f32 samples: either a buffer of its own or a view of other memory.
 *
 * An operation that writes a channel takes its frame count from its first source and sets `length` to match, so a
 * scratch channel made once for the largest block serves every block. A source may be the target itself. Only the
 * constructor allocates.
 */
@final
export class Channel {
  private $data: usize = 0;
  private $length: i32 = 0;
  private $capacity: i32 = 0;
  private storage: StaticArray<f32> | null = null;

  /** A silent buffer of `frames`. With none, an empty view to `pointAt` something. */
  constructor(frames: i32 = 0) {
    if (frames != 0) this.storage = new StaticArray<f32>(frames);
    this.$pointAtMemory(changetype<usize>(this.storage), frames);
  }

  /** The address of the first sample, for vector kernels and C. It has no particular alignment. */
  @inline get data(): usize {
    return this.$data;
  }

  /** The frames in use. Change it with `resize`. */
  @inline get length(): i32 {
    return this.$length;
  }

  /** The most frames that `resize` accepts. */
  @inline get capacity(): i32 {
    return this.$capacity;
  }


  @inline
  @operator("[]")
  get(frame: i32): f32 {
    assert(<u32>frame < <u32>this.$length, "frame is outside the channel");
    return this.getUnchecked(frame);
  }


  @inline
  @operator("[]=")
  set(frame: i32, sample: f32): void {
    assert(<u32>frame < <u32>this.$length, "frame is outside the channel");
    this.setUnchecked(frame, sample);
  }


  @inline
  @operator("{}")
  private getUnchecked(frame: i32): f32 {
    return load<f32>(this.$data + ((<usize>frame) << 2));
  }


  @inline
  @operator("{}=")
  private setUnchecked(frame: i32, sample: f32): void {
    store<f32>(this.$data + ((<usize>frame) << 2), sample);
  }

  /** Sets `length`, up to `capacity`, and keeps the samples. */
  @inline
  resize(frames: i32): Channel {
    assert(<u32>frames <= <u32>this.$capacity, "the channel is too short; size it for setup.maxFrames");
    this.$length = frames;
    return this;
  }

  /** Makes this a view of `frames` of `source` from `start`. They may lie anywhere within its capacity. The view keeps them alive. */
  @inline
  pointAt(source: Channel, start: i32, frames: i32): Channel {
    assert(<u64>(<u32>start) + <u32>frames <= <u64>source.$capacity, "the view is outside its source");
    this.storage = source.storage;
    return this.$pointAtMemory(source.$data + ((<usize>start) << 2), frames);
  }

  /** @internal Makes this a view of raw memory, which the caller keeps alive. For kernels. */
  @inline
  $pointAtMemory(data: usize, frames: i32): Channel {
    this.$data = data;
    this.$length = frames;
    this.$capacity = frames;
    return this;
  }

  /** this = 0 */
  @inline
  clear(): void {
    memory.fill(this.$data, 0, (<usize>this.$length) << 2);
  }

  /** this = value */
  fill(value: f32): void {
    combine<formulas.Constant>(this, this, this, this, value);
  }

  /** this = source */
  @inline
  copyFrom(source: Channel): void {
    memory.copy(this.resize(source.$length).$data, source.$data, (<usize>source.$length) << 2);
  }

  /** this = a·b */
  setProduct(a: Channel, b: Channel): void {
    combine<formulas.Product>(this, a, b, a, 0);
  }

  /** this = a + b */
  setSum(a: Channel, b: Channel): void {
    combine<formulas.Sum>(this, a, b, a, 0);
  }

  /** this = a − b */
  setDifference(a: Channel, b: Channel): void {
    combine<formulas.Difference>(this, a, b, a, 0);
  }

  /** this = source·factor */
  setScaled(source: Channel, factor: f32): void {
    combine<formulas.Scaled>(this, source, source, source, factor);
  }

  /** this = a·(1 − amount) + b·amount, which is exactly a at 0 and b at 1. */
  setMix(a: Channel, b: Channel, amount: Channel): void {
    combine<formulas.Mix>(this, a, b, amount, 0);
  }

  /** this = source + offset */
  setOffset(source: Channel, offset: f32): void {
    combine<formulas.Offset>(this, source, source, source, offset);
  }

  /** this = the larger of |a| and |b| */
  setLargerMagnitude(a: Channel, b: Channel): void {
    combine<formulas.LargerMagnitude>(this, a, b, a, 0);
  }

  /** this = base^exponent. `Math4` states the error and range of this and the following. */
  setPow(base: Channel, exponent: f32): void {
    combine<formulas.Pow>(this, base, base, base, exponent);
  }

  /** this = e^source */
  setExp(source: Channel): void {
    combine<formulas.Exp>(this, source, source, source, 0);
  }

  /** this = 2^source */
  setExp2(source: Channel): void {
    combine<formulas.Exp2>(this, source, source, source, 0);
  }

  /** this = ln source */
  setLog(source: Channel): void {
    combine<formulas.Log>(this, source, source, source, 0);
  }

  /** this = log₂ source */
  setLog2(source: Channel): void {
    combine<formulas.Log2>(this, source, source, source, 0);
  }

  /** this = tanh source */
  setTanh(source: Channel): void {
    combine<formulas.Tanh>(this, source, source, source, 0);
  }

  /** this = sin source */
  setSin(source: Channel): void {
    combine<formulas.Sin>(this, source, source, source, 0);
  }

  /** this = the gains of levels in dB */
  setDbToGain(source: Channel): void {
    combine<formulas.DbToGain>(this, source, source, source, 0);
  }

  /** this = the levels in dB of gains or samples */
  setGainToDb(source: Channel): void {
    combine<formulas.GainToDb>(this, source, source, source, 0);
  }

  /** this = the frequencies of MIDI notes */
  setNoteToHz(source: Channel): void {
    combine<formulas.NoteToHz>(this, source, source, source, 0);
  }

  /** this = the MIDI notes of frequencies */
  setHzToNote(source: Channel): void {
    combine<formulas.HzToNote>(this, source, source, source, 0);
  }

  /** this += source */
  add(source: Channel): void {
    this.setSum(source, this);
  }

  /** this += source·factor */
  addScaled(source: Channel, factor: f32): void {
    combine<formulas.ScaledSum>(this, source, this, source, factor);
  }

  /** this += a·b */
  addProduct(a: Channel, b: Channel): void {
    combine<formulas.ProductSum>(this, a, b, this, 0);
  }

  /** this ·= factors, over its own length */
  multiply(factors: Channel): void {
    this.setProduct(this, factors);
  }

  /** this ·= factor */
  scale(factor: f32): void {
    this.setScaled(this, factor);
  }

  /** The largest magnitude, or 0 for an empty channel. */
  peak(): f32 {
    let at = this.$data;
    const end = at + ((<usize>this.$length) << 2);
    let even = f32x4.splat(0);
    let odd = even;
    for (; at + 32 <= end; at += 32) {
      even = f32x4.pmax(even, f32x4.abs(v128.load(at)));
      odd = f32x4.pmax(odd, f32x4.abs(v128.load(at, 16)));
    }
    for (; at < end; at += 4) even = f32x4.pmax(even, f32x4.abs(v128.load32_zero(at)));
    even = f32x4.pmax(even, odd);
    even = f32x4.pmax(even, v128.shuffle<f32>(even, even, 2, 3, 0, 1));
    return f32x4.extract_lane(f32x4.pmax(even, v128.shuffle<f32>(even, even, 1, 0, 3, 2)), 0);
  }
}

/** target = Formula(a, b, c, constant), over the frames of `a`. */
@inline
function combine<Formula>(target: Channel, a: Channel, b: Channel, c: Channel, constant: f32): void {
  const frames = a.length;
  assert(b.length >= frames && c.length >= frames, "the channels differ in length");
  const formula = changetype<Formula>(0);
  const k = f32x4.splat(constant);
  let to = target.resize(frames).data;
  let x = a.data;
  let y = b.data;
  let z = c.data;
  const end = to + ((<usize>frames) << 2);
  for (; to + 64 <= end; to += 64, x += 64, y += 64, z += 64) {
    v128.store(to, formula.of(v128.load(x), v128.load(y), v128.load(z), k));
    v128.store(to, formula.of(v128.load(x, 16), v128.load(y, 16), v128.load(z, 16), k), 16);
    v128.store(to, formula.of(v128.load(x, 32), v128.load(y, 32), v128.load(z, 32), k), 32);
    v128.store(to, formula.of(v128.load(x, 48), v128.load(y, 48), v128.load(z, 48), k), 48);
  }
  for (; to + 16 <= end; to += 16, x += 16, y += 16, z += 16) {
    v128.store(to, formula.of(v128.load(x), v128.load(y), v128.load(z), k));
  }
  for (; to < end; to += 4, x += 4, y += 4, z += 4) {
    v128.store32_lane(to, formula.of(v128.load32_splat(x), v128.load32_splat(y), v128.load32_splat(z), k), 0);
  }
}
