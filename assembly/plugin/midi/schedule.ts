import { MAX_SYSEX_BYTES, MidiMessage } from "./message";

/** How many messages can wait. */
const SCHEDULE_CAPACITY: i32 = 1024;

const ENTRY_BYTES: i32 = 16;


@unmanaged
class Entry {
  time: i64;
  /** A short message's bytes, or where a longer one starts in the pool. */
  word: i32;
  size: u16;
  /** Whether the message passes through a bypassed plugin, instead of coming from it. */
  isThru: bool;
}

/** Messages waiting for their time. The latest comes first, so the next one due is the cheapest to add and remove. */
export class Schedule {
  count: i32 = 0;
  private readonly entries: ArrayBuffer = new ArrayBuffer(SCHEDULE_CAPACITY * ENTRY_BYTES);
  private readonly pool: ArrayBuffer = new ArrayBuffer(MAX_SYSEX_BYTES);
  private pooled: i32 = 0;
  private readonly view: MidiMessage = new MidiMessage();

  timeAt(index: i32): i64 {
    return this.entry(index).time;
  }

  isThruAt(index: i32): bool {
    return this.entry(index).isThru;
  }

  /** Valid until the schedule is next used. */
  messageAt(index: i32): MidiMessage {
    const entry = this.entry(index);
    const inline = changetype<usize>(entry) + offsetof<Entry>("word");
    this.view.$pointAt(entry.size <= 4 ? inline : changetype<usize>(this.pool) + entry.word, entry.size);
    return this.view;
  }

  /** Adds a message after all others of the same time. Returns false if there is no room. */
  insert(time: i64, message: MidiMessage, isThru: bool): bool {
    const size = message.size;
    if (this.count == SCHEDULE_CAPACITY || (size > 4 && size > MAX_SYSEX_BYTES - this.pooled)) return false;
    let index = this.count;
    while (index > 0 && this.timeAt(index - 1) <= time) index--;
    const entry = this.entry(index);
    memory.copy(changetype<usize>(entry) + ENTRY_BYTES, changetype<usize>(entry), (this.count++ - index) * ENTRY_BYTES);
    entry.time = time;
    entry.size = <u16>size;
    entry.isThru = isThru;
    if (size <= 4) {
      memory.copy(changetype<usize>(entry) + offsetof<Entry>("word"), message.$data, size);
    } else {
      entry.word = this.pooled;
      memory.copy(changetype<usize>(this.pool) + this.pooled, message.$data, size);
      this.pooled += size;
    }
    return true;
  }

  remove(index: i32): void {
    const entry = this.entry(index);
    if (entry.size > 4) this.release(entry.word, entry.size);
    memory.copy(changetype<usize>(entry), changetype<usize>(entry) + ENTRY_BYTES, (--this.count - index) * ENTRY_BYTES);
  }

  private release(start: i32, size: i32): void {
    const at = changetype<usize>(this.pool) + start;
    this.pooled -= size;
    memory.copy(at, at + size, this.pooled - start);
    for (let i = 0; i < this.count; i++) {
      const entry = this.entry(i);
      if (entry.size > 4 && entry.word > start) entry.word -= size;
    }
  }


  @inline private entry(index: i32): Entry {
    return changetype<Entry>(changetype<usize>(this.entries) + index * ENTRY_BYTES);
  }
}
