/** The bits that one load is sure to give. */
const PEEK_BITS: u32 = 57;
/** Zeros after the last byte, so that a load may start anywhere up to the limit. */
const PADDING: i32 = 16;

/**
 * Reads big-endian bit fields. WebAssembly has no byte swap, so this reads a reversed copy of the bytes from its top
 * down, where a plain load is big-endian. Past the end it gives zeros and `isOverrun`.
 */
@final
export class BitReader {
  /** The bits read so far. */
  position: u32 = 0;
  private limit: u32 = 0;
  private reversed: StaticArray<u8> = new StaticArray<u8>(0);
  /** The address whose load gives the first eight bytes. */
  private top: usize = 0;

  open(from: usize, bytes: i32): void {
    if (this.reversed.length < bytes + PADDING) this.reversed = new StaticArray<u8>(2 * bytes + PADDING);
    const end = from + bytes;
    let to = changetype<usize>(this.reversed) + PADDING + bytes;
    this.top = to - 8;
    for (; from + 16 <= end; from += 16) {
      const forward = v128.load(from);
      to -= 16;
      v128.store(to, i8x16.shuffle(forward, forward, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    }
    for (; from < end; from++) store<u8>(--to, load<u8>(from));
    this.position = 0;
    this.limit = bytes << 3;
  }


  @inline get isOverrun(): bool {
    return this.position > this.limit;
  }

  /** An unsigned field of up to 32 bits. */
  unsigned(bits: u32): u32 {
    return bits == 0 ? 0 : <u32>(this.take(bits) >> (64 - bits));
  }

  /** A two's complement field of up to 33 bits. */
  signed(bits: u32): i64 {
    return bits == 0 ? 0 : (<i64>this.take(bits)) >> (64 - bits);
  }

  /** Counts the zeros before the next one. */
  unary(): u32 {
    const start = this.position;
    while (!this.isOverrun) {
      const zeros = min(<u32>clz(peek(this.top, this.position)), PEEK_BITS);
      this.position += zeros;
      if (zeros < PEEK_BITS) break;
    }
    return this.position++ - start;
  }

  /** Fills the i64 from `to` up to `end` with Rice codes: a unary quotient, then `parameter` bits. */
  readRice(to: usize, end: usize, parameter: u32): void {
    const top = this.top;
    const limit = this.limit;
    const tail = <u64>parameter + 1;
    while (to < end && !this.isOverrun) {
      // Two codes nearly always fit one load, which halves the chain of loads that wait for each other.
      let position = this.position;
      for (; to + 16 <= end && position <= limit; to += 16) {
        const first = peek(top, position);
        const firstZeros = clz(first);
        const second = first << (firstZeros + tail);
        const secondZeros = clz(second);
        const used = firstZeros + secondZeros + 2 * tail;
        if (used > PEEK_BITS) break;
        store<i64>(to, riceValue(first, firstZeros, parameter));
        store<i64>(to, riceValue(second, secondZeros, parameter), 8);
        position += <u32>used;
      }
      this.position = position;
      if (to == end) return;
      const quotient = <u64>this.unary();
      store<i64>(to, unfold((quotient << parameter) | this.unsigned(parameter)));
      to += 8;
    }
  }


  @inline
  private take(bits: u32): u64 {
    if (this.isOverrun) return 0;
    const word = peek(this.top, this.position);
    this.position += bits;
    return word;
  }
}


@inline
function peek(top: usize, position: u32): u64 {
  return load<u64>(top - (position >> 3)) << (position & 7);
}

/** The code at the top of `word`. Its stop bit is read with the remainder, and so counts as one of the quotient. */
@inline
function riceValue(word: u64, zeros: u64, parameter: u64): i64 {
  return unfold(((zeros - 1) << parameter) + ((word << zeros) >> (63 - parameter)));
}

/** 0, 1, 2, 3… stand for 0, −1, 1, −2… */
@inline
function unfold(folded: u64): i64 {
  return (<i64>(folded >> 1)) ^ -(<i64>(folded & 1));
}
