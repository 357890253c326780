// What the browser asks of the build.
import loadWabt from "wabt";
import { expect, test } from "vitest";
import { setDraftMode } from "../../../host-bridge/build/compile.js";
import { withGlobalAccess } from "../../../host-bridge/build/globals.js";
import { loadPlugin, render } from "../../../host-bridge/index.js";
import { firstDifference, peak } from "../../assembly/dsp/measure.js";
import { wasmOf } from "../../support/web.js";

test("globals of every type move from one instance to another", async () => {
  const text = `(module
    (import "env" "seed" (func $seed (result f64)))
    (memory (export "memory") 1)
    (global $a (mut i32) (i32.const -100000)) (global $fixed f64 (f64.const 11)) (global $b (mut i64) (i64.const 11))
    (global $c (mut f32) (f32.const 0)) (global $d (mut v128) (v128.const i32x4 11 11 11 11)) (global $e (mut f64) (f64.const 0))
    (func (export "change")
      (global.set $a (i32.const 1)) (global.set $b (i64.const -2)) (global.set $c (f32.const 3.5))
      (global.set $d (v128.const i32x4 0 0 0 4)) (global.set $e (call $seed)))
    (func (export "read") (result i32 i64 f32 i32 f64)
      (global.get $a) (global.get $b) (global.get $c) (i32x4.extract_lane 3 (global.get $d)) (global.get $e)))`;
  const { buffer } = (await loadWabt()).parseWat("globals.wat", text).toBinary({});
  const module = new WebAssembly.Module(withGlobalAccess(buffer, { files: [], entries: [] }).wasm);
  const [from, to] = [0, 1].map(() => new WebAssembly.Instance(module, { env: { seed: () => 0.1 } }).exports);
  from.change();
  new Uint8Array(to.memory.buffer).set(new Uint8Array(from.memory.buffer, 0, from.saveGlobals()));
  to.loadGlobals();
  expect(to.read()).toEqual([1, -2n, 3.5, 4, 0.1]);
});

test("the preview's unoptimised draft gives the same bits as a release", async () => {
  const release = await wasmOf("examples/synth");
  setDraftMode(true);
  const draft = await wasmOf("examples/synth").finally(() => setDraftMode(false));
  expect(draft.length).toBeGreaterThan(release.length);
  const options = { preset: "Warm Pad", duration: 1, midi: [{ frame: 9, data: [0x90, 50, 99] }] };
  const play = async (bytes) => (await render(await loadPlugin(bytes), options)).output[0];
  const expected = await play(release);
  expect(peak(expected)).toBeGreaterThan(0.01);
  expect(firstDifference(await play(draft), expected)).toBe(-1);
});
