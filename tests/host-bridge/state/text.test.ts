import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PlugwrightError } from "../../../host-bridge/runtime/errors.js";
import { parseState, stateToJson, stateToTurtle } from "../../../host-bridge/state/index.js";
import { fileNames, keeper, states } from "./keeper.js";

const paths = fc
  .tuple(fc.constantFrom("", "/", "../", "../../"), fc.array(fileNames, { minLength: 1, maxLength: 3 }))
  .map(([start, names]) => start + names.join("/"));

function read(source, options = {}) {
  const warnings = [];
  return {
    ...parseState(source, keeper, { fileName: "a", warn: (line) => warnings.push(line), ...options }),
    warnings,
  };
}

describe.each([
  ["JSON", stateToJson],
  ["Turtle", stateToTurtle],
])("%s", (_, write) => {
  test("gives back every state", () => {
    fc.assert(
      fc.property(
        states(paths),
        (state) => void expect(read(write(state, keeper))).toEqual({ ...state, warnings: [] }),
      ),
    );
  });

  test("keeps what this version does not know", () => {
    const file = {
      author: { name: "A" },
      parameters: { volume: 0.5, churn: 1, midiDelay: 2, later: 7, shape: "Saw" },
      properties: { old: { type: "int", value: 3 }, grid: { type: "matrix", value: [[1]] }, "no id": 1 },
    };
    const again = JSON.parse(stateToJson(read(write(read(JSON.stringify(file)), keeper)), keeper));
    expect(again).toMatchObject(file);
  });

  test("is read or refused when damaged", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(states(paths), edits, (state, changes) => {
        const bytes = Buffer.from(write(state, keeper));
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        try {
          expect(Object.values(read(bytes).parameters).every(Number.isFinite)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(PlugwrightError);
        }
      }),
      { numRuns: 300 },
    );
  });

  test("refuses to write what could not be read again", () => {
    expect(() => write({ parameters: { volume: NaN } }, keeper)).toThrow('A state cannot hold "NaN" as "volume"');
  });

  test.each([
    ["a byte-order mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["big-endian UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ])("is read with %s", (_, save) => {
    const [state] = fc.sample(states(paths), 1);
    expect(read(save(write(state, keeper)))).toEqual({ ...state, warnings: [] });
  });
});

