import { expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";

const NAMES = ["speed", "tempo", "frame", "bar", "beat", "beatsPerBar", "beatUnit"];

async function open(first) {
  const { exports, buffer } = await loadKernel("tests/assembly/plugin/transport.as.ts");
  const fields = new Float64Array(buffer(), exports.address(), NAMES.length);
  const update = (given) => {
    fields.set(NAMES.map((name) => given[name] ?? NaN));
    exports.update();
  };
  const read = () => {
    exports.read();
    return { ...Object.fromEntries(NAMES.map((name, i) => [name, fields[i]])), jumped: exports.jumped() === 1 };
  };
  update(first);
  return { advance: exports.advance, framesUntil: exports.framesUntil, update, read };
}

test("it stands still at 120 in 4/4 until the host says otherwise, and ignores nonsense", async () => {
  const transport = await open({ tempo: 0, beatsPerBar: -1, beatUnit: 0, frame: Infinity, beat: Infinity });
  transport.advance(1000);
  expect(transport.read()).toEqual({
    speed: 0,
    tempo: 120,
    frame: 0,
    bar: 0,
    beat: 0,
    beatsPerBar: 4,
    beatUnit: 4,
    jumped: false,
  });
});

test("it keeps running between updates, over bar lines", async () => {
  const transport = await open({ speed: 1, tempo: 45, frame: 1000, bar: 2, beat: 5, beatsPerBar: 6, beatUnit: 8 });
  expect(transport.read().jumped).toBe(true);
  transport.advance(48000);
  expect(transport.read()).toMatchObject({ frame: 49000, bar: 3, beat: 0.5, beatUnit: 8, jumped: false });
  expect([transport.framesUntil(19), transport.framesUntil(18)]).toEqual([16000, -16000]);
});

test("a new tempo or meter goes on from where it was", async () => {
  const transport = await open({ speed: 1, bar: 1, beat: 0 });
  transport.advance(24000);
  transport.update({ tempo: 60, beatsPerBar: 3 });
  transport.advance(48000);
  expect(transport.read()).toMatchObject({ bar: 1, beat: 2, frame: 72000 });
});

test("a position that the host repeats with rounding moves nothing, and a real leap is flagged", async () => {
  const transport = await open({ speed: 1, frame: 0, bar: 0, beat: 0 });
  transport.advance(1001);
  transport.update({ speed: 1, tempo: 120, frame: 1001, bar: 0, beat: 80 / 1920 });
  expect([transport.read().jumped, transport.framesUntil(1)]).toEqual([false, 24000 - 1001]);
  transport.update({ frame: 0, bar: 0, beat: 0 });
  expect(transport.read()).toMatchObject({ jumped: true, beat: 0 });
});

test("a frame without a bar, as jalv sends it, gives the bar; a pre-roll counts down to it", async () => {
  expect((await open({ speed: 1, frame: 120000 })).read()).toMatchObject({ bar: 1, beat: 1 });
  expect((await open({ speed: 1, frame: -24000 })).read()).toMatchObject({ bar: -1, beat: 3, frame: -24000 });
});

test("the tempo counts quarter notes, whatever the time signature", async () => {
  const transport = await open({ speed: 1, tempo: 120, frame: 48000, beatsPerBar: 6, beatUnit: 8 });
  expect(transport.read()).toMatchObject({ tempo: 120, bar: 0, beat: 4 });
  transport.advance(36000);
  expect(transport.read()).toMatchObject({ bar: 1, beat: 1 });
});

test.each([
  [8, 0, "Ardour"],
  [8, 7000, "Ardour"],
  [2, 0, "Ardour"],
  [2, 31000, "Ardour"],
  [8, 7000, "Carla"],
  [2, 31000, "Carla"],
])(
  "with a beat unit of %d, from frame %d of a song with an earlier tempo, it follows %s",
  async (beatUnit, first, host) => {
    const beatsAt = (frame) => (frame / 24000) * (beatUnit / 4);
    const sent = (frame) => {
      const [whole, part] = [Math.floor(beatsAt(frame)), beatsAt(frame) % 1];
      const beat = (whole % 3) + (host === "Ardour" ? Math.floor((part * 4 * 1920) / beatUnit) / 1920 : part);
      return { speed: 1, frame: frame + (first && 123456), bar: Math.floor(whole / 3), beat, beatsPerBar: 3, beatUnit };
    };
    const transport = await open(sent(first));
    const faults = [];
    for (let frame = first + 512; frame < 300000; frame += 512) {
      transport.advance(512);
      transport.update(sent(frame));
      const { bar, beat, jumped } = transport.read();
      if (jumped || Math.abs(3 * bar + beat - beatsAt(frame)) > 0.002) faults.push(frame);
    }
    // From the middle of a beat, Ardour's way of counting takes until the next one to show.
    expect(faults.filter((frame) => host !== "Ardour" || first === 0 || beatsAt(frame - 512) >= 1)).toEqual([]);
  },
);
