import { Image } from "../image";
import { RGBA8 } from "../pixels";
import { Transform } from "./transform";

export enum ColorSource {
  None,
  Solid,
  Image,
  Linear,
  Radial,
  Conic,
}

export enum Relief {
  None,
  Flat,
  Dome,
  Bevel,
}


@inline
const MAX_STOPS: i32 = 16;

/** What a `Paint` has been told, for the code that shades with it. */
@final
export class Recipe {
  source: ColorSource = ColorSource.None;
  /** From the gradient's or the image's own coordinates to the caller's. */
  placement: Transform = new Transform();
  stopCount: i32 = 0;
  offsets: StaticArray<f32> = new StaticArray<f32>(MAX_STOPS);
  colors: StaticArray<RGBA8> = new StaticArray<RGBA8>(MAX_STOPS);
  image: Image<RGBA8> | null = null;
  emission: i32 = 0;
  opacity: i32 = 255;
  grain: f32 = 0;
  grainLength: f32 = 1;
  relief: Relief = Relief.None;
  edgeHeight: f32 = 0;
  topHeight: f32 = 0;
  bevelWidth: f32 = 0;
  hasMaterial: bool = false;
  material: RGBA8 = 0;
}

/**
 * What a fill or a stroke leaves behind: any of a colour, a height and a material. What it does not name stays as it
 * was. Positions are in the canvas's units at the time of drawing. Only the constructor allocates.
 */
@final
export class Paint {
  /** @internal */
  readonly $recipe: Recipe = new Recipe();

  /** @internal Forgets everything. */
  $reset(): Paint {
    const recipe = this.$recipe;
    recipe.source = ColorSource.None;
    recipe.image = null;
    recipe.emission = 0;
    recipe.opacity = 255;
    recipe.grain = 0;
    recipe.relief = Relief.None;
    recipe.hasMaterial = false;
    return this;
  }

  /** One colour. Its alpha is its opacity. */
  color(color: RGBA8): Paint {
    return this.shade(ColorSource.Solid, color, color, 0, 0, 1, 0);
  }

  /** `from` at (x0, y0), turning into `to` at (x1, y1). */
  linearGradient(x0: f32, y0: f32, x1: f32, y1: f32, from: RGBA8, to: RGBA8): Paint {
    return this.shade(ColorSource.Linear, from, to, x0, y0, x1 - x0, y1 - y0);
  }

  /** `from` at (x, y), turning into `to` at `radius` from it. */
  radialGradient(x: f32, y: f32, radius: f32, from: RGBA8, to: RGBA8): Paint {
    return this.shade(ColorSource.Radial, from, to, x, y, radius, 0);
  }

  /** `from` at `angle`, turning into `to` over one clockwise turn around (x, y). */
  conicGradient(x: f32, y: f32, angle: f32, from: RGBA8, to: RGBA8): Paint {
    return this.shade(ColorSource.Conic, from, to, x, y, Mathf.cos(angle), Mathf.sin(angle));
  }

  /** Adds a colour to the gradient, `offset` of the way along it (0…1). Up to 14 can be added, in any order. */
  stop(offset: f32, color: RGBA8): Paint {
    const recipe = this.$recipe;
    assert(recipe.source >= ColorSource.Linear, "stop() follows a gradient");
    assert(recipe.stopCount < MAX_STOPS, "a gradient holds at most 16 colours");
    const place = offset > 0 ? min<f32>(offset, 1) : 0;
    let i = recipe.stopCount++;
    do {
      recipe.offsets[i] = recipe.offsets[i - 1];
      recipe.colors[i] = recipe.colors[i - 1];
    } while (recipe.offsets[--i - 1] > place);
    recipe.offsets[i] = place;
    recipe.colors[i] = color;
    return this;
  }

  /** An image, stretched over a rectangle. Its edge pixels go on beyond that. */
  image(image: Image<RGBA8>, x: f32, y: f32, width: f32, height: f32): Paint {
    this.$recipe.source = ColorSource.Image;
    this.$recipe.image = image;
    this.$recipe.placement.set(width / <f32>image.width, 0, 0, height / <f32>image.height, x, y);
    return this;
  }

  /** Fine horizontal streaks in the colour, as on brushed metal: up to `amount` of 255, and about `length` long. */
  grain(amount: f32, length: f32 = 1): Paint {
    this.$recipe.grain = amount;
    this.$recipe.grainLength = length;
    return this;
  }

  /** Makes the colour give off light, 0…255. The raw layer ignores it. */
  glow(emission: i32): Paint {
    this.$recipe.emission = min(max(emission, 0), 255);
    return this;
  }

  /** Fades colour, height and material alike, 0…1. */
  opacity(amount: f32): Paint {
    this.$recipe.opacity = min(max(<i32>(amount * 255 + 0.5), 0), 255);
    return this;
  }

  /** A level surface. Heights are 0…65535, and the background is at `DEFAULT_DEPTH`. */
  height(height: i32): Paint {
    return this.shape(Relief.Flat, height, height, 0);
  }

  /** A cap over the ellipse that fits the shape's bounding box. With `top` below `edge`, a bowl. */
  dome(edge: i32, top: i32): Paint {
    return this.shape(Relief.Dome, edge, top, 0);
  }

  /** Rises from `edge` at the outline to `top` at `width` inside it, with a rounded shoulder. It may also sink. */
  bevel(edge: i32, top: i32, width: f32): Paint {
    return this.shape(width > 0 ? Relief.Bevel : Relief.Flat, edge, top, width);
  }

  /** Roughness, metalness and specular strength, from `materialPixel`. */
  material(material: RGBA8): Paint {
    this.$recipe.hasMaterial = true;
    this.$recipe.material = material;
    return this;
  }

  /** A gradient's own coordinates have their origin at (x, y) and their unit x at (dx, dy) from it. */
  private shade(source: ColorSource, from: RGBA8, to: RGBA8, x: f32, y: f32, dx: f32, dy: f32): Paint {
    const recipe = this.$recipe;
    recipe.source = source;
    recipe.placement.set(dx, dy, -dy, dx, x, y);
    recipe.stopCount = 2;
    recipe.offsets[1] = 1;
    recipe.colors[0] = from;
    recipe.colors[1] = to;
    return this;
  }

  private shape(relief: Relief, edge: i32, top: i32, width: f32): Paint {
    const recipe = this.$recipe;
    recipe.relief = relief;
    recipe.edgeHeight = <f32>edge;
    recipe.topHeight = <f32>top;
    recipe.bevelWidth = width;
    return this;
  }
}
