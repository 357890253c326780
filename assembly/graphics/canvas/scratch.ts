/** Vector loops may run this many bytes past what they reserved. */
@inline
const SLACK: i32 = 64;

/** Working memory that only ever grows, so that drawing the same thing again allocates nothing. */
@final
export class Scratch {
  data: usize = 0;
  private capacity: i32 = -1;
  private storage: ArrayBuffer | null = null;

  /** Makes room for `bytes`, keeping what is there, and returns the address. New bytes are zero. */
  @inline
  reserve(bytes: i32): usize {
    if (bytes > this.capacity) this.grow(bytes);
    return this.data;
  }

  private grow(bytes: i32): void {
    const capacity = max(bytes + (bytes >> 1), 1024);
    const storage = new ArrayBuffer(capacity + SLACK);
    memory.copy(changetype<usize>(storage), this.data, max(this.capacity, 0));
    this.storage = storage;
    this.data = changetype<usize>(storage);
    this.capacity = capacity;
  }
}
