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
      const rows = lines.slice(index + 1).flatMap((row, i) => {
        const line = index + 2 + i;
        const cells = row.trimStart().startsWith("#") ? [] : split(row, delimiter);
        if (!cells) throw new PlugwrightError(`${name}:${line}: a quote is out of place or is not closed.`);
        return cells.some(Boolean) ? [{ line, cells }] : [];
      });
      return { delimiter, header: { line: index + 1, cells }, rows };
    }
  }
  return undefined;
}

function split(line: string, delimiter: string): string[] | undefined {
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)" *|([^"${delimiter} ][^${delimiter}]*|))([${delimiter}]|$)`, "y");
  const cells: string[] = [];
  for (let match; (match = cell.exec(line));) {
    cells.push((match[1]?.replaceAll('""', '"') ?? match[2]).trim());
    if (match[3] === "") return cells;
  }
  return undefined;
}
