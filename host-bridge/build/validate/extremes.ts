// Checks that nothing a host or a user may send stops the plugin, or makes its output NaN or infinite.
import { NotApplicable, under } from "./check.js";
import type { Cue } from "./player.js";
import { noise, seededRandom } from "./signals.js";
import { RATE, type Subject } from "./subject.js";

const FRAMES = RATE / 10;

const SIGNALS: Record<string, () => Float32Array> = {
  silence: () => new Float32Array(FRAMES),
  "NaN and infinity": () => noise(FRAMES, 1).map((sample, i) => [NaN, Infinity, -Infinity, 1e38][i % 97] ?? sample),
  "very quiet noise": () => noise(FRAMES, 2, 1e-30),
  "a constant 1": () => new Float32Array(FRAMES).fill(1),
  "a constant -1": () => new Float32Array(FRAMES).fill(-1),
  "a tone at half the rate": () => new Float32Array(FRAMES).map((_, i) => (i % 2 ? 1 : -1)),
  "noise at +24 dB": () => noise(FRAMES, 3, 16),
};

/** Every kind of message, with its lowest and highest values. */
function extremeMidi(): Cue[] {
  const messages = [127, 0].flatMap((value) => [
    ...Array.from({ length: 128 }, (_, key) => [0x90 | (key % 16), key, value || 1]),
    ...[[0xe0, value, value], [0xd0, value], [0xa0, value, value], [0xc0, value], [0xf0, 0x7d, value, 0xf7], [0xf8]],
    ...Array.from({ length: 128 }, (_, controller) => [0xb0, controller, value]),
  ]);
  return messages.map((midi, i) => ({ frame: 32 * i, midi }));
}

export function checkBadInput(subject: Subject): string {
  const { inputs, sideChain } = subject.layouts[0];
  const { midiInput } = subject.info;
  if (inputs + sideChain === 0 && !midiInput) throw new NotApplicable("it has no inputs");
  for (const [words, state] of subject.states) {
    under(words, () => {
      const player = subject.start({ state });
      for (const [name, make] of inputs + sideChain > 0 ? Object.entries(SIGNALS) : []) {
        const input = new Array<Float32Array>(inputs + sideChain).fill(make());
        under(`given ${name}`, () => player.play({ frames: FRAMES, input, cues: subject.notes(0, FRAMES - 1) }));
      }
      if (midiInput)
        under("given extreme MIDI", () => player.play({ ...subject.burst(RATE / 2), cues: extremeMidi() }));
    });
  }
  const given = [
    inputs + sideChain > 0 && "NaN, infinity, silence, DC and +24 dB",
    midiInput && "every note and controller",
  ];
  return `takes ${given.filter(Boolean).join(", and ")}`;
}

const CORNERS = 12;
const MAX_STEPS = 32;

export function checkControls(subject: Subject): string {
  const { controls, info } = subject;
  if (controls.length + info.properties.length === 0) throw new NotApplicable("it has no parameters or properties");
  const burst = subject.burst(FRAMES, FRAMES - 1);
  const playWith = (cues: Cue[], player = subject.start()): unknown =>
    player.play({ ...burst, cues: [...cues, ...burst.cues] });

  const player = subject.start();
  playWith([], player);
  for (const { id, index, kind, min, max, initial } of controls) {
    const stepCount = kind === "enum" || kind === "int" ? Math.min(max - min, MAX_STEPS) : 1;
    const steps = Array.from({ length: stepCount }, (_, step) => min + step);
    const zero = min < 0 && max > 0 ? [0] : [];
    for (const value of [...steps, max, ...zero, NaN, -Infinity, Infinity, subject.state.parameters[id] ?? initial]) {
      under(`with ${id} at ${value}`, () => playWith([{ frame: 0, parameter: index, value }], player));
    }
  }
  for (const end of [0, 1]) {
    for (const cue of subject.propertyCues(0, () => end)) {
      const { id } = info.properties[(cue as { property: number }).property];
      under(`with the property ${id} at its ${end ? "largest" : "smallest"}`, () => playWith([cue]));
    }
  }

  const random = seededRandom(3);
  for (let corner = 0; corner < CORNERS; corner++) {
    const parameters = subject.parametersAt(() => (corner < 2 ? corner : Math.round(random())));
    const settings = Object.entries(parameters).map(([id, value]) => `${id}=${value}`);
    under(`with ${settings.join(" ")}`, () =>
      subject.start({ state: subject.stateWith({ parameters }) }).play(subject.burst(RATE / 2)),
    );
  }
  return "takes every end of every range, alone and together";
}
