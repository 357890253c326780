/** Writes big-endian bit fields. The caller provides the room. */
@final
export class BitWriter {
  /** Where the next whole byte goes. */
  at: usize = 0;
  private held: u64 = 0;
  private heldBits: u32 = 0;

  /** The low `bits` of `value`, up to 32. */
  @inline
  write(value: u32, bits: u32): void {
    this.held = (this.held << bits) | ((<u64>value) & (((<u64>1) << bits) - 1));
    this.heldBits += bits;
    if (this.heldBits >= 32) {
      this.heldBits -= 32;
      store<u32>(this.at, bswap<u32>(<u32>(this.held >> this.heldBits)));
      this.at += 4;
    }
  }

  /** A Rice code: the quotient in unary, then `parameter` bits. */
  @inline
  writeRice(value: u32, parameter: u32): void {
    let bits = (value >> parameter) + 1 + parameter;
    while (bits > 32) {
      const zeros = min<u32>(32, bits - 32);
      this.write(0, zeros);
      bits -= zeros;
    }
    const stop = (<u32>1) << parameter;
    this.write(stop | (value & (stop - 1)), bits);
  }

  /** Pads with zeros to a whole byte, and stores all that is held. */
  flush(): void {
    this.write(0, -this.heldBits & 7);
    for (; this.heldBits > 0; this.heldBits -= 8) store<u8>(this.at++, <u8>(this.held >> (this.heldBits - 8)));
  }
}
