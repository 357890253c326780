import { PlugwrightError } from "../../runtime/errors.js";
import { parseJson } from "../../runtime/json.js";
import { decodeText } from "../../runtime/text.js";
import type { Automation, AutomationPoint, AutomationShape } from "../options.js";
import { readTable, type Row } from "./csv.js";

const FORMAT_VERSION = 1;
const MAX_FILE_BYTES = 16 << 20;

type Field = "time" | "frame" | "parameter" | "value" | "shape";

const FIELDS = new Map<string, Field>([
  ["time", "time"],
  ["time (s)", "time"],
  ["seconds", "time"],
  ["frame", "frame"],
  ["parameter", "parameter"],
  ["param", "parameter"],
  ["id", "parameter"],
  ["value", "value"],
  ["shape", "shape"],
  ["curve", "shape"],
  ["ramp", "shape"],
]);

const SHAPES = new Map<string, AutomationShape>([
  ...["", "step", "false", "no", "0"].map((word) => [word, "step"] as const),
  ...["ramp", "linear", "true", "yes", "1"].map((word) => [word, "ramp"] as const),
  ["smooth", "smooth"],
]);

/** One point as a file spells it. */
type Entry = Partial<Record<Field, unknown>> & { origin: string };

const fieldOf = (heading: string): Field | undefined => FIELDS.get(heading.trim().toLowerCase());
const isTiming = (heading: string): boolean => fieldOf(heading) === "time" || fieldOf(heading) === "frame";

function fail(origin: string, cause: string): never {
  throw new PlugwrightError(`${origin}: ${cause}.`);
}

