import { ValueType } from "./property";

export class SavedValue {
  constructor(
    public key: string,
    readonly type: ValueType,
    readonly bytes: ArrayBuffer,
  ) {}
}

/** Compares two versions of the form "1.2.3": below 0 if `a` is the older. */
export function compareVersions(a: string, b: string): i32 {
  const left = a.split(".");
  const right = b.split(".");
  for (let i = 0; i < 3; i++) {
    const difference =
      (i < left.length ? i32.parse(left[i], 10) : 0) - (i < right.length ? i32.parse(right[i], 10) : 0);
    if (difference != 0) return difference;
  }
  return 0;
}

/**
 * The properties of a saved project, by id, as `Plugin.migrate` sees them. A getter gives its fallback for a value that
 * is missing or of another type. Values that no property takes are kept, and saved again.
 */
export class SavedState {
  /** @internal */
  $version: string = "";
  /** @internal */
  readonly $values: SavedValue[] = [];

  /** The version of the plugin that saved it. */
  @inline get version(): string {
    return this.$version;
  }

  /** Whether it was saved by a version before this one, such as "1.2.0". */
  isOlderThan(version: string): bool {
    return compareVersions(this.$version, version) < 0;
  }

  has(id: string): bool {
    return this.$indexOf(id) >= 0;
  }

  remove(id: string): void {
    this.$take(id);
  }

  /** Moves a value to another id, if there is one. */
  rename(from: string, to: string): void {
    const value = this.$take(from);
    if (value) this.$put(to, value.type, value.bytes);
  }

  getInt(id: string, fallback: i32 = 0): i32 {
    return this.$getWord(id, ValueType.Int, fallback);
  }

  getFloat(id: string, fallback: f32 = 0): f32 {
    return reinterpret<f32>(this.$getWord(id, ValueType.Float, reinterpret<i32>(fallback)));
  }

  getBool(id: string, fallback: bool = false): bool {
    return this.$getWord(id, ValueType.Bool, i32(fallback)) != 0;
  }

  getString(id: string, fallback: string = ""): string {
    const bytes = this.$find(id, ValueType.String);
    return bytes ? String.UTF8.decode(bytes) : fallback;
  }

  /** Empty if there are none. */
  getBytes(id: string): Uint8Array {
    const bytes = this.$find(id, ValueType.Bytes);
    return bytes ? Uint8Array.wrap(bytes) : new Uint8Array(0);
  }

  setInt(id: string, value: i32): void {
    this.$putWord(id, ValueType.Int, value);
  }

  setFloat(id: string, value: f32): void {
    this.$putWord(id, ValueType.Float, reinterpret<i32>(value));
  }

  setBool(id: string, value: bool): void {
    this.$putWord(id, ValueType.Bool, i32(value));
  }

  setString(id: string, value: string): void {
    this.$put(id, ValueType.String, String.UTF8.encode(value));
  }

  setBytes(id: string, value: Uint8Array): void {
    this.$put(id, ValueType.Bytes, value.slice().buffer);
  }

  /** @internal Removes a value and returns it. */
  $take(id: string): SavedValue | null {
    const index = this.$indexOf(id);
    return index < 0 ? null : this.$values.splice(index, 1)[0];
  }

  /** @internal */
  $put(id: string, type: ValueType, bytes: ArrayBuffer): void {
    this.$take(id);
    this.$values.push(new SavedValue(id, type, bytes));
  }

  private $indexOf(id: string): i32 {
    for (let i = 0; i < this.$values.length; i++) if (this.$values[i].key == id) return i;
    return -1;
  }

  private $find(id: string, type: ValueType): ArrayBuffer | null {
    const index = this.$indexOf(id);
    return index >= 0 && this.$values[index].type == type ? this.$values[index].bytes : null;
  }

  private $getWord(id: string, type: ValueType, fallback: i32): i32 {
    const bytes = this.$find(id, type);
    return bytes && bytes.byteLength == 4 ? load<i32>(changetype<usize>(bytes)) : fallback;
  }

  private $putWord(id: string, type: ValueType, word: i32): void {
    const bytes = new ArrayBuffer(4);
    store<i32>(changetype<usize>(bytes), word);
    this.$put(id, type, bytes);
  }
}
