import { Plugin } from "../../plugin/plugin";
import { registry } from "../../plugin/registry";
import { FileProperty } from "../../plugin/state/file";
import { ValueType } from "../../plugin/state/property";
import { compareVersions, SavedState, SavedValue } from "../../plugin/state/saved-state";
import { header } from "./header";

const VERSION_KEY = "plugin-version";
const RECORD_HEADER_BYTES: i32 = 12;

/** One entry of a state image. The key and the value follow, together padded to a multiple of 4 bytes. */
@unmanaged
class StateRecord {
  type: i32;
  keySize: i32;
  valueSize: i32;


  @inline get key(): usize {
    return changetype<usize>(this) + RECORD_HEADER_BYTES;
  }


  @inline get value(): usize {
    return this.key + this.keySize;
  }


  @inline get next(): usize {
    return changetype<usize>(this) + recordSize(this.keySize, this.valueSize);
  }
}

function recordSize(keySize: i32, valueSize: i32): i32 {
  return RECORD_HEADER_BYTES + ((keySize + valueSize + 3) & ~3);
}

/** The record at `at`, or null if no whole one lies before `end`. */
function recordAt(at: usize, end: usize): StateRecord | null {
  if (at + RECORD_HEADER_BYTES > end) return null;
  const record = changetype<StateRecord>(at);
  return <u64>(<u32>record.keySize) + <u32>record.valueSize <= <u64>(end - record.key) ? record : null;
}

function writeRecord(at: usize, type: ValueType, key: ArrayBuffer, value: usize, valueSize: i32): usize {
  const record = changetype<StateRecord>(at);
  record.type = type;
  record.keySize = key.byteLength;
  record.valueSize = valueSize;
  memory.copy(record.key, changetype<usize>(key), key.byteLength);
  memory.copy(record.value, value, valueSize);
  memory.fill(record.value + valueSize, 0, record.next - record.value - valueSize);
  return record.next;
}

/** Turns the properties into the flat image that hosts save, and back. */
export class StateKeeper {
  /** Lines for the host's log. */
  readonly log: string[] = [];
  /** The version, and values that no property took. They never change, and start the image. */
  private kept: SavedValue[] = [];
  private keptBytes: i32 = 0;
  private readonly keys: ArrayBuffer[] = [];
  private image: ArrayBuffer | null = null;
  private restored: ArrayBuffer = new ArrayBuffer(0);

  constructor(
    private readonly plugin: Plugin,
    private version: string,
  ) {
    for (let i = 0; i < registry.properties.length; i++) this.keys.push(String.UTF8.encode(registry.properties[i].id));
  }

  /** Sets the properties of a new instance. What is missing or damaged keeps its initial value. */
  restore(image: ArrayBuffer): void {
    this.restored = image;
    const state = new SavedState();
    const end = changetype<usize>(image) + image.byteLength;
    for (let record = recordAt(changetype<usize>(image), end); record; record = recordAt(record!.next, end)) {
      const start = <i32>(record.value - changetype<usize>(image));
      state.$put(
        String.UTF8.decodeUnsafe(record.key, record.keySize),
        record.type,
        image.slice(start, start + record.valueSize),
      );
    }
    this.migrate(state);

    for (let i = 0; i < registry.properties.length; i++) {
      const property = registry.properties[i];
      const saved = state.$take(property.id);
      if (!saved) continue;
      const data = changetype<usize>(saved.bytes);
      const fault = property.$fault(saved.type, data, saved.bytes.byteLength);
      if (fault) this.log.push('The saved value of "' + property.id + '" ' + fault + ", so the default is used.");
      else property.$assign(data, saved.bytes.byteLength);
    }
    this.kept = state.$values.filter((value: SavedValue): bool => value.type != ValueType.Foreign);
  }

  /** Gives a file property its content; or, with null, tells it that the host could not read the file. */
  loadFile(index: i32, content: ArrayBuffer | null): void {
    const file = <FileProperty>registry.properties[index];
    const fault = content ? file.$load(Uint8Array.wrap(content)) : null;
    if (fault) this.log.push("Cannot load " + file.path + ": " + fault);
    file.$loadFailed = !content || fault != null;
    file.$pathChanges = 0;
  }

  /** Sizes the image for the largest values, so that the audio thread can rewrite it. */
  prepare(): void {
    const kept = this.kept.concat([new SavedValue(VERSION_KEY, ValueType.String, String.UTF8.encode(this.version))]);
    let capacity = 0;
    for (let i = 0; i < kept.length; i++)
      capacity += recordSize(String.UTF8.byteLength(kept[i].key), kept[i].bytes.byteLength);
    this.keptBytes = capacity;
    for (let i = 0; i < this.keys.length; i++)
      capacity += recordSize(this.keys[i].byteLength, registry.properties[i].maxBytes);

    let at = changetype<usize>((this.image = new ArrayBuffer(capacity)));
    header.state = at;
    header.stateCapacity = capacity;
    for (let i = 0; i < kept.length; i++) {
      const bytes = kept[i].bytes;
      at = writeRecord(at, kept[i].type, String.UTF8.encode(kept[i].key), changetype<usize>(bytes), bytes.byteLength);
    }
    this.publish();
  }

  /** [audio] Rewrites the image. Empty bytes and paths are left out: that is their default, and Carla refuses them. */
  publish(): void {
    let at = header.state + this.keptBytes;
    let pathChanges = 0;
    for (let i = 0; i < this.keys.length; i++) {
      const property = registry.properties[i];
      const savesEmpty = property.$type == ValueType.String && property != registry.editorSize;
      if (property.$size > 0 || savesEmpty)
        at = writeRecord(at, property.$type, this.keys[i], property.$data, property.$size);
      if (property.$type == ValueType.Path) pathChanges += changetype<FileProperty>(property).$pathChanges;
    }
    header.stateSize = <i32>(at - header.state);
    header.stateRevision++;
    header.filesOutdated = pathChanges;
    registry.stateChanged = false;
  }

  /**
   * [audio] Catches up with the instance whose earlier image this one was restored from, given its latest. What has not
   * changed there is left alone, since `prepare` may have set it here. A value that an image leaves out is empty.
   */
  adopt(image: usize, size: i32): void {
    const earlier = changetype<usize>(this.restored);
    for (let i = 0; i < this.keys.length; i++) {
      const property = registry.properties[i];
      const before = this.find(this.keys[i], earlier, earlier + this.restored.byteLength);
      const record = this.find(this.keys[i], image, image + size);
      const data = record ? record.value : image;
      const valueSize = record ? record.valueSize : 0;
      if (before ? before.valueSize == valueSize && memory.compare(before.value, data, valueSize) == 0 : !record)
        continue;
      if (!property.$fault(property.$type, data, valueSize)) property.$assign(data, valueSize);
    }
  }

  private find(key: ArrayBuffer, start: usize, end: usize): StateRecord | null {
    for (let record = recordAt(start, end); record; record = recordAt(record!.next, end)) {
      if (record.keySize == key.byteLength && memory.compare(record.key, changetype<usize>(key), record.keySize) == 0)
        return record;
    }
    return null;
  }

  private migrate(state: SavedState): void {
    state.$version = state.getString(VERSION_KEY, this.version);
    state.remove(VERSION_KEY);
    const order = compareVersions(state.version, this.version);
    if (order < 0) this.plugin.migrate(state);
    // A newer version's state keeps its number, so that the newer version does not migrate it a second time.
    if (order > 0) this.version = state.version;
  }
}
