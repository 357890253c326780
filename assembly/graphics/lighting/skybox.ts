import { Image } from "../image";
import { Mipmap, MipmapQuality } from "../mipmap";
import { RGBA8 } from "../pixels";
import { multiplyAdd, roundToInt, spread, storeChannels } from "../vectors";

/** The pixels that repeat the edges of each level in the atlas. */
@inline
export const SKY_BORDER: i32 = 2;

/**
 * The surroundings that metal reflects: an upright picture of what is behind the viewer. Flat surfaces see its middle
 * half, and steep slopes its edges. Roughness blurs it by up to 64 of its pixels, so a larger picture looks glossier.
 */
@final
export class Skybox {
  readonly width: i32;
  readonly height: i32;
  /**
   * @internal
   * For kernels: the levels of the picture's pyramid, one under another, each inside a border. Each texel is paired
   * with the one below it, so that the four around a point are side by side.
   */
  readonly $atlas: Image<u64> = new Image<u64>();
  /** @internal */
  readonly $levels: i32;
  /** @internal For kernels: level l's border starts at row `rows[l] << rowShift`. Bytes, so that a swizzle can look them up. */
  readonly $rows: StaticArray<u8> = new StaticArray<u8>(16);
  /** @internal */
  readonly $rowShift: i32;

  /** Copies a picture of up to 2048 pixels a side. Its alpha is ignored. */
  constructor(picture: Image<RGBA8>) {
    assert(!picture.isEmpty && max(picture.width, picture.height) <= 2048, "a skybox's sides are 1 to 2048");
    const pyramid = Mipmap.fromImage<RGBA8>(12, picture);
    pyramid.generateMipmaps(MipmapQuality.Box);
    const levels = pyramid.numLevels;
    const rowShift = max(25 - clz(2 * picture.height), 0);
    this.width = picture.width;
    this.height = picture.height;
    this.$levels = levels;
    this.$rowShift = rowShift;

    const rows = this.$rows;
    for (let level = 0; level < levels; level++) {
      rows[level + 1] = rows[level] + <u8>(((pyramid.level(level).height + 2 * SKY_BORDER - 1) >> rowShift) + 1);
    }
    const atlas = this.$atlas.setSize(picture.width + 2 * SKY_BORDER, (<i32>rows[levels]) << rowShift);
    rows[levels] = rows[levels - 1];
    for (let level = 0; level < levels; level++) {
      const image = pyramid.level(level);
      const width = image.width;
      const lastRow = image.height - 1;
      for (let y = -SKY_BORDER; y <= lastRow + SKY_BORDER; y++) {
        const upper = image.addressOf(0, min(max(y, 0), lastRow));
        const lower = image.addressOf(0, min(max(y + 1, 0), lastRow));
        let to = atlas.addressOf(0, ((<i32>rows[level]) << rowShift) + SKY_BORDER + y);
        for (let x = -SKY_BORDER; x < width + SKY_BORDER; x++, to += 8) {
          const column = 4 * min(max(x, 0), width - 1);
          store<RGBA8>(to, load<RGBA8>(upper + column));
          store<RGBA8>(to, load<RGBA8>(lower + column), 4);
        }
      }
    }
  }
}


@inline
const STUDIO_SIDE: i32 = 128;

/** A photographer's studio: a cool ceiling over a dark, warm floor, a wide soft box above and a strip on each side. */
export function studioSkybox(): Skybox {
  const picture = new Image<RGBA8>(STUDIO_SIDE, STUDIO_SIDE);
  const columns = new StaticArray<v128>(STUDIO_SIDE);
  for (let i = 0; i < STUDIO_SIDE; i++) {
    const x = (<f32>i + 0.5) / <f32>STUDIO_SIDE;
    columns[i] = f32x4(
      band(x, 0.42, 0.26, 0.14),
      band(x, 0.1, 0.04, 0.07),
      band(x, 0.9, 0.03, 0.07),
      band(x, 0.45, 0, 0.9),
    );
  }
  for (let j = 0; j < STUDIO_SIDE; j++) {
    const y = (<f32>j + 0.5) / <f32>STUDIO_SIDE;
    const room = multiplyAdd(f32x4(128, 138, 156, 0), f32x4.splat(band(y, 0, 0.1, 0.9)), f32x4(38, 35, 33, 0));
    const box = f32x4.splat(130 * band(y, 0.12, 0.06, 0.1));
    const strips = band(y, 0.42, 0.18, 0.16);
    const left = f32x4.mul(f32x4(150, 140, 122, 0), f32x4.splat(strips));
    const right = f32x4.mul(f32x4(80, 92, 112, 0), f32x4.splat(strips));
    for (let i = 0; i < STUDIO_SIDE; i++) {
      const column = unchecked(columns[i]);
      let color = f32x4.mul(room, spread(column, 3));
      color = multiplyAdd(box, spread(column, 0), color);
      color = multiplyAdd(left, spread(column, 1), color);
      color = multiplyAdd(right, spread(column, 2), color);
      storeChannels<RGBA8>(picture.addressOf(i, j), roundToInt(color));
    }
  }
  return new Skybox(picture);
}

/** 1 within `radius` of `centre`, falling smoothly to 0 over `edge`. */
function band(position: f32, centre: f32, radius: f32, edge: f32): f32 {
  const t = min<f32>(max<f32>(1 - (abs(position - centre) - radius) / edge, 0), 1);
  return t * t * (3 - 2 * t);
}
