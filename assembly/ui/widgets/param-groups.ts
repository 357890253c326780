import { BoolParam, Param } from "../../plugin";

/** Parameters that belong on one panel. Their names start with `title`, if it is not empty. */
export class ParamGroup {
  readonly params: Param[] = [];

  constructor(readonly title: string) {}

  /** A parameter's name without the title. */
  captionOf(param: Param): string {
    if (param.name == this.title && param instanceof BoolParam) return "Active";
    if (this.title == "" || param.name == this.title) return param.name;
    const rest = param.name.substring(this.title.length + 1);
    return rest.substring(0, 1).toUpperCase() + rest.substring(1);
  }
}

/** The whole words that both names start with. */
function sharedWords(a: string, b: string): string {
  a += " ";
  b += " ";
  let end = 0;
  for (let i = 0; i < min(a.length, b.length) && a.charCodeAt(i) == b.charCodeAt(i); i++) {
    if (a.charCodeAt(i) == 32) end = i;
  }
  return a.substring(0, end);
}

/** Neighbours whose names start alike, such as "Band 1 Gain" and "Band 1 Q", make a group. The order is kept. */
export function groupParams(params: Param[]): ParamGroup[] {
  // links[i] is what parameter i shares with the one before it.
  const links = [""];
  for (let i = 1; i < params.length; i++) links.push(sharedWords(params[i - 1].name, params[i].name));
  links.push("");
  links.push("");
  const groups: ParamGroup[] = [];
  for (let i = 0; i < params.length; i++) {
    const title = groups.length > 0 ? groups[groups.length - 1].title : "";
    // "Low Gain" follows "Low Freq", but "Low Mid Freq" goes with "Low Mid Gain".
    const follows =
      title != "" && (params[i].name + " ").startsWith(title + " ") && links[i + 1].length <= links[i].length;
    if (!follows) {
      const next = links[i + 2].length > links[i + 1].length ? "" : links[i + 1];
      if (next != "" || title != "" || groups.length == 0) groups.push(new ParamGroup(next));
    }
    groups[groups.length - 1].params.push(params[i]);
  }
  return groups;
}
