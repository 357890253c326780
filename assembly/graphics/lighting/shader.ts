import { Image } from "../image";
import { L16, RGBA8 } from "../pixels";
import { Rect } from "../rect";
import { mixQ15, packWords, roundToInt, spreadWord } from "../vectors";
import { ChangeTracker } from "./changes";
import { Coefficients } from "./coefficients";
import { addSpecular, orient } from "./direct";
import { HeightWindow, WINDOW_PITCH } from "./height-window";
import { BLOCK, BLUE, GREEN, IS_CORNERS, LIGHT_BLOCK, LIGHT_ROW, RED, SAMPLE, TARGET } from "./layout";
import { LightingPass } from "./lighting";
import { Surroundings } from "./occlusion";
import { Padded } from "./padded";
import { addReflection } from "./reflection";
import { Shadows } from "./shadow";
import { Skybox } from "./skybox";
import { MAX_SAMPLES, SurfaceReader } from "./surface";

/** The passes run over about this many samples at a time, which stay in the first-level cache. */
@inline
const BATCH: i32 = 48;

/** Surroundings this much higher, in halves, block all ambient light. */
@inline
const FULL_OCCLUSION: i16 = 11520;

/** Computes the light that blocks reflect: every pass but glow and the tone map. */
@final
export class Shader {
  /** A copy of the depth map, as it was last seen. */
  private heights: Padded<L16>;
  private surface: SurfaceReader;
  private window: HeightWindow;
  private shadows: Shadows = new Shadows();
  readonly surroundings: Surroundings;
  private samples: StaticArray<v128> = new StaticArray<v128>(((BATCH + MAX_SAMPLES) * SAMPLE) / 16);
  private coefficients: Coefficients = new Coefficients();
  private skybox: Skybox | null = null;
  private scale: f32 = 1;
  private area: Rect = new Rect();

  constructor(
    private diffuse: Image<RGBA8>,
    private depth: Image<L16>,
    material: Image<RGBA8>,
    private tracker: ChangeTracker,
  ) {
    const heights = new Padded<L16>();
    const window = new HeightWindow(heights.image);
    this.heights = heights;
    this.window = window;
    this.surface = new SurfaceReader(window, material);
    this.surroundings = new Surroundings(tracker);
  }

  resize(scale: f32): void {
    this.scale = scale;
    const reach = this.shadows.configure(scale);
    this.heights.setSize(this.depth.width, this.depth.height, reach + BLOCK);
    this.window.configure(min(max(<i32>scale, 1), BLOCK / 2), reach);
    this.surroundings.resize(this.depth, scale);
  }

  configure(coefficients: Coefficients, skybox: Skybox | null): void {
    this.coefficients = coefficients;
    this.skybox = skybox;
    this.surface.configure(this.scale, coefficients.has(LightingPass.Normals), skybox);
  }

  /** Follows a redrawn rectangle of the maps, and grows it to all the pixels whose reflected light can have changed. */
  update(rect: Rect): Rect {
    const moved = this.tracker.copy<L16>(this.heights.image, this.depth, this.area.copyFrom(rect));
    if (moved.isEmpty) return rect;
    this.heights.extend(moved);
    const reach = this.window.reach;
    rect.setEdges(
      min(rect.left, moved.left - reach),
      min(rect.top, moved.top - this.window.step),
      max(rect.right, moved.right + reach),
      max(rect.bottom, moved.bottom + reach),
    );
    return rect.unite(this.surroundings.update(moved));
  }

  /** Writes the light of the blocks from `left` to `right` at `top`. */
  shade(light: usize, left: i32, right: i32, top: i32): void {
    const window = this.window;
    const hasShadows = this.coefficients.has(LightingPass.Shadow);
    this.surroundings.readStrip(left, right, top);
    while (left < right) {
      const end = min(left + window.span, right);
      window.moveTo(left, end, top);
      this.findGains(light, left, end, top);
      for (; left < end; left += BLOCK, light += LIGHT_BLOCK) {
        const isShaded = hasShadows && (!window.isLevel(left) || window.isOverlooked(left));
        if (isShaded) this.shadows.cast(window.addressOf(left));
        this.applyGains(light, left, top, isShaded);
      }
    }
  }

  /** Fills blocks of light with the gains of the passes that depend on slope and material. */
  private findGains(light: usize, left: i32, right: i32, top: i32): void {
    const coefficients = this.coefficients;
    const start = changetype<usize>(this.samples);
    while (left < right) {
      let end = start;
      for (; left < right && end < start + BATCH * SAMPLE; left += BLOCK, light += LIGHT_BLOCK) {
        end = this.surface.read(end, light, left, top);
      }
      orient(start, end, coefficients);
      if (coefficients.has(LightingPass.Specular)) addSpecular(start, end, coefficients);
      if (coefficients.has(LightingPass.Skybox)) addReflection(start, end, this.skybox!, coefficients.skyboxAmount);
      placeGains(start, end);
    }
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
    const strip = this.surroundings.strip;
    const stripPitch = strip.pitch;
    const colorPitch = this.diffuse.pitch;
    let height = this.window.addressOf(x);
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
      height += WINDOW_PITCH;
      around += stripPitch;
      colors += colorPitch;
    }
  }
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

/** Goes backward, since a block's corners come after the samples that overwrite them. */
function placeGains(start: usize, sample: usize): void {
  while (sample > start) {
    sample -= SAMPLE;
    const to = load<usize>(sample, TARGET);
    if (to & IS_CORNERS) {
      spreadGains(to - IS_CORNERS, sample);
    } else {
      const redGreen = packWords(v128.load(sample, RED), v128.load(sample, GREEN));
      v128.store64_lane(to, redGreen, 0);
      v128.store64_lane(to, redGreen, 1, 16);
      v128.store64_lane(to, packWords(v128.load(sample, BLUE), f32x4.splat(0)), 0, 32);
    }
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
