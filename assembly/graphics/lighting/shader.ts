import { Image } from "../image";
import { L16, RGBA8, greenOf, redOf } from "../pixels";
import { Rect } from "../rect";
import { mixQ15, packWords, roundToInt, spreadWord } from "../vectors";
import { ChangeTracker } from "./changes";
import { Coefficients } from "./coefficients";
import { addSpecular, log2OfRoot, MAX_SHARPNESS, orient, SHARPNESS_STEP } from "./direct";
import { BLOCK, BLUE, GREEN, LIGHT_BLOCK, LIGHT_ROW, RED, SAMPLE } from "./layout";
import { LightingPass } from "./lighting";
import { Surroundings } from "./occlusion";
import { Padded } from "./padded";
import { addReflection } from "./reflection";
import { Shadows } from "./shadow";
import { Skybox } from "./skybox";
import { SurfaceReader } from "./surface";

/** The passes run over about this many samples at a time, which stay in the first-level cache. */
@inline
const BATCH: i32 = 48;

/** Surroundings this much higher, in halves, block all ambient light. */
@inline
const FULL_OCCLUSION: i16 = 11520;

/**
 * Computes the light that blocks reflect: every pass but glow and the tone map. On a level block of one material the
 * passes vary only with the eye's direction, so it is lit at its corners alone where that is smooth enough.
 */
@final
export class Shader {
  /** A copy of the depth map, as it was last seen. */
  private heights: Padded<L16>;
  private surface: SurfaceReader;
  private shadows: Shadows;
  readonly surroundings: Surroundings;
  private samples: StaticArray<v128> = new StaticArray<v128>(((BATCH + 2 * BLOCK) * SAMPLE) / 16);
  /** For each block of a batch, whether it is lit at its corners. */
  private plain: StaticArray<bool> = new StaticArray<bool>(BATCH);
  private coefficients: Coefficients = new Coefficients();
  private skybox: Skybox | null = null;
  private scale: f32 = 1;
  /** The least roughness whose highlight is much wider than a block. */
  private smoothRoughness: i32 = 0;
  /** How many texels of the skybox's level 0 a level block spans. */
  private skySpan: f32 = 0;
  private area: Rect = new Rect();

  constructor(
    private diffuse: Image<RGBA8>,
    private depth: Image<L16>,
    private material: Image<RGBA8>,
    private tracker: ChangeTracker,
  ) {
    const heights = new Padded<L16>();
    this.heights = heights;
    this.surface = new SurfaceReader(heights.image, material);
    this.shadows = new Shadows(heights.image);
    this.surroundings = new Surroundings(tracker);
  }

  resize(scale: f32): void {
    this.scale = scale;
    this.heights.setSize(this.depth.width, this.depth.height, Shadows.reachAt(scale) + BLOCK);
    this.shadows.configure(scale);
    this.surroundings.resize(this.depth, scale);
  }

  configure(coefficients: Coefficients, skybox: Skybox | null): void {
    this.coefficients = coefficients;
    this.skybox = skybox;
    this.surface.configure(this.scale, coefficients.has(LightingPass.Normals));
    const width = <f32>this.depth.width;
    const height = <f32>this.depth.height;
    // A highlight is about 1/√e of the frame wide, and must span four blocks.
    const sharpness: f32 = 4 * f32x4.extract_lane(log2OfRoot(f32x4.splat(min(width, height) / (4 * <f32>BLOCK))), 0);
    this.smoothRoughness = <i32>ceil((MAX_SHARPNESS - sharpness) / SHARPNESS_STEP);
    this.skySpan = skybox ? 0.5 * <f32>BLOCK * max(<f32>skybox.width / width, <f32>skybox.height / height) : 0;
  }

