/** Bytes that are added at the back and dropped from the front. */
@final
export class ByteQueue {
  length: i32 = 0;
  private storage: StaticArray<u8> = new StaticArray<u8>(0);

  /** The address of the first byte, until the next `reserve`. */
  get data(): usize {
    return changetype<usize>(this.storage);
  }

  /** Makes room for `bytes` more and for a vector's overshoot, and returns where they go. Add to `length` after. */
  reserve(bytes: i32): usize {
    const needed = this.length + bytes + 16;
    if (needed > this.storage.length) {
      const larger = new StaticArray<u8>(needed + (needed >> 1));
      memory.copy(changetype<usize>(larger), this.data, this.length);
      this.storage = larger;
    }
    return this.data + this.length;
  }

  drop(bytes: i32): void {
    this.length -= bytes;
    if (bytes > 0) memory.copy(this.data, this.data + bytes, this.length);
  }

  /** Adds the low `width` bytes of `value`, least significant first. */
  addLittleEndian(value: i64, width: i32): void {
    store<i64>(this.reserve(width), value);
    this.length += width;
  }

  addBigEndian(value: i64, width: i32): void {
    this.addLittleEndian(bswap<i64>(value << (64 - 8 * width)), width);
  }

  addText(latin1: string): void {
    for (let i = 0; i < latin1.length; i++) this.addLittleEndian(latin1.charCodeAt(i), 1);
  }
}
