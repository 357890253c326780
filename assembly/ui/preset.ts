import { registry } from "../plugin/registry";
import { ValueType } from "../plugin/state/property";

/** A factory preset: a value for each parameter, and the bytes of each property. It leaves files as they are. */
export class FactoryPreset {
  readonly properties: StaticArray<u8>[] = [];

  /** The properties start as the mirror's. An output parameter's value is NaN, which means "as it is". */
  constructor(
    readonly name: string,
    readonly values: f32[],
  ) {
    for (let i = 0; i < registry.properties.length - 1; i++) {
      const property = registry.properties[i];
      const bytes = new StaticArray<u8>(property.$size);
      memory.copy(changetype<usize>(bytes), property.$data, property.$size);
      this.properties.push(bytes);
    }
  }

  /** Whether the mirror has all its values. */
  get holds(): bool {
    for (let i = 0; i < this.values.length; i++) {
      if (registry.params[i].constrain(this.values[i]) != registry.params[i].target) return false;
    }
    for (let i = 0; i < this.properties.length; i++) {
      const property = registry.properties[i];
      const bytes = this.properties[i];
      if (property.$type == ValueType.Path) continue;
      if (property.$size != bytes.length || memory.compare(property.$data, changetype<usize>(bytes), bytes.length))
        return false;
    }
    return true;
  }

  assignProperties(): void {
    for (let i = 0; i < this.properties.length; i++) {
      if (registry.properties[i].$type == ValueType.Path) continue;
      registry.properties[i].$assign(changetype<usize>(this.properties[i]), this.properties[i].length);
    }
  }
}
