import { Property, ValueType } from "./property";

/** Whether bytes are UTF-8 with no NUL, which is what LV2 and Turtle can carry. */
function isText(data: usize, size: i32): bool {
  for (let i = 0; i < size;) {
    const lead = <i32>load<u8>(data + i++);
    if (lead == 0) return false;
    if (lead < 0x80) continue;
    const trailing = clz(~(lead << 24)) - 1;
    if (trailing < 1 || trailing > 3 || i + trailing > size) return false;
    let point = lead & (0x3f >> trailing);
    for (let n = 0; n < trailing; n++) {
      const next = <i32>load<u8>(data + i++);
      if ((next & 0xc0) != 0x80) return false;
      point = (point << 6) | (next & 0x3f);
    }
    const smallest = trailing == 1 ? 0x80 : trailing == 2 ? 0x800 : 0x10000;
    if (point < smallest || point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) return false;
  }
  return true;
}

/** A property whose value is UTF-8. */
export abstract class TextProperty extends Property {
  /** @internal */
  $fault(type: ValueType, data: usize, size: i32): string | null {
    const fault = super.$fault(type, data, size);
    return fault ? fault : isText(data, size) ? null : "is not UTF-8 text";
  }

  /** @internal */
  protected $readText(): string {
    return String.UTF8.decodeUnsafe(this.$data, this.$size);
  }

  /** @internal Cuts the text at a NUL, and at the last whole character that fits. */
  protected $writeText(text: string): void {
    const bytes = Uint8Array.wrap(String.UTF8.encode(text, true, String.UTF8.ErrorMode.REPLACE));
    let size = min(bytes.indexOf(0), max(this.maxBytes, 0));
    while ((bytes[size] & 0xc0) == 0x80) size--;
    this.$assign(bytes.dataStart, size);
  }
}
