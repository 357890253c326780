import { Adsr, Biquad, Channel, CurveTrace, EnumParam, FloatParam, Plot, PlotAxis } from "plugwright/assembly";
import { PlotHandle, Waveform } from "plugwright/assembly";
import { EnvelopeParams, Patch } from "./patch";

class WaveCurve extends CurveTrace {
  constructor(
    private readonly wave: EnumParam,
    private readonly pulseWidth: FloatParam,
  ) {
    super();
    this.watch(wave);
    this.watch(pulseWidth);
  }

  valueAt(turns: f32): f32 {
    const phase = turns - floor(turns);
    const wave = this.wave.value;
    if (wave == Waveform.Sine) return Mathf.sin(2 * Mathf.PI * phase);
    if (wave == Waveform.Triangle) return 1 - 4 * abs<f32>(phase - 0.5);
    if (wave == Waveform.Saw) return 2 * phase - 1;
    return phase < this.pulseWidth.value / 100 ? 1 : -1;
  }
}

/** Two cycles of an oscillator. */
export function waveDisplay(wave: EnumParam, pulseWidth: FloatParam): Plot {
  return new Plot(new PlotAxis(0.25, 2.25), new PlotAxis(-1.5, 1.5).mark(0), [new WaveCurve(wave, pulseWidth)]);
}

/** The filter's response, in units of the resonance that peaks as high, so that the handle rides on the peak. */
class FilterCurve extends CurveTrace {
  private readonly filter: Biquad = new Biquad(96000);

  constructor(private readonly patch: Patch) {
    super();
    this.baseline = -200;
    this.watch(patch.filterType);
    this.watch(patch.cutoff);
    this.watch(patch.resonance);
  }

  prepare(): void {
    this.filter.design(this.patch.filterType.value, this.patch.cutoff.value, this.patch.q);
  }

  valueAt(hertz: f32): f32 {
    return (this.filter.responseDb(hertz) + 3.01) / 0.271;
  }
}

export function filterDisplay(patch: Patch): Plot {
  const across = new PlotAxis(20, 20000, true).mark(100, "100").mark(1000, "1k").mark(10000, "10k");
  const handle = new PlotHandle(patch.cutoff, patch.resonance);
  return new Plot(across, new PlotAxis(-120, 120), [new FilterCurve(patch), handle]);
}

const STEPS = 400;

/** The steps that a stage gets in the picture. They follow its slider, so that 1 ms and 10 s can both be seen. */
function stepsOf(time: FloatParam): f32 {
  return 4 + 116 * time.toNormalized(time.value);
}

/** One note of a real envelope, at a step a millisecond. */
class EnvelopeCurve extends CurveTrace {
  private readonly envelope: Adsr = new Adsr(1000);
  private readonly levels: Channel = new Channel(STEPS + 2);

  constructor(private readonly params: EnvelopeParams) {
    super();
    this.watch(params.attack);
    this.watch(params.decay);
    this.watch(params.sustain);
    this.watch(params.release);
  }

  prepare(): void {
    const params = this.params;
    const envelope = this.envelope;
    envelope.reset();
    envelope.set(stepsOf(params.attack), stepsOf(params.decay), params.sustain.value / 100, stepsOf(params.release));
    envelope.start();
    for (let i = 1; i < this.levels.length; i++) {
      if (i == STEPS - 125) envelope.release();
      this.levels[i] = envelope.next();
    }
  }

  valueAt(step: f32): f32 {
    if (step <= 0) return 0;
    const before = <i32>step;
    return this.levels[before] + (this.levels[before + 1] - this.levels[before]) * (step - <f32>before);
  }
}

export function envelopeDisplay(params: EnvelopeParams): Plot {
  const up = new PlotAxis(-0.08, 1.1).mark(0).mark(0.5).mark(1);
  return new Plot(new PlotAxis(-16, <f32>STEPS).mark(<f32>(STEPS - 125)), up, [new EnvelopeCurve(params)]);
}