describe("hand-written JSON", () => {
  test("may have comments, bare values and numbers as text", () => {
    const text = `// Mine
      { "version": "1", "name": "", "parameters": { "volume": "0,5", "churn": "on", "midiDelay": " 12 ", },
        "properties": { "count": { "type": " Int", "value": "7" }, "ratio": -2, "flag": "yes", "title": "5", "mirror": "AQI=", "sample": "a.wav" } }`;
    expect(read(text)).toEqual({
      parameters: { volume: 0.5, churn: 1, midiDelay: 12 },
      properties: {
        count: { type: "int", value: 7 },
        ratio: { type: "float", value: -2 },
        flag: { type: "bool", value: true },
        title: { type: "string", value: "5" },
        mirror: { type: "bytes", value: Uint8Array.of(1, 2) },
        sample: { type: "path", value: "a.wav" },
      },
      warnings: [],
    });
  });

  test.each([
    ['"parameters": {"volume": 3}', "volume cannot be 3: it takes a number from 0 to 2."],
    ['"parameters": {"volume": null}', "volume cannot be null"],
    ['"parameters": {"volume": ""}', 'volume cannot be ""'],
    ['"parameters": {"midiDelay": "1,000"}', "Write decimals with a point, and thousands without a separator."],
    ['"parameters": {"midiDelay": 1.5}', "it takes a whole number"],
    ['"parameters": {"volume": 0,5}', "this is not JSON"],
    ['"parameters": {"volume": 1, "volume": 2}', '"volume" stands twice'],
    ['"parameters": [1]', '"parameters" must be an object'],
    ['"properties": {"count": -1}', "count cannot be -1: it takes a whole number from 0 to 1000000000."],
    ['"properties": {"count": {"type": "float", "value": 1}}', "count has the type int, not float"],
    ['"properties": {"count": {"vaule": 1}}', "count must be a value, or"],
    ['"properties": {"mirror": "%%"}', "mirror takes bytes, written in base64"],
    [`"properties": {"title": "${"é".repeat(33)}"}`, "it takes up to 64 bytes"],
    ['"version": 2', "this state has format 2, and this Plugwright knows format 1. Update Plugwright."],
    ['"version": "1.0.0"', 'The plugin\'s is "pluginVersion"'],
    ['"plugin": "urn:other"', "this is a state of urn:other, not of Keeper"],
  ])("with %s is refused with its line", (field, cause) => {
    const attempt = () => read(`{\n"format": "plugwright-state",\n${field}\n}`);
    expect(attempt).toThrow(/^a:3: /);
    expect(attempt).toThrow(cause);
  });

  test.each([
    ["", "a: this file is empty."],
    ['{"volume": 1}', "a:1: this is not a state"],
    ['<?xml version="1.0"?>', "a: this is XML"],
    [" ".repeat(2 ** 24 + 1), "a: this is larger than 16 MiB"],
  ])("is told from other files (%#)", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test("gets a warning for each likely slip, or a refusal if strict", () => {
    const text = '{"parameters": {"volum": 1,\n"count": 1},\n"propertis": {}}';
    expect(read(text).warnings).toEqual([
      'a:1: Keeper has no parameter "volum". Its parameters are volume, churn, midiDelay. It is kept, and has no effect.',
      'a:2: "count" is a property of Keeper, not a parameter. It is kept, and has no effect.',
      expect.stringContaining('a:3: "propertis" is no field of a state'),
    ]);
    expect(() => read(text, { strict: true })).toThrow('a:1: Keeper has no parameter "volum"');
  });

  test("of another version is not judged by today's ranges and types", () => {
    const state = read(
      '{"pluginVersion": "3.0.0", "parameters": {"volume": 4}, "properties": {"count": {"type": "float", "value": -1}}}',
    );
    expect(state).toMatchObject({ parameters: { volume: 4 }, properties: { count: { type: "float", value: -1 } } });
  });
});

describe("a host's Turtle", () => {
  const turtle = (body, uri = keeper.info.uri) => `@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
@prefix state: <http://lv2plug.in/ns/ext/state#> .
@prefix own: <${keeper.info.uri}#> .
<> a pset:Preset ; lv2:appliesTo <${uri}> ;
${body} .`;
  const port = (symbol, value) => `lv2:port [ lv2:symbol "${symbol}" ; pset:value ${value} ] ;`;

  test("loses only the values that are damaged", () => {
    const ports = port("volume", 9) + port("midiDelay", '"x"') + port("churn", "true") + port("lv2_enabled", "1.0");
    const state = read(
      turtle(`${ports} state:state [ own:state-count 5 ; own:state-ratio "1"^^<urn:odd> ]`, `${keeper.info.uri}#mono`),
    );
    expect(state).toEqual({
      parameters: { volume: 2, churn: 1 },
      properties: { count: { type: "int", value: 5 } },
      warnings: [
        'a: the value of "ratio" is damaged, or of an unknown type. The default is used.',
        "a: volume cannot be 9. The nearest value is heard.",
        'a: the value of "midiDelay" is no number. The default is used.',
      ],
    });
  });

  test.each([
    [turtle(port("volume", 1), "urn:other"), "a: this is a state of urn:other, not of Keeper"],
    [turtle("lv2:port [ ["), "a:6: this is not Turtle"],
    [turtle("state:state [ own:format 2 ]"), "a: this state has format 2"],
    ["<a> <b> <c> .", "a: this Turtle holds no preset"],
  ])("is refused with its cause (%#)", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