  /** Follows a redrawn rectangle of the maps, and grows it to all the pixels whose reflected light can have changed. */
  update(rect: Rect): Rect {
    const moved = this.tracker.copy<L16>(this.heights.image, this.depth, this.area.copyFrom(rect));
    if (moved.isEmpty) return rect;
    this.heights.extend(moved);
    const reach = this.shadows.reach;
    rect.setEdges(
      min(rect.left, moved.left - reach),
      min(rect.top, moved.top - this.surface.step),
      max(rect.right, moved.right + reach),
      max(rect.bottom, moved.bottom + reach),
    );
    return rect.unite(this.surroundings.update(moved));
  }

  /** Writes the light of the blocks from `left` to `right` at `top`. */
  shade(light: usize, left: i32, right: i32, top: i32): void {
    const coefficients = this.coefficients;
    const surface = this.surface;
    const plain = this.plain;
    const start = changetype<usize>(this.samples);
    this.surroundings.readStrip(left, right, top);
    while (left < right) {
      let end = start;
      let blocks = 0;
      for (let x = left; x < right && end < start + BATCH * SAMPLE; x += BLOCK) {
        const isPlain = this.isSmooth(load<RGBA8>(this.material.addressOf(x, top))) && surface.isPlain(x, top);
        if (isPlain) surface.readCorners(end, x, top);
        else surface.readPixels(end, x, top);
        end += samplesBytes(isPlain);
        unchecked((plain[blocks++] = isPlain));
      }

      orient(start, end, coefficients);
      if (coefficients.has(LightingPass.Specular)) addSpecular(start, end, coefficients);
      if (coefficients.has(LightingPass.Skybox)) addReflection(start, end, this.skybox!, coefficients.skyboxAmount);

      for (let i = 0, sample = start; i < blocks; i++, left += BLOCK, light += LIGHT_BLOCK) {
        const isPlain = unchecked(plain[i]);
        if (isPlain) spreadGains(light, sample);
        else packGains(light, sample);
        sample += samplesBytes(isPlain);
        const isShaded = coefficients.has(LightingPass.Shadow) && (!isPlain || this.shadows.mayFallOn(left, top));
        if (isShaded) this.shadows.cast(left, top);
        this.applyGains(light, left, top, isShaded);
      }
    }
  }

  /** Whether a level block of this material shows neither the shape of a highlight nor detail of the skybox. */
  @inline
  private isSmooth(material: RGBA8): bool {
    const roughness = redOf(material);
    return (
      roughness >= this.smoothRoughness &&
      this.skySpan * <f32>greenOf(material) <= <f32>(64 << ((roughness * 771) >> 15))
    );
  }

  /** Adds ambient and shadowed light to a block's gains, and turns them into light by multiplying by its colours. */
  private applyGains(light: usize, x: i32, y: i32, isShaded: bool): void {
    const coefficients = this.coefficients;
    const ambient = i16x8.splat(<i16>(<i32>nearest(coefficients.ambient)));
    const ambientSlope = i16x8.splat(<i16>(<i32>nearest(coefficients.ambient * (16384 / <f32>FULL_OCCLUSION))));
    const color = roundToInt(coefficients.shadowColor);
    const red = spreadWord(color, 0);
    const green = spreadWord(color, 2);
    const blue = spreadWord(color, 4);
    const heights = this.heights.image;
    const strip = this.surroundings.strip;
    const heightPitch = heights.pitch;
    const stripPitch = strip.pitch;
    const colorPitch = this.diffuse.pitch;
    let height = heights.addressOf(x, y);
    let around = strip.addressOf(x, 0);
    let colors = this.diffuse.addressOf(x, y);
    let lost = changetype<usize>(this.shadows.lost);
    for (const end = light + LIGHT_BLOCK; light < end; light += LIGHT_ROW, lost += 16) {
      const sunk = i16x8.min_u(
        i16x8.sub_sat_u(v128.load(around), i16x8.shr_u(v128.load(height), 1)),
        i16x8.splat(FULL_OCCLUSION),
      );
      const open = i16x8.sub(ambient, i16x8.q15mulr_sat_s(i16x8.add(sunk, sunk), ambientSlope));
      let redGain = red;
      let greenGain = green;
      let blueGain = blue;
      if (isShaded) {
        const share = v128.xor(v128.load(lost), i16x8.splat(32767));
        redGain = i16x8.q15mulr_sat_s(red, share);
        greenGain = i16x8.q15mulr_sat_s(green, share);
        blueGain = i16x8.q15mulr_sat_s(blue, share);
      }
      const first = byChannel(v128.load(colors));
      const second = byChannel(v128.load(colors, 16));
      const redGreen = v128.shuffle<u32>(first, second, 0, 4, 1, 5);
      const blueAlpha = v128.shuffle<u32>(first, second, 2, 6, 3, 7);
      v128.store(light, reflect(i16x8.extend_low_i8x16_u(redGreen), v128.load(light), open, redGain));
      v128.store(light, reflect(i16x8.extend_high_i8x16_u(redGreen), v128.load(light, 16), open, greenGain), 16);
      v128.store(light, reflect(i16x8.extend_low_i8x16_u(blueAlpha), v128.load(light, 32), open, blueGain), 32);
      height += heightPitch;
      around += stripPitch;
      colors += colorPitch;
    }
  }
}

