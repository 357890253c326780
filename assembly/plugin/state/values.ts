import { Property, ValueType } from "./property";
import { TextProperty } from "./text";

/** A property of four bytes. */
abstract class WordProperty extends Property {
  /** @internal */
  $fault(type: ValueType, data: usize, size: i32): string | null {
    if (type == this.$type && size != 4) return "has the wrong size";
    const fault = super.$fault(type, data, size);
    return fault ? fault : this.$isLegal(load<i32>(data)) ? null : "is out of range";
  }

  /** @internal */
  protected abstract $isLegal(word: i32): bool;

  /** @internal */
  protected $write(word: i32): void {
    if (this.$size == 4 && word == load<i32>(this.$data)) return;
    store<i32>(this.$data, word);
    this.$size = 4;
    this.$touch();
  }
}

class IntPropertyOptions {
  id: string = "";
  name: string = "";
  min: i32 = i32.MIN_VALUE;
  max: i32 = i32.MAX_VALUE;
  initial: i32 = 0;
}

/** A saved whole number. The audio thread may read and set it. */
export class IntProperty extends WordProperty {
  readonly min: i32;
  readonly max: i32;

  constructor(options: IntPropertyOptions) {
    super(ValueType.Int, options.id, options.name, 4);
    this.min = options.min;
    this.max = options.max;
    this.$write(options.initial);
  }


  @inline get value(): i32 {
    return load<i32>(this.$data);
  }

  set value(value: i32) {
    this.$write(min(max(value, this.min), this.max));
  }

  /** @internal */
  protected $isLegal(word: i32): bool {
    return word >= this.min && word <= this.max;
  }
}

class FloatPropertyOptions {
  id: string = "";
  name: string = "";
  min: f32 = -f32.MAX_VALUE;
  max: f32 = f32.MAX_VALUE;
  initial: f32 = 0;
}

/** A saved number. The audio thread may read and set it; NaN is ignored. */
export class FloatProperty extends WordProperty {
  readonly min: f32;
  readonly max: f32;

  constructor(options: FloatPropertyOptions) {
    super(ValueType.Float, options.id, options.name, 4);
    this.min = options.min;
    this.max = options.max;
    this.$write(reinterpret<i32>(options.initial));
  }


  @inline get value(): f32 {
    return load<f32>(this.$data);
  }

  set value(value: f32) {
    if (!isNaN(value)) this.$write(reinterpret<i32>(min(max(value, this.min), this.max)));
  }

  /** @internal */
  protected $isLegal(word: i32): bool {
    const value = reinterpret<f32>(word);
    return value >= this.min && value <= this.max;
  }
}

class BoolPropertyOptions {
  id: string = "";
  name: string = "";
  initial: bool = false;
}

/** A saved switch. The audio thread may read and set it. */
export class BoolProperty extends WordProperty {
  constructor(options: BoolPropertyOptions) {
    super(ValueType.Bool, options.id, options.name, 4);
    this.$write(i32(options.initial));
  }


  @inline get value(): bool {
    return load<i32>(this.$data) != 0;
  }

  set value(value: bool) {
    this.$write(i32(value));
  }

  /** @internal */
  protected $isLegal(_word: i32): bool {
    return true;
  }
}

class StringPropertyOptions {
  id: string = "";
  name: string = "";
  initial: string = "";
  /** The most bytes of UTF-8. */
  maxBytes: i32 = 1024;
}

/** Saved text. `value` allocates, so the audio thread reads `length` and `byte` instead. */
export class StringProperty extends TextProperty {
  constructor(options: StringPropertyOptions) {
    super(ValueType.String, options.id, options.name, options.maxBytes);
    assert(
      String.UTF8.byteLength(options.initial) <= options.maxBytes,
      "a string's initial value exceeds its maxBytes",
    );
    this.$writeText(options.initial);
  }

  get value(): string {
    return this.$readText();
  }

  /** Text beyond `maxBytes` is cut. */
  set value(text: string) {
    this.$writeText(text);
  }

  /** The number of UTF-8 bytes. */
  @inline get length(): i32 {
    return this.$size;
  }

  /** A byte of the UTF-8, or 0 past its end. */
  @inline byte(index: i32): i32 {
    return <u32>index < <u32>this.$size ? load<u8>(this.$data + index) : 0;
  }
}

class BytesPropertyOptions {
  id: string = "";
  name: string = "";
  maxBytes: i32 = 4096;
}

/** Saved bytes, none at first. The audio thread may read and set them. */
export class BytesProperty extends Property {
  constructor(options: BytesPropertyOptions) {
    super(ValueType.Bytes, options.id, options.name, options.maxBytes);
  }


  @inline get length(): i32 {
    return this.$size;
  }

  /** Up to `maxBytes`. New bytes are 0. */
  set length(size: i32) {
    assert(<u32>size <= <u32>this.maxBytes, "the length exceeds the property's maxBytes");
    if (size == this.$size) return;
    if (size > this.$size) memory.fill(this.$data + this.$size, 0, size - this.$size);
    this.$size = size;
    this.$touch();
  }

  /** The little-endian number of type `T` at a byte offset, or 0 past the end. */
  read<T>(offset: i32): T {
    return offset >= 0 && offset <= this.$size - <i32>sizeof<T>() ? load<T>(this.$data + offset) : <T>0;
  }

  /** Writes a little-endian number at a byte offset, and grows `length` to cover it. */
  write<T>(offset: i32, value: T): void {
    if (isReference<T>()) ERROR("a BytesProperty holds numbers, not objects");
    assert(<u32>offset < <u32>this.maxBytes, "the offset exceeds the property's maxBytes");
    this.length = max(this.$size, offset + <i32>sizeof<T>());
    if (load<T>(this.$data + offset) == value) return;
    store<T>(this.$data + offset, value);
    this.$touch();
  }
}
