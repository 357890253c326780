// Reads pair kerning straight from a font's tables: shaping every pair of a few hundred glyphs would take seconds.
import type { Font } from "fontkit";

interface Lazy<Item> {
  get(index: number): Item | undefined;
}

interface Range {
  start: number;
  end: number;
  startCoverageIndex: number;
  class: number;
}

interface ClassDefinition {
  startGlyph?: number;
  classValueArray?: number[];
  classRangeRecord?: Range[];
}

interface PairValue {
  secondGlyph: number;
  value1?: { xAdvance?: number };
}

/** A GPOS pair adjustment, by glyph (`pairSets`) or by class, or an extension that wraps one. */
interface PairTable {
  lookupType?: number;
  extension?: PairTable;
  coverage: { glyphs?: number[]; rangeRecords?: Range[] };
  pairSets?: Lazy<PairValue[]>;
  classDef1: ClassDefinition;
  classDef2: ClassDefinition;
  classRecords: Lazy<Lazy<PairValue>>;
}

interface KerningTables {
  GPOS?: {
    featureList?: { tag: string; feature: { lookupListIndexes: number[] } }[];
    lookupList: Lazy<{ lookupType: number; subTables: PairTable[] }>;
  };
  kern?: { tables: { subtable: { pairs?: { left: number; right: number; value: number }[] } }[] };
}

const PAIR_ADJUSTMENT = 2;

/** For each pair of `glyphs`, first by second, the change to the first one's advance, in the font's units. */
export function readKerning(font: Font, glyphs: number[]): number[][] {
  const { GPOS, kern } = font as KerningTables;
  const matrix = glyphs.map(() => glyphs.map(() => 0));
  const features = GPOS?.featureList?.filter(({ tag }) => tag === "kern") ?? [];
  for (const index of new Set(features.flatMap(({ feature }) => feature.lookupListIndexes))) {
    const lookup = GPOS?.lookupList.get(index);
    const tables = lookup?.subTables.filter((table) => (table.lookupType ?? lookup.lookupType) === PAIR_ADJUSTMENT);
    const readers = (tables ?? []).map((table) => rowReader(table.extension ?? table, glyphs));
    glyphs.forEach((first, row) => {
      // Within a lookup, the first table that knows a pair decides it.
      const rows = readers.map((read) => read(first)).filter((found) => found !== undefined);
      if (rows.length === 0) return;
      glyphs.forEach((_, column) => (matrix[row][column] += rows.find((r) => r[column] !== undefined)?.[column] ?? 0));
    });
  }
  if (features.length > 0) return matrix;
  const pairs = (kern?.tables ?? []).flatMap(({ subtable }) => subtable.pairs ?? []);
  const values = new Map(pairs.map(({ left, right, value }) => [left * 65536 + right, value]));
  return glyphs.map((left) => glyphs.map((right) => values.get(left * 65536 + right) ?? 0));
}

function rowReader(table: PairTable, glyphs: number[]): (first: number) => (number | undefined)[] | undefined {
  const classes = table.pairSets ? [] : glyphs.map((glyph) => classOf(table.classDef2, glyph));
  return (first) => {
    const index = coverageIndex(table, first);
    if (index < 0) return undefined;
    if (table.pairSets) {
      const pairs = new Map(table.pairSets.get(index)?.map((pair) => [pair.secondGlyph, pair.value1?.xAdvance ?? 0]));
      return glyphs.map((second) => pairs.get(second));
    }
    const record = table.classRecords.get(classOf(table.classDef1, first));
    return classes.map((second) => record?.get(second)?.value1?.xAdvance ?? 0);
  };
}

function findRange(ranges: Range[] | undefined, glyph: number): Range | undefined {
  return ranges?.find(({ start, end }) => glyph >= start && glyph <= end);
}

function coverageIndex({ coverage }: PairTable, glyph: number): number {
  const range = findRange(coverage.rangeRecords, glyph);
  return range ? range.startCoverageIndex + glyph - range.start : (coverage.glyphs?.indexOf(glyph) ?? -1);
}

function classOf(definition: ClassDefinition, glyph: number): number {
  const listed = definition.classValueArray?.[glyph - (definition.startGlyph ?? 0)];
  return listed ?? findRange(definition.classRangeRecord, glyph)?.class ?? 0;
}
