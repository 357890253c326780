// The records that hosts, the DSP and editors exchange. docs/abi.md gives each payload.

export enum EventKind {
  Param = 1,
  Midi = 2,
  Transport = 3,
  Property = 4,
  PropertyRequest = 5,
  Feed = 6,
  Watch = 7,
}

/** The index of a `PropertyRequest` for every property. */
export const ALL_PROPERTIES: i32 = 0xffff;

/** The index of a `Watch` event. An open editor repeats `StillOpen` at least once a second. */
export enum Watch {
  Closed = 0,
  Opened = 1,
  StillOpen = 2,
}

export const EVENT_HEADER_BYTES: i32 = 12;

/** A record's header. `size` bytes of payload follow, padded to a multiple of 4. */
@unmanaged
export class EventRecord {
  frame: i32;
  kind: u16;
  index: u16;
  size: i32;


  @inline get payload(): usize {
    return changetype<usize>(this) + EVENT_HEADER_BYTES;
  }


  @inline get totalSize(): i32 {
    return EVENT_HEADER_BYTES + ((this.size + 3) & ~3);
  }
}

/** Records one after another, in a buffer of fixed size. */
export class EventQueue {
  /** The bytes in use. */
  size: i32 = 0;
  private readonly buffer: ArrayBuffer;

  constructor(readonly capacity: i32) {
    this.buffer = new ArrayBuffer(capacity);
  }


  @inline get data(): usize {
    return changetype<usize>(this.buffer);
  }

  /** The record at a byte offset, or null at the end and where a record claims more bytes than there are. */
  at(offset: i32): EventRecord | null {
    const room = this.size - offset - EVENT_HEADER_BYTES;
    const record = changetype<EventRecord>(this.data + offset);
    return room >= 0 && <u32>record.size <= <u32>room ? record : null;
  }

  /** Adds a record and returns the address of its payload, to be filled in; or 0 if there is no room. */
  append(kind: EventKind, index: i32, frame: i32, size: i32): usize {
    if (size > this.capacity - this.size - EVENT_HEADER_BYTES - 3) return 0;
    const record = changetype<EventRecord>(this.data + this.size);
    record.frame = frame;
    record.kind = <u16>kind;
    record.index = <u16>index;
    record.size = size;
    this.size += record.totalSize;
    return record.payload;
  }

  /** Drops the first `bytes`. What stays is overdue, so it moves to frame 0. */
  dropTaken(bytes: i32): void {
    const taken = min(max(bytes, 0), this.size);
    this.size -= taken;
    memory.copy(this.data, this.data + taken, this.size);
    for (let offset = 0, record = this.at(0); record; record = this.at(offset)) {
      record.frame = 0;
      offset += record.totalSize;
    }
  }
}
