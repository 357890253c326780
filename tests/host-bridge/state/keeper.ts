// The plugin that the state tests use, and states for it.
import { join } from "node:path";
import fc from "fast-check";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { shortestFloat } from "../../../host-bridge/runtime/info.js";

export const KEEPER = "tests/fixtures/keeper";
export const keeper = await openPlugin(join(sdkRoot, KEEPER));

const typed = (type, values) => values.map((value) => ({ type, value }));
// Adding 0 turns -0 into 0, which is the same setting.
const floats = (min, max) => fc.float({ min, max, noNaN: true }).map((value) => shortestFloat(value) + 0);
const awkward = fc.constantFrom(..."\"'\\\n\r\t #%?<>{}.:;é日😀\u2028\uFEFF\x01\x7f");
export const texts = (maxLength) =>
  fc
    .string({ unit: fc.oneof(awkward, fc.string({ unit: "binary", minLength: 1, maxLength: 1 })), maxLength })
    .map((text) => text.replaceAll("\0", ""));

export const fileNames = texts(10).map((text) => `f${text.replaceAll("/", "")}`);

/** Whole states. */
export const states = (paths) =>
  fc.record(
    {
      name: texts(10).map((text) => `(${text})`),
      pluginVersion: fc.constant("2.0.0"),
      parameters: fc.record(
        { volume: floats(0, 2), churn: fc.constant(0), midiDelay: fc.integer({ min: 0, max: 10000000 }) },
        { noNullPrototype: true },
      ),
      properties: fc.record(
        {
          count: typed("int", fc.integer({ min: 0, max: 1e9 })),
          mirror: typed("bytes", fc.uint8Array({ minLength: 1, maxLength: 256, size: "max" })),
          ratio: typed("float", floats(-10, 10)),
          flag: typed("bool", fc.boolean()),
          title: typed("string", texts(16)),
          sample: typed("path", paths),
        },
        { noNullPrototype: true },
      ),
    },
    { noNullPrototype: true },
  );
