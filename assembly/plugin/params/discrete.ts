import { Param, ParamKind } from "./param";
import { formatQuantity, parseQuantity } from "./text";

/** A parameter that takes whole numbers only. */
abstract class SteppedParam extends Param {
  get steps(): i32 {
    return <i32>(this.max - this.min) + 1;
  }

  constrain(value: f32): f32 {
    return super.constrain(<f32>floor(<f64>value + 0.5));
  }
}

class IntParamOptions {
  id: string = "";
  name: string = "";
  unit: string = "";
  /** Hosts carry values as f32, so the range must lie within ±16,777,216. */
  min: i32 = 0;
  max: i32 = 1;
  initial: i32 = 0;
}

/** A whole number. */
export class IntParam extends SteppedParam {
  constructor(options: IntParamOptions) {
    const initial = <f32>options.initial;
    super(ParamKind.Int, options.id, options.name, options.unit, <f32>options.min, <f32>options.max, initial, 0);
  }


  @inline get value(): i32 {
    return <i32>this.current;
  }

  toText(value: f32): string {
    return formatQuantity(value, this.unit, 0);
  }

  fromText(text: string): f32 {
    return parseQuantity(text, this.unit);
  }
}

class EnumParamOptions {
  id: string = "";
  name: string = "";
  /** Projects store the index, so later versions may only add labels at the end. */
  labels: string[] = [];
  initial: i32 = 0;
}

/** A choice among labels. */
export class EnumParam extends SteppedParam {
  readonly labels: string[];

  constructor(options: EnumParamOptions) {
    super(ParamKind.Enum, options.id, options.name, "", 0, <f32>(options.labels.length - 1), <f32>options.initial, 0);
    this.labels = options.labels;
  }

  /** The index of the chosen label. */
  @inline get value(): i32 {
    return <i32>this.current;
  }

  toText(value: f32): string {
    return this.labels[<i32>this.constrain(value)];
  }

  /** Takes a label in any case; or an index, unless a label is a number too. */
  fromText(text: string): f32 {
    const exact = this.labels.indexOf(text.trim());
    if (exact >= 0) return <f32>exact;
    const wanted = text.trim().toLowerCase();
    for (let i = 0; i < this.labels.length; i++) if (this.labels[i].toLowerCase() == wanted) return <f32>i;
    for (let i = 0; i < this.labels.length; i++) if (!isNaN(parseQuantity(this.labels[i], ""))) return NaN;
    return parseQuantity(text, "");
  }
}

class BoolParamOptions {
  id: string = "";
  name: string = "";
  initial: bool = false;
}

/** A switch. */
export class BoolParam extends SteppedParam {
  constructor(options: BoolParamOptions) {
    super(ParamKind.Bool, options.id, options.name, "", 0, 1, options.initial ? 1 : 0, 0);
  }


  @inline get value(): bool {
    return this.current != 0;
  }

  /** Anything above 0 is on, as LV2 defines a toggle. */
  constrain(value: f32): f32 {
    return isNaN(value) ? this.target : value > 0 ? 1 : 0;
  }

  fromNormalized(position: f32): f32 {
    return position >= 0.5 ? 1 : 0;
  }

  toText(value: f32): string {
    return value > 0 ? "On" : "Off";
  }

  fromText(text: string): f32 {
    const word = text.trim().toLowerCase();
    if (word == "on" || word == "true" || word == "yes") return 1;
    if (word == "off" || word == "false" || word == "no") return 0;
    return parseQuantity(text, "");
  }
}