/** Reads automation from JSON or CSV, recognised by its content. Messages call it `name`. */
export function decodeAutomation(file: Uint8Array | string, name = "automation"): Automation {
  if (file.length > MAX_FILE_BYTES) fail(name, "an automation file may have up to 16 MiB");
  const text = decodeText(typeof file === "string" ? new TextEncoder().encode(file) : file, name);
  const lanes = new Map<string, AutomationPoint[]>();
  for (const entry of /^\s*(\/[/*]|[[{])/.test(text) ? jsonEntries(text, name) : csvEntries(text, name)) {
    const id = typeof entry.parameter === "string" ? entry.parameter.trim() : "";
    if (id === "") fail(entry.origin, "the parameter is missing");
    if (!lanes.has(id)) lanes.set(id, []);
    lanes.get(id)!.push(toPoint(entry));
  }
  if (lanes.size === 0) fail(name, "it holds no points");
  return Object.fromEntries(lanes);
}

function toPoint({ time, frame, value, shape: word, origin }: Entry): AutomationPoint {
  const shape = SHAPES.get(`${word ?? ""}`.trim().toLowerCase());
  if (!shape) fail(origin, `the shape must be step, ramp or smooth, not "${word}"`);
  const isValue = typeof value === "number" || typeof value === "boolean" || (typeof value === "string" && value);
  if (!isValue) fail(origin, "the value is missing");
  const [hasTime, hasFrame] = [time, frame].map((given) => (given ?? "") !== "");
  if (hasTime === hasFrame) fail(origin, "give either a time or a frame");
  const when = hasTime ? { time: toSeconds(`${time}`, origin) } : { frame: toFrame(`${frame}`, origin) };
  return { ...when, value, shape, origin };
}

/** Takes "1.5", "1,5", "1500 ms", "0:01.5" and "0:00:01.5". */
function toSeconds(text: string, origin: string): number {
  const parts = /^(?:(?:(\d+):)?(\d+):)?\+?((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)\s*(s|ms)?$/i.exec(text.trim());
  if (!parts) fail(origin, `"${text}" is not a time. Write seconds from 0 on, such as 1.5, 250 ms or 1:30`);
  const [, hours = 0, minutes = 0, seconds, unit] = parts;
  return +hours * 3600 + +minutes * 60 + Number(seconds.replace(",", ".")) / (unit?.length === 2 ? 1000 : 1);
}

/** A frame is whole, so a mark before three digits can only group thousands. */
function toFrame(text: string, origin: string): number {
  const digits = /^\d{1,3}([.,'\s]\d{3})+$/.test(text) ? text.replace(/\D/g, "") : text.replace(",", ".");
  const frame = Number(digits);
  return Number.isInteger(frame) && frame >= 0 ? frame : fail(origin, `"${text}" is not a whole frame from 0 on`);
}

function jsonEntries(text: string, name: string): Entry[] {
  const json = parseJson(text, name);
  if (Array.isArray(json)) return json.map((point, i) => jsonEntry(point, `${name}: point ${i + 1}`));
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([parameter, points]: [string, unknown]) => {
    if (Array.isArray(points)) {
      return points.map((point, i) => ({ ...jsonEntry(point, `${name}: point ${i + 1} of ${parameter}`), parameter }));
    }
    if (parameter !== "version")
      fail(name, `"${parameter}" must be a list of points, such as [{"time": 0, "value": 1}]`);
    return Number(points) === FORMAT_VERSION ? [] : fail(name, `version ${points} needs a newer Plugwright`);
  });
}

function jsonEntry(point: unknown, origin: string): Entry {
  if (typeof point !== "object" || point === null || Array.isArray(point)) {
    fail(origin, `a point must look like {"time": 0, "value": 1}`);
  }
  const entry: Entry = { origin };
  for (const [key, value] of Object.entries(point)) {
    const field = fieldOf(key) ?? fail(origin, `"${key}" is none of time, frame, parameter, value and shape`);
    if (typeof value === "object" && value !== null) fail(origin, `"${key}" must be a number or text`);
    entry[field] = value;
  }
  return entry;
}

/** Either a row is one point, with `parameter` and `value` columns, or each further column is a parameter. */
function csvEntries(text: string, name: string): Entry[] {
  const table = readTable(text, name, (cells) => cells.some(isTiming));
  if (!table) fail(name, 'no header was found. Begin with a row such as "time,parameter,value" or "time,gain,mix"');
  const headings = table.header.cells;
  const isPointARow = headings.some((heading) => fieldOf(heading) === "parameter");
  // A plugin may well have a parameter called "time" or "shape": only the first column that can be each is ours.
  const columns = new Map<Field, number>();
  headings.forEach((heading, column) => {
    const field = fieldOf(heading);
    const isOurs = isPointARow || (isTiming(heading) ? column === headings.findIndex(isTiming) : isShapeColumn(column));
    if (!field || !isOurs) return;
    if (columns.has(field)) fail(`${name}:${table.header.line}`, `two columns give the ${field}`);
    columns.set(field, column);
  });
  function isShapeColumn(column: number): boolean {
    const words = table!.rows.map(({ cells }) => (cells[column] ?? "").toLowerCase());
    return fieldOf(headings[column]) === "shape" && words.every((word) => SHAPES.has(word) && !/\d/.test(word));
  }

  const ours = new Set(columns.values());
  const numbers = [...headings.keys()].filter(
    (column) => !isPointARow || /time|value/.test(fieldOf(headings[column]) ?? ""),
  );
  const plain = numberReader(table.rows, numbers, table.delimiter);
  return table.rows.flatMap(({ line, cells }) => {
    const origin = `${name}:${line}`;
    if (cells.some((cell, column) => cell && !headings[column])) {
      fail(origin, `there are more cells than headings. Put a number with a decimal comma in quotes`);
    }
    const entry: Entry = { origin };
    for (const [field, column] of columns) {
      entry[field] = field === "time" || field === "value" ? plain(cells[column] ?? "", origin) : cells[column];
    }
    if (isPointARow) return [entry];
    return cells.flatMap((cell, column) =>
      cell && !ours.has(column) ? [{ ...entry, parameter: headings[column], value: plain(cell, origin) }] : [],
    );
  });
}

/** Rewrites a cell's number with a decimal point and no grouping. The other cells tell what "1,250" or "1.250" is. */
function numberReader(rows: Row[], columns: number[], delimiter: string): (cell: string, origin: string) => string {
  const ambiguous = /^[-−+]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,e])/i;
  const marks = new Set<string | undefined>();
  for (const { cells } of rows) {
    for (const cell of columns.map((column) => cells[column] ?? "")) {
      if (!ambiguous.test(cell)) marks.add(/^[-−+]?[\d:]*([.,])\d+(?![\d.,])/.exec(cell)?.[1]);
    }
  }
  marks.delete(undefined);
  const [decimalMark] = marks.size === 1 ? marks : delimiter === "," ? "." : [];
  return (cell, origin) => {
    const mark = ambiguous.exec(cell)?.[1];
    if (mark && mark !== decimalMark) {
      fail(origin, `the "${mark}" in "${cell}" may mark decimals or thousands. Write thousands without a separator`);
    }
    return cell.replace(/^[-−+]?[\d:]*\d(?:[.,'\s]\d+)+/, (number) => {
      const grouped = /^([-−+]?\d{1,3}([.,'\s])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?$/.exec(number);
      return (
        grouped && !/^[^.,]*[.,]\d+$/.test(number) ? grouped[1].replaceAll(grouped[2], "") + (grouped[3] ?? "") : number
      ).replace(",", ".");
    });
  };
}
