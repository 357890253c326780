import { PlugwrightError } from "../../runtime/errors.js";

export interface Row {
  line: number;
  /** Trimmed, and without their quotes. */
  cells: string[];
}

export interface Table {
  delimiter: string;
  header: Row;
  /** Those that are neither empty nor a comment. */
  rows: Row[];
}

const DELIMITERS = [";", "\t", ",", "|"];
/** A quoted cell may hold line breaks. */
const MAX_ROW_LINES = 20;

/**
 * Reads a table as spreadsheets save it. Its header is the first row of several cells for which `isHeader` holds, and
 * decides the delimiter; a title above it is skipped.
 */
export function readTable(text: string, name: string, isHeader: (cells: string[]) => boolean): Table | undefined {
  const lines = text.split("\n");
  for (const [index, line] of lines.entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = split(line, delimiter) ?? [];
      if (cells.filter(Boolean).length < 2 || !isHeader(cells)) continue;
      return { delimiter, header: { line: index + 1, cells }, rows: readRows(lines, index + 1, delimiter, name) };
    }
  }
  return undefined;
}

function readRows(lines: string[], start: number, delimiter: string, name: string): Row[] {
  const rows: Row[] = [];
  for (let next = start; next < lines.length;) {
    const line = next + 1;
    let row = lines[next++];
    // A spreadsheet's errors, such as #REF! and #N/A, are no comments.
    if (/^\s*#/.test(row) && !/^\s*#([A-Z/0]+[!?]|N\/?[AV]\b|#+[,;|\t])/.test(row)) continue;
    let cells = split(row, delimiter);
    while (!cells && next < Math.min(lines.length, line + MAX_ROW_LINES))
      cells = split((row += `\n${lines[next++]}`), delimiter);
    if (!cells) throw new PlugwrightError(`${name}:${line}: a quote is out of place or is not closed.`);
    if (cells.some(Boolean)) rows.push({ line, cells });
  }
  return rows;
}

function split(line: string, delimiter: string): string[] | undefined {
  const cell = new RegExp(` *(?:"([^"]*(?:""[^"]*)*)" *|([^"${delimiter} ][^${delimiter}]*|))([${delimiter}]|$)`, "y");
  const cells: string[] = [];
  for (let match; (match = cell.exec(line));) {
    cells.push((match[1]?.replaceAll('""', '"') ?? match[2]).trim());
    if (match[3] === "") return cells;
  }
  return undefined;
}
