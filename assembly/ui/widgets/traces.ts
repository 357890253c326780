import { Channel } from "../../dsp/channel";
import { SpectrumAnalyzer } from "../../dsp/spectral";
import { withAlpha } from "../../graphics";
import { Canvas } from "../../graphics/canvas";
import { Feed } from "../../plugin";
import { RawSurface } from "../surface";
import { clampUnit, fillWith, strokeWith } from "./drawing";
import { PlotItem } from "./plot";

/** A line with a point every unit or two across a plot. */
abstract class Trace extends PlotItem {
  /** @internal Positions up the plot, from its left edge to its right. They may lie outside 0…1. */
  protected $points: StaticArray<f32> = new StaticArray<f32>(2);

  constructor(private readonly $spacing: i32) {
    super();
  }

  reflow(): void {
    this.$points = new StaticArray<f32>(this.position.width / this.$spacing + 2);
  }

  /** The mouse goes to what lies beneath. */
  contains(_x: f32, _y: f32): bool {
    return false;
  }

  /** @internal How far across the plot a point is, 0…1. */
  protected $across(point: f32): f32 {
    return point / <f32>(this.$points.length - 1);
  }

  /** @internal */
  protected $heightOf(position: f32): f32 {
    return this.height * (2 - 3 * clampUnit((position + 1) / 3));
  }

  /** @internal */
  protected $addLine(canvas: Canvas): Canvas {
    const step = this.width * this.$across(1);
    for (let i = 0; i < this.$points.length; i++) canvas.lineTo(<f32>i * step, this.$heightOf(this.$points[i]));
    return canvas;
  }

  /** @internal The area between the line and a level. */
  protected $addArea(canvas: Canvas, level: f32): Canvas {
    return this.$addLine(canvas.moveTo(0, this.$heightOf(level))).lineTo(this.width, this.$heightOf(level));
  }
}

/** The graph of a function. Override `valueAt`, and `watch` the parameters that it depends on. */
export abstract class CurveTrace extends Trace {
  /** The curve is shaded down or up to this value. NaN leaves it bare. */
  baseline: f32 = 0;
  /** The opacity of the shading, 0…1. */
  shading: f32 = 0.15;
  /** With 0, there is only the shading. */
  lineWidth: f32 = 2;
  private $isStale: bool = true;

  constructor() {
    super(1);
  }

  /** The value on the y axis for one on the x axis. */
  abstract valueAt(x: f32): f32;

  /** Runs once before each series of calls to `valueAt`: design filters here. */
  prepare(): void {}

  reflow(): void {
    super.reflow();
    this.$isStale = true;
  }

  onChange(source: Object): void {
    this.$isStale = true;
    super.onChange(source);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const plot = this.plot;
    if (this.$isStale) this.prepare();
    for (let i = 0; this.$isStale && i < this.$points.length; i++) {
      this.$points[i] = plot.yAxis.positionOf(this.valueAt(plot.xAxis.valueAt(this.$across(<f32>i))));
    }
    this.$isStale = false;
    if (!isNaN(this.baseline))
      fillWith(
        this.$addArea(canvas, plot.yAxis.positionOf(this.baseline)),
        this.accent,
        <i32>(clampUnit(this.shading) * 255),
      );
    if (this.lineWidth > 0) strokeWith(this.$addLine(canvas), this.accent, this.lineWidth);
  }
}

/** The part of the plot's height that a spectrum falls in a second. */
@inline
const FALL_RATE: f32 = 0.6;

/** A feed that has been quiet this long has stopped. */
@inline
const STOPPED_SECONDS: f32 = 0.3;

/** The live spectrum of a feed, over a plot's frequency axis. It paints nothing while the feed is silent. */
export class SpectrumTrace extends Trace {
  /** The levels at the bottom and the top of the plot, in dB. They are apart from the plot's y axis. */
  floorDb: f32 = -90;
  ceilingDb: f32 = 0;
  /** dB added for each octave above 1 kHz. With 3, pink noise is level. */
  tilt: f32 = 3;
  private readonly $analyzer: SpectrumAnalyzer;
  private readonly $samples: Channel;
  private readonly $amplitudes: Channel;
  private $analysedCount: i64 = 0;
  private $quietSeconds: f32 = 0;

