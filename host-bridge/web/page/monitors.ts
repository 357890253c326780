import { h, setText } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";
import { field, panel } from "./parts.js";
import { beginPlot, drawScope, drawSpectrum } from "./plots.js";

const FRAMES = 8192;
const FRAME_MS = 30;
const METER_FLOOR_DB = -60;
const FALL_DB_PER_SECOND = 30;
const HOLD_MS = 1000;
/** By then, after the sound has ended, all that is shown has fallen to nothing. */
const SETTLE_MS = 3000;

function minus(text: string): string {
  return text.replace("-", "−");
}

/** Listens to a point of the graph, and shows its peak levels. */
class Tap {
  readonly meter: HTMLElement;
  readonly samples = new Float32Array(FRAMES);
  readonly spectrum = new Float32Array(FRAMES / 2);
  private readonly both: AnalyserNode;
  private readonly sides: { analyser: AnalyserNode; cover: HTMLElement; db: number }[];
  private readonly reading = h("span", { class: "reading" });
  private held = { db: -Infinity, until: 0 };

  constructor(source: AudioNode, label: string) {
    const { context } = source;
    const stereo = source.connect(new GainNode(context, { channelCount: 2, channelCountMode: "explicit" }));
    const splitter = stereo.connect(new ChannelSplitterNode(context, { numberOfOutputs: 2 }));
    this.both = new AnalyserNode(context, { fftSize: FRAMES, smoothingTimeConstant: 0.6 });
    stereo.connect(this.both);
    this.sides = [0, 1].map((channel) => {
      const analyser = new AnalyserNode(context, { fftSize: FRAMES });
      splitter.connect(analyser, channel);
      return { analyser, cover: h("i"), db: -Infinity };
    });
    const bars = h("div", { class: "bars" }, ...this.sides.map(({ cover }) => h("div", {}, cover)));
    this.meter = h("div", { class: "meter", role: "group", "aria-label": `${label} level` }, label, bars, this.reading);
  }

  get peakDb(): number {
    return this.held.db;
  }

  /** Moves the meter, and says whether there is any sound. */
  measure(now: number, seconds: number): boolean {
    let loudest = -Infinity;
    const fresh = Math.min(Math.ceil(2 * seconds * this.both.context.sampleRate), FRAMES);
    for (const side of this.sides) {
      side.analyser.getFloatTimeDomainData(this.samples);
      let peak = 0;
      for (let i = FRAMES - fresh; i < FRAMES; i++) peak = Math.max(peak, Math.abs(this.samples[i]));
      const db = 20 * Math.log10(peak);
      loudest = Math.max(loudest, db);
      side.db = Math.max(db, side.db - FALL_DB_PER_SECOND * seconds);
      side.cover.style.transform = `scaleX(${Math.min(Math.max(side.db / METER_FLOOR_DB, 0), 1)})`;
    }
    if (loudest >= this.held.db || now > this.held.until) this.held = { db: loudest, until: now + HOLD_MS };
    setText(this.reading, this.held.db > -100 ? minus(this.held.db.toFixed(1)) : "−∞");
    this.reading.classList.toggle("over", this.held.db > 0);
    return loudest > -100;
  }

  analyse(): void {
    this.both.getFloatTimeDomainData(this.samples);
    this.both.getFloatFrequencyData(this.spectrum);
  }
}

/** Meters, scope, spectrum, load and latency. The plots rest while there is silence. */
export function makeMonitors(node: PluginNode, input: AudioNode, output: AudioNode, volume: AudioParam): HTMLElement {
  const { context } = node;
  const [before, after] = [new Tap(input, "In"), new Tap(output, "Out")];
  const [scope, spectrum] = ["Scope", "Spectrum"].map((name) => h("canvas", { role: "img", "aria-label": name }));
  let heardAt = performance.now();
  let drawnAt = 0;
  const draw = (now: number): void => {
    requestAnimationFrame(draw);
    if (now - drawnAt < FRAME_MS) return;
    const heard = [before, after].map((tap) => tap.measure(now, (now - drawnAt) / 1000));
    drawnAt = now;
    if (heard.includes(true)) heardAt = now;
    if (now - heardAt > SETTLE_MS) return;
    for (const tap of [before, after]) tap.analyse();
    drawScope(beginPlot(scope), before.samples, after.samples, Math.max(before.peakDb, after.peakDb));
    drawSpectrum(beginPlot(spectrum), before.spectrum, after.spectrum, context.sampleRate);
  };
  requestAnimationFrame(draw);
  new ResizeObserver(() => (heardAt = performance.now())).observe(spectrum);

  const [load, latency] = [h("dd"), h("dd")];
  const showFigures = (): void => {
    setText(load, `${(node.dspLoad * 100).toFixed(1)} %`);
    setText(latency, `${((node.latency * 1000) / context.sampleRate).toFixed(1)} ms`);
    latency.title = `${node.latency} frames`;
  };
  node.on("change", showFigures);
  showFigures();
  const figure = (name: string, value: HTMLElement): HTMLElement => h("div", {}, h("dt", {}, name), value);
  const rate = h("dd", {}, `${context.sampleRate / 1000} kHz`);
  const figures = h("dl", {}, figure("DSP load", load), figure("Latency", latency), figure("Rate", rate));

  const slider = h("input", { type: "range", min: 0, max: 1, step: 0.01, value: 1 });
  slider.oninput = () => volume.setTargetAtTime(slider.valueAsNumber ** 3, context.currentTime, 0.01);
  return h(
    "div",
    { class: "monitors" },
    panel("Scope", scope),
    panel("Spectrum", spectrum),
    panel("Levels", before.meter, after.meter, field("Volume", slider), figures),
  );
}
