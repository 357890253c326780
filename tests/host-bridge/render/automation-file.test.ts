import { expect, test } from "vitest";
import { decodeAutomation } from "../../../host-bridge/render/files/automation-file.js";

function points(file) {
  return Object.entries(decodeAutomation(file, "a")).flatMap(([id, lane]) =>
    lane.map(({ time, frame, value, shape }) => `${id} ${time ?? `#${frame}`} ${value} ${shape}`),
  );
}

const plain = "time,parameter,value,shape\n0,gain,-60,\n1.5,gain,-6.5,ramp\n";

test.each([
  ["plain CSV", plain],
  ["a German spreadsheet", "\uFEFFTime;Parameter;Value;Shape\r\n0;gain;-60;\r\n1,5;gain;-6,5;Ramp\r\n;;;\r\n"],
  ["UTF-16 with tabs", Buffer.from(`\uFEFF${plain.replaceAll(",", "\t")}`, "utf16le")],
  [
    "a title, sep=, comments and a column of notes",
    'sep=;\nFade in;;\n\nid;time;value;ramp;note\n# first\ngain;0;-60\ngain;0:01,5;-6,5;TRUE;"a; ""b"""',
  ],
  ["a note of two lines", 'time,id,value,curve,note\n0,gain,-60,,"one\ntwo"\n1.5,gain,-6.5,linear'],
  ["quoted decimal commas", 'time,parameter,value,shape\n0,gain,-60\n"1,5","gain", "-6,5" ,ramp'],
  ["a column for each parameter", "time,gain,shape\n0,-60,step\n1 s,,\n1500 ms,-6.5,ramp"],
  [
    "JSON by parameter",
    '{"version": 1, "gain": [{"time": 0, "value": -60}, {"time": 1.5, "value": -6.5, "shape": "ramp"}]}',
  ],
  [
    "JSON rows",
    '[{"parameter": "gain", "time": 0, "value": -60}, {"id": "gain", "time": "1.5", "value": "-6.5", "ramp": true},]',
  ],
])("%s", (_, file) => expect(points(file)).toEqual(["gain 0 -60 step", "gain 1.5 -6.5 ramp"]));

test("parameters may be called time and shape", () => {
  expect(points("frame;time;shape\n48.000;250 ms;Saw")).toEqual(["time #48000 250 ms step", "shape #48000 Saw step"]);
});

test("the other cells tell what a mark before three digits means", () => {
  expect(points("time;f\n0,5;1,250\n1;12.000,5 Hz\n2;1 000")).toEqual([
    "f 0.5 1.250 step",
    "f 1 12000.5 Hz step",
    "f 2 1000 step",
  ]);
  expect(points("time,f\n1.250,1.250")).toEqual(["f 1.25 1.250 step"]);
});

test.each([
  ["0,gain,1", "a: no header was found"],
  ["time;f\n0,5;1.250", 'a:2: the "." in "1.250" may mark decimals or thousands'],
  ['time,f\n0,"1,250"', 'a:2: the "," in "1,250" may mark decimals or thousands'],
  ["time,gain\n\n1,5,-6", "a:3: there are more cells than headings"],
  ["time,gain\n-1,0", 'a:2: "-1" is not a time'],
  ["time,gain\n#REF!,0", 'a:2: "#REF!" is not a time'],
  ["time,gain\n", "a: it holds no points"],
  ["frame,gain\n0.5,0", 'a:2: "0.5" is not a whole frame'],
  ['time,gain\n0,"1', "a:2: a quote is out of place"],
  ["time,parameter,value\n0,gain,", "a:2: the value is missing"],
  ["time,parameter,value,shape\n0,gain,1,wavy", "a:2: the shape must be step, ramp or smooth"],
  ['{\n"gain": [}', "a:2: this is not JSON"],
  ['{"gain": [{"when": 0}]}', 'a: point 1 of gain: "when" is none of'],
  ['{"version": 2}', "a: version 2 needs a newer Plugwright"],
])("refuses %j", (file, message) => expect(() => decodeAutomation(file, "a")).toThrow(message));
