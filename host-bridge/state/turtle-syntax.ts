// Writes terms of Turtle, so that users' text stays text.
import { shortestFloat } from "../runtime/info.js";

export const NAMESPACES = {
  atom: "http://lv2plug.in/ns/ext/atom#",
  doap: "http://usefulinc.com/ns/doap#",
  foaf: "http://xmlns.com/foaf/0.1/",
  log: "http://lv2plug.in/ns/ext/log#",
  lv2: "http://lv2plug.in/ns/lv2core#",
  midi: "http://lv2plug.in/ns/ext/midi#",
  opts: "http://lv2plug.in/ns/ext/options#",
  patch: "http://lv2plug.in/ns/ext/patch#",
  pg: "http://lv2plug.in/ns/ext/port-groups#",
  pprops: "http://lv2plug.in/ns/ext/port-props#",
  pset: "http://lv2plug.in/ns/ext/presets#",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  rsz: "http://lv2plug.in/ns/ext/resize-port#",
  state: "http://lv2plug.in/ns/ext/state#",
  time: "http://lv2plug.in/ns/ext/time#",
  ui: "http://lv2plug.in/ns/extensions/ui#",
  units: "http://lv2plug.in/ns/extensions/units#",
  urid: "http://lv2plug.in/ns/ext/urid#",
  work: "http://lv2plug.in/ns/ext/worker#",
  xsd: "http://www.w3.org/2001/XMLSchema#",
} as const;

/** A predicate and its objects, as terms. One whose object is undefined, false or an empty list is left out. */
export type Statement = [string, string | string[] | undefined | false];

/** A quoted string. */
export function literal(text: string): string {
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\uFFFD");
  // JSON's escapes are Turtle's too.
  return JSON.stringify(wellFormed);
}

/** An IRI, with the characters that Turtle forbids in one percent-encoded. */
export function iri(text: string): string {
  // eslint-disable-next-line no-control-regex -- those are what is forbidden
  return `<${text.replace(/[\x00-\x20<>"{}|^`\\]/g, encodeURIComponent)}>`;
}

/** An f32 as a decimal with a point and no exponent. lv2file ignores integers in a preset. */
export function decimal(value: number): string {
  const short = shortestFloat(value);
  return short.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 9 }).replace(/^-?\d+$/, "$&.0");
}

function body(statements: Statement[]): string {
  const lines = statements.flatMap(([predicate, objects]) => {
    const list = [objects || []].flat();
    return list.length > 0 ? [`${predicate} ${list.join(" , ")}`] : [];
  });
  return `\n${lines.join(" ;\n")}`.replaceAll("\n", "\n\t");
}

/** A blank node. */
export function node(statements: Statement[]): string {
  return `[${body(statements)}\n]`;
}

/** Statements about a subject. */
export function resource(subject: string, statements: Statement[]): string {
  return `${subject}${body(statements)} .\n`;
}

/** A whole file, with the prefixes that it uses. */
export function turtleDocument(resources: string[]): string {
  const text = resources.join("\n");
  const used = Object.entries(NAMESPACES).filter(([prefix]) => new RegExp(`[\\s^]${prefix}:\\w`).test(text));
  return `${used.map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .\n`).join("")}\n${text}`;
}
