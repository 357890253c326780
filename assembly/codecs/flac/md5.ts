import { ByteQueue } from "../byte-queue";

/** The MD5 digest of RFC 1321, with which a FLAC file vouches for its samples. */
@final
export class Md5 {
  private state: StaticArray<u32> = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
  private sines: StaticArray<u32> = new StaticArray<u32>(64);
  private pending: ByteQueue = new ByteQueue();
  private bytes: i64 = 0;

  constructor() {
    for (let i = 0; i < 64; i++) this.sines[i] = <u32>(abs(Math.sin(i + 1)) * 4294967296.0);
  }

  add(from: usize, bytes: i32): void {
    memory.copy(this.pending.reserve(bytes), from, bytes);
    this.pending.length += bytes;
    this.bytes += bytes;
    this.digestBlocks();
  }

  /** Ends the message, and returns the digest as little-endian words. */
  finish(): StaticArray<u32> {
    const pending = this.pending;
    pending.addLittleEndian(0x80, 1);
    while ((pending.length & 63) != 56) pending.addLittleEndian(0, 1);
    pending.addLittleEndian(this.bytes << 3, 8);
    this.digestBlocks();
    return this.state;
  }

  private digestBlocks(): void {
    const whole = this.pending.length & ~63;
    for (let at = 0; at < whole; at += 64) this.digestBlock(this.pending.data + at);
    this.pending.drop(whole);
  }

  private digestBlock(block: usize): void {
    const state = this.state;
    const sines = changetype<usize>(this.sines);
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0; i < 16; i += 4) {
      a = b + rotl(a + term(block, i, sines, i) + (d ^ (b & (c ^ d))), 7);
      d = a + rotl(d + term(block, i + 1, sines, i + 1) + (c ^ (a & (b ^ c))), 12);
      c = d + rotl(c + term(block, i + 2, sines, i + 2) + (b ^ (d & (a ^ b))), 17);
      b = c + rotl(b + term(block, i + 3, sines, i + 3) + (a ^ (c & (d ^ a))), 22);
    }
    for (let i = 16; i < 32; i += 4) {
      a = b + rotl(a + term(block, 5 * i + 1, sines, i) + (c ^ (d & (b ^ c))), 5);
      d = a + rotl(d + term(block, 5 * i + 6, sines, i + 1) + (b ^ (c & (a ^ b))), 9);
      c = d + rotl(c + term(block, 5 * i + 11, sines, i + 2) + (a ^ (b & (d ^ a))), 14);
      b = c + rotl(b + term(block, 5 * i + 16, sines, i + 3) + (d ^ (a & (c ^ d))), 20);
    }
    for (let i = 32; i < 48; i += 4) {
      a = b + rotl(a + term(block, 3 * i + 5, sines, i) + (d ^ c ^ b), 4);
      d = a + rotl(d + term(block, 3 * i + 8, sines, i + 1) + (c ^ b ^ a), 11);
      c = d + rotl(c + term(block, 3 * i + 11, sines, i + 2) + (b ^ a ^ d), 16);
      b = c + rotl(b + term(block, 3 * i + 14, sines, i + 3) + (a ^ d ^ c), 23);
    }
    for (let i = 48; i < 64; i += 4) {
      a = b + rotl(a + term(block, 7 * i, sines, i) + (c ^ (b | ~d)), 6);
      d = a + rotl(d + term(block, 7 * i + 7, sines, i + 1) + (b ^ (a | ~c)), 10);
      c = d + rotl(c + term(block, 7 * i + 14, sines, i + 2) + (a ^ (d | ~b)), 15);
      b = c + rotl(b + term(block, 7 * i + 21, sines, i + 3) + (d ^ (c | ~a)), 21);
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  }
}

/** A word of the block plus the constant of `step`. */
@inline
function term(block: usize, word: i32, sines: usize, step: i32): u32 {
  return load<u32>(block + ((word & 15) << 2)) + load<u32>(sines + (step << 2));
}