  /** `size` is a power of two, no more than the feed's history. */
  constructor(
    private readonly $feed: Feed,
    size: i32 = 4096,
  ) {
    super(2);
    this.$analyzer = new SpectrumAnalyzer(size);
    this.$samples = new Channel(size);
    this.$amplitudes = new Channel(size / 2 + 1);
    this.watch($feed);
  }

  onChange(_source: Object): void {
    this.animated = true;
  }

  onAnimate(dt: f64, _time: f64): void {
    this.$quietSeconds += <f32>dt;
    if (this.$feed.count != this.$analysedCount) {
      this.$analysedCount = this.$feed.count;
      this.$quietSeconds = 0;
      this.$feed.read(this.$samples);
      this.$analyzer.write(this.$samples);
      this.$analyzer.amplitudes(this.$amplitudes);
    } else if (this.$quietSeconds > STOPPED_SECONDS) this.$amplitudes.clear();
    const axis = this.plot.xAxis;
    const binsPerHz = <f32>this.$samples.length / this.$feed.sampleRate;
    let highest: f32 = 0;
    let from = axis.valueAt(this.$across(-0.5));
    for (let i = 0; i < this.$points.length; i++) {
      const to = axis.valueAt(this.$across(<f32>i + 0.5));
      const decibels = 6.0206 * Mathf.log2(this.$amplitudeOver(from * binsPerHz, to * binsPerHz));
      const level = <f32>decibels + this.tilt * Mathf.log2(to / 1000);
      const old = this.$points[i];
      const point = max(clampUnit((level - this.floorDb) / (this.ceilingDb - this.floorDb)), old - FALL_RATE * <f32>dt);
      this.$points[i] = point;
      highest = max(highest, max(point, old));
      from = to;
    }
    const height = this.height;
    if (highest > 0) this.setDirtyArea(0, height * (1 - highest) - 2, this.width, height + 2, this.layers);
    this.animated = highest > 0;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas.translate(0, 1);
    const paint = canvas.paint();
    paint.linearGradient(0, 0, 0, this.height, withAlpha(this.accent, 120), withAlpha(this.accent, 16));
    this.$addArea(canvas, 0).fill(paint);
    strokeWith(this.$addLine(canvas), this.accent, 1, 120);
  }

  /** The largest amplitude among the bins of a range, or where it holds none, a smooth step between its neighbours. */
  private $amplitudeOver(from: f32, to: f32): f32 {
    const amplitudes = this.$amplitudes;
    const middle = (from + to) / 2;
    const below = <i32>middle;
    if (below < 0 || below >= amplitudes.length - 1) return 0;
    const t = middle - <f32>below;
    let largest = amplitudes[below] + (amplitudes[below + 1] - amplitudes[below]) * t * t * (3 - 2 * t);
    const last = min(<i32>to, amplitudes.length - 1);
    for (let bin = max(<i32>ceil(from), 0); bin <= last; bin++) largest = max(largest, amplitudes[bin]);
    return largest;
  }
}

/** The newest samples of a feed, against the plot's y axis. It starts at a rising zero, so a tone stands still. */
export class ScopeTrace extends Trace {
  private readonly $samples: Channel;

  /** The feed's history must hold twice `frames`. */
  constructor(
    private readonly $feed: Feed,
    private readonly $frames: i32 = 1024,
  ) {
    super(1);
    this.$samples = new Channel(2 * $frames);
    this.watch($feed);
  }

  reflow(): void {
    super.reflow();
    this.$follow();
  }

  onChange(_source: Object): void {
    this.animated = true;
  }

  onAnimate(_dt: f64, _time: f64): void {
    this.animated = false;
    this.$follow();
  }

  onDrawRaw(surface: RawSurface): void {
    strokeWith(this.$addLine(surface.canvas), this.accent, 1.5);
  }

  private $follow(): void {
    const samples = this.$samples;
    this.$feed.read(samples);
    let start = this.$frames;
    while (start > 0 && !(samples[start - 1] < 0 && samples[start] >= 0)) start--;
    if (start == 0) start = this.$frames;
    let hasMoved = false;
    for (let i = 0; i < this.$points.length; i++) {
      const point = this.plot.yAxis.positionOf(samples[start + <i32>(this.$across(<f32>i) * <f32>(this.$frames - 1))]);
      if (point != this.$points[i]) hasMoved = true;
      this.$points[i] = point;
    }
    if (hasMoved) this.setDirtyWhole();
  }
}