/** The room that a block takes in a batch. */
@inline
function samplesBytes(isPlain: bool): i32 {
  return isPlain ? SAMPLE : 2 * BLOCK * SAMPLE;
}

/** Four pixels as four reds, four greens and so on. */
@inline
function byChannel(pixels: v128): v128 {
  return i8x16.shuffle(pixels, pixels, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
}


@inline
function reflect(color: v128, gain: v128, ambient: v128, shadowed: v128): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shl(color, 7), i16x8.add_sat_s(i16x8.add_sat_s(gain, ambient), shadowed));
}

/** Lays out the gains of a block's 16 samples as a block of light. */
function packGains(to: usize, sample: usize): void {
  for (const end = to + LIGHT_BLOCK; to < end; to += LIGHT_ROW, sample += SAMPLE) {
    v128.store(to, packWords(v128.load(sample, RED), v128.load(sample, BLOCK * SAMPLE + RED)));
    v128.store(to, packWords(v128.load(sample, GREEN), v128.load(sample, BLOCK * SAMPLE + GREEN)), 16);
    v128.store(to, packWords(v128.load(sample, BLUE), v128.load(sample, BLOCK * SAMPLE + BLUE)), 32);
  }
}

/** Interpolates the gains at a block's corners. */
function spreadGains(to: usize, sample: usize): void {
  const across = i16x8(0, 4096, 8192, 12288, 16384, 20480, 24576, 28672);
  // Biased to unsigned, an average of two rows is one instruction.
  const bias = i16x8.splat(-32768);
  for (const end = to + LIGHT_ROW; to < end; to += 16, sample += 16) {
    const corners = packWords(v128.load(sample, RED), f32x4.splat(0));
    const top = v128.xor(mixQ15(spreadWord(corners, 0), spreadWord(corners, 1), across), bias);
    const bottom = v128.xor(mixQ15(spreadWord(corners, 2), spreadWord(corners, 3), across), bias);
    const half = i16x8.avgr_u(top, bottom);
    const upper = i16x8.avgr_u(top, half);
    const lower = i16x8.avgr_u(half, bottom);
    v128.store(to, v128.xor(top, bias));
    v128.store(to, v128.xor(i16x8.avgr_u(top, upper), bias), LIGHT_ROW);
    v128.store(to, v128.xor(upper, bias), 2 * LIGHT_ROW);
    v128.store(to, v128.xor(i16x8.avgr_u(upper, half), bias), 3 * LIGHT_ROW);
    v128.store(to, v128.xor(half, bias), 4 * LIGHT_ROW);
    v128.store(to, v128.xor(i16x8.avgr_u(half, lower), bias), 5 * LIGHT_ROW);
    v128.store(to, v128.xor(lower, bias), 6 * LIGHT_ROW);
    v128.store(to, v128.xor(i16x8.avgr_u(lower, bottom), bias), 7 * LIGHT_ROW);
  }
}
