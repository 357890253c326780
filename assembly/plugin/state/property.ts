import { EventKind, EventQueue, EventRecord } from "../events";
import { registry } from "../registry";

export enum ValueType {
  /** A host's type that has no counterpart here. */
  Foreign = 0,
  Int = 1,
  Float = 2,
  Bool = 3,
  String = 4,
  Bytes = 5,
  Path = 6,
}

/** A `Property` event's payload starts with the type and a failure flag, 16 bits each. */
export const PROPERTY_PREFIX_BYTES: i32 = 4;

/** A value that is saved with the project but is no parameter: hosts do not automate it, and the plugin may set it. */
export abstract class Property {
  /** @internal */
  $changed: bool = true;
  /** @internal */
  readonly $index: i32 = registry.properties.length;
  /** @internal The value's length in bytes. */
  $size: i32 = 0;
  /** @internal Whether the value changed since the last block. */
  $moved: bool = true;
  /** @internal Whether the other side (the host, or for an editor the DSP) has yet to hear of the value. */
  $unreported: bool = false;
  /** @internal Whether the file that the value names could not be loaded. */
  $loadFailed: bool = false;
  private readonly $storage: ArrayBuffer;

  /** @internal */
  constructor(
    /** @internal */
    readonly $type: ValueType,
    /** The stable name in projects, presets and scripts: letters, digits and underscores. */
    readonly id: string,
    readonly name: string,
    /** The most bytes that a value can have. */
    readonly maxBytes: i32,
  ) {
    this.$storage = new ArrayBuffer(max(maxBytes, 4));
    registry.assertOpen();
    registry.properties.push(this);
  }

  /** True in the first block after a reset and in the first after the value changed. */
  @inline get changed(): bool {
    return this.$changed;
  }

  /** @internal */
  @inline get $data(): usize {
    return changetype<usize>(this.$storage);
  }

  /** @internal Why a value from outside will not do, or null. */
  $fault(type: ValueType, _data: usize, size: i32): string | null {
    if (type != this.$type) return "has the wrong type";
    return size > this.maxBytes ? "is too long" : null;
  }

  /** @internal Takes a value that has no fault. */
  $assign(data: usize, size: i32): void {
    if (size == this.$size && memory.compare(data, this.$data, size) == 0) return;
    memory.copy(this.$data, data, size);
    this.$size = size;
    this.$touch();
  }

  /** @internal Takes the value of a `Property` event, and says whether it was legal. */
  $receive(event: EventRecord): bool {
    const data = event.payload + PROPERTY_PREFIX_BYTES;
    const size = event.size - PROPERTY_PREFIX_BYTES;
    if (size < 0 || this.$fault(load<u16>(event.payload), data, size)) return false;
    this.$assign(data, size);
    return true;
  }

  /** @internal Appends a `Property` event with the value, if there is room. */
  $report(queue: EventQueue, frame: i32): void {
    const payload = queue.append(EventKind.Property, this.$index, frame, PROPERTY_PREFIX_BYTES + this.$size);
    if (!payload) return;
    store<u16>(payload, this.$type);
    store<u16>(payload, this.$loadFailed, 2);
    memory.copy(payload + PROPERTY_PREFIX_BYTES, this.$data, this.$size);
    this.$unreported = false;
  }

  /** @internal */
  protected $touch(): void {
    this.$moved = this.$unreported = true;
    registry.stateChanged = registry.unsettled = true;
  }
}
