import { EnumParam } from "./discrete";

class NoteLengthParamOptions {
  id: string = "";
  name: string = "";
  /**
   * Fractions of a whole note, each perhaps with "." for dotted or "T" for a triplet: "1/8.", "1/16T", "2/1". By
   * default, 16 lengths from "4/1" to "1/32". Later versions of a plugin may only add at the end.
   */
  labels: string[] = [];
  /** One of the labels. */
  initial: string = "1/4";
}

/** Projects store an index into these, so they never change. */
const USUAL_LABELS = "4/1 2/1 1/1 1/2. 1/2 1/2T 1/4. 1/4 1/4T 1/8. 1/8 1/8T 1/16. 1/16 1/16T 1/32";

function labelsOf(options: NoteLengthParamOptions): string[] {
  return options.labels.length > 0 ? options.labels : USUAL_LABELS.split(" ");
}

function quarterNotesOf(label: string): f64 {
  const parts = label.split("/");
  const upper = I32.parseInt(parts[0], 10);
  const lower = parts.length == 2 ? I32.parseInt(parts[1], 10) : 0;
  const plain = `${upper}/${lower}`;
  const isValid = upper > 0 && lower > 0 && (label == plain || label == plain + "." || label == plain + "T");
  assert(isValid, `"${label}" is no note length. Write it like "1/8", "1/8." or "1/8T"`);
  const quarterNotes = (<f64>upper * 4) / <f64>lower;
  return label.endsWith(".") ? quarterNotes * 1.5 : label.endsWith("T") ? (quarterNotes * 2) / 3 : quarterNotes;
}

/** A choice among note lengths, for what follows the tempo. */
export class NoteLengthParam extends EnumParam {
  private readonly $lengths: f64[] = [];

  constructor(options: NoteLengthParamOptions) {
    super({
      id: options.id,
      name: options.name,
      labels: labelsOf(options),
      initial: labelsOf(options).indexOf(options.initial),
    });
    assert(this.initial >= 0, `the initial "${options.initial}" is not among the labels of "${options.id}"`);
    for (let i = 0; i < this.labels.length; i++) this.$lengths.push(quarterNotesOf(this.labels[i]));
  }

  /** The chosen length: 1 for "1/4". */
  get quarterNotes(): f64 {
    return this.$lengths[this.value];
  }
}
