import { limited } from "../lanes";

/** The responses of a second-order filter. Only `Peak` and the shelves use a gain. */
export enum FilterType {
  LowPass,
  HighPass,
  /** 0 dB at its centre. */
  BandPass,
  AllPass,
  Notch,
  Peak,
  LowShelf,
  HighShelf,
}

/** Cutoffs are held between these fractions of the sample rate. */
@inline export const LOWEST_CUTOFF: f64 = 1e-6;


@inline export const HIGHEST_CUTOFF: f64 = 0.49;

/** The analogue frequency that the bilinear transform maps to `hz`. */
export function prewarp(hz: f32, sampleRate: f32): f64 {
  return Math.tan(Math.PI * limited<f64>(<f64>hz / sampleRate, LOWEST_CUTOFF, HIGHEST_CUTOFF));
}

/**
 * The design that `Biquad` and `StateVariableFilter` share: the bilinear transform of
 * H(s) = direct + (band·s + low)/(s² + damping·s + 1), where s is in units of `corner`.
 */
export abstract class SecondOrder {
  /** @internal */
  protected $corner: f64 = 1;
  /** @internal How far a shelf's poles lie from its stated frequency, as a ratio. */
  protected $cornerShift: f64 = 1;
  /** @internal */
  protected $damping: f64 = 2;
  /** @internal */
  protected $direct: f64 = 1;
  /** @internal */
  protected $band: f64 = 0;
  /** @internal */
  protected $low: f64 = 0;

  constructor(readonly sampleRate: f32) {
    assert(sampleRate > 0, "the sample rate must be above 0");
  }

  /** The gain in dB at a frequency, for drawing. It is at least −300. */
  responseDb(hz: f32): f32 {
    const w = Math.tan(Math.PI * limited<f64>(<f64>hz / this.sampleRate, 0, 0.5)) / this.$corner;
    const poleReal = 1 - w * w;
    const poleImaginary = this.$damping * w;
    const zeroReal = this.$direct * poleReal + this.$low;
    const zeroImaginary = this.$direct * poleImaginary + this.$band * w;
    const power =
      (zeroReal * zeroReal + zeroImaginary * zeroImaginary) / (poleReal * poleReal + poleImaginary * poleImaginary);
    return <f32>(10 * Math.log10(max(power, 1e-30)));
  }

  /** @internal */
  protected $setShape(type: FilterType, hz: f32, q: f32, gainDb: f32): void {
    const root = type >= FilterType.Peak ? Math.exp(limited<f64>(gainDb, -120, 120) * (Math.LN10 / 40)) : 1;
    const gain = root * root;
    const k = 1 / (limited<f64>(q, 0.01, 1000) * (type == FilterType.Peak ? root : 1));
    this.$cornerShift = type == FilterType.LowShelf ? 1 / sqrt(root) : type == FilterType.HighShelf ? sqrt(root) : 1;
    this.$corner = prewarp(hz, this.sampleRate) * this.$cornerShift;
    this.$damping = k;
    if (type == FilterType.LowPass) this.$setMix(0, 0, 1);
    else if (type == FilterType.HighPass) this.$setMix(1, -k, -1);
    else if (type == FilterType.BandPass) this.$setMix(0, k, 0);
    else if (type == FilterType.AllPass) this.$setMix(1, -2 * k, 0);
    else if (type == FilterType.Notch) this.$setMix(1, -k, 0);
    else if (type == FilterType.Peak) this.$setMix(1, k * (gain - 1), 0);
    else if (type == FilterType.LowShelf) this.$setMix(1, k * (root - 1), gain - 1);
    else this.$setMix(gain, k * (root - gain), 1 - gain);
  }


  @inline private $setMix(direct: f64, band: f64, low: f64): void {
    this.$direct = direct;
    this.$band = band;
    this.$low = low;
  }
}
