// An instance is its memory and its globals. A browser moves one between threads, and can reach only the memory.
import type { LineTable } from "../runtime/traps.js";
import { functionOffsets, readNumber, readSections, writeNumber } from "./sections.js";

const SECTION = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 };
const OP = { end: 0x0b, globalGet: 0x23, globalSet: 0x24, i32Const: 0x41 };
const SLOT_BYTES = 16;

/** By value type: the opcodes that load and store it, and the length of its constant where that is fixed. */
const TYPES: Record<number, { load: number[]; store: number[]; constantBytes?: number }> = {
  0x7f: { load: [0x28], store: [0x36] },
  0x7e: { load: [0x29], store: [0x37] },
  0x7d: { load: [0x2a], store: [0x38], constantBytes: 5 },
  0x7c: { load: [0x2b], store: [0x39], constantBytes: 9 },
  0x7b: { load: [0xfd, 0x00], store: [0xfd, 0x0b], constantBytes: 18 },
};

function readMutableGlobals(wasm: Uint8Array, content: number): { index: number; type: number }[] {
  const [count, first] = readNumber(wasm, content);
  const found = [];
  for (let index = 0, at = first; index < count; index++) {
    const type = wasm[at];
    if (wasm[at + 1]) found.push({ index, type });
    const { constantBytes } = TYPES[type];
    at = (constantBytes ? at + 2 + constantBytes : readNumber(wasm, at + 3)[1]) + 1;
  }
  return found;
}

/** A constant below 2^20, as a signed LEB128 of three bytes. */
function constant(value: number): number[] {
  return [OP.i32Const, (value & 0x7f) | 0x80, ((value >> 7) & 0x7f) | 0x80, value >> 14];
}

function sized(bytes: number[]): number[] {
  return [...writeNumber(bytes.length), ...bytes];
}

/**
 * Adds the exports `saveGlobals` and `loadGlobals`, which copy the mutable globals to and from the start of the memory
 * and return how many bytes they take. It is done after optimising, so that it costs the plugin nothing.
 */
export function withGlobalAccess(wasm: Uint8Array, lines: LineTable): { wasm: Uint8Array; lines: LineTable } {
  const sections = readSections(wasm);
  const contentOf = (id: number): number | undefined => sections.find((section) => section.id === id)?.content;
  const countOf = (id: number): number => (contentOf(id) ? readNumber(wasm, contentOf(id)!)[0] : 0);

  const globals = readMutableGlobals(wasm, contentOf(SECTION.global)!);
  const body = (copy: (index: number[], type: number, place: number[]) => number[]): number[] => {
    const copies = globals.flatMap(({ index, type }, slot) =>
      copy(writeNumber(index), type, [0, ...writeNumber(slot * SLOT_BYTES)]),
    );
    return sized([0, ...copies, ...constant(globals.length * SLOT_BYTES), OP.end]);
  };
  const zero = constant(0);
  // A plugin imports nothing but functions.
  const firstFunction = countOf(SECTION.import) + countOf(SECTION.function);
  const signature = writeNumber(countOf(SECTION.type));
  const added: Record<number, number[][]> = {
    [SECTION.type]: [[0x60, 0, 1, 0x7f]],
    [SECTION.function]: [signature, signature],
    [SECTION.export]: ["saveGlobals", "loadGlobals"].map((name, i) => [
      ...sized([...Buffer.from(name)]),
      0,
      ...writeNumber(firstFunction + i),
    ]),
    [SECTION.code]: [
      body((index, type, place) => [...zero, OP.globalGet, ...index, ...TYPES[type].store, ...place]),
      body((index, type, place) => [...zero, ...TYPES[type].load, ...place, OP.globalSet, ...index]),
    ],
  };

  const parts = sections.flatMap(({ id, start, content, end }) => {
    if (!added[id]) return [wasm.subarray(start, end)];
    const [count, items] = readNumber(wasm, content);
    const [head, tail] = [writeNumber(count + added[id].length), added[id].flat()];
    const size = writeNumber(head.length + end - items + tail.length);
    return [Uint8Array.from([id, ...size, ...head]), wasm.subarray(items, end), Uint8Array.from(tail)];
  });
  const result = Buffer.concat([wasm.subarray(0, sections[0].start), ...parts]);
  const shift = functionOffsets(result)[0] - functionOffsets(wasm)[0];
  return { wasm: result, lines: { ...lines, entries: lines.entries.map(([at, ...rest]) => [at + shift, ...rest]) } };
}
