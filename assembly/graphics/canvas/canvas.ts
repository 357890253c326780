import { Image } from "../image";
import { L16, L8, RGBA8 } from "../pixels";
import { Rect } from "../rect";
import { Clip } from "./clip";
import { Font } from "./font";
import { arcSteps, Outline } from "./outline";
import { Paint } from "./paint";
import { Painter } from "./painter";
import { FillRule, Rasteriser } from "./rasteriser";
import { Scratch } from "./scratch";
import { LineCap, LineJoin, Stroker } from "./stroker";
import { Transform } from "./transform";
import { TextAlign, TextBaseline, TextStyle, Typesetter } from "./typesetter";


@inline
const MAX_SAVED: i32 = 256;

/** What `save` keeps. The states form a chain that is built once and then reused. */
class State {
  transform: Transform = new Transform();
  text: TextStyle = new TextStyle();
  next: State | null = null;

  constructor(
    readonly clip: Clip,
    readonly previous: State | null,
    readonly depth: i32,
  ) {}
}

/**
 * Draws anti-aliased shapes, text and images, as colour and, on a lit surface, as height and material too.
 *
 * Build a path, then `fill`, `stroke` or `clip` it, as often as needed; the next shape after that starts a new path.
 * Angles are radians, clockwise from the x axis. A pixel never depends on the clip rectangle, and drawing allocates
 * only when it needs more working memory than ever before.
 */
@final
export class Canvas {
  private masks: Scratch = new Scratch();
  private state: State = new State(new Clip(this.masks), null, 0);
  private path: Outline = new Outline();
  private pathIsUsed: bool = false;
  private typesetter: Typesetter = new Typesetter(this.path);
  private stroker: Stroker = new Stroker();
  private runs: Rasteriser = new Rasteriser();
  private painter: Painter = new Painter();
  private toUser: Transform = new Transform();
  private sharedPaint: Paint = new Paint();
  private imagePaint: Paint = new Paint();

  /** Starts afresh on an opaque picture, in pixels. Nothing outside `clip` changes. */
  begin(image: Image<RGBA8>, clip: Rect): Canvas {
    let state = this.state;
    while (state.previous) state = state.previous!;
    this.state = state;
    state.transform.set(1, 0, 0, 1, 0, 0);
    state.text.set(null, 12, 0, TextAlign.Left, TextBaseline.Alphabetic);
    state.clip.reset(clip);
    state.clip.area.clipToSize(image.width, image.height);
    const painter = this.painter;
    painter.color = image;
    painter.depth = null;
    painter.material = null;
    painter.colorOpacity = painter.depthOpacity = painter.materialOpacity = null;
    this.path.clear();
    return this;
  }

  /** Starts afresh on the three maps of a lit surface. */
  beginPBR(diffuse: Image<RGBA8>, depth: Image<L16>, material: Image<RGBA8>, clip: Rect): Canvas {
    this.begin(diffuse, clip);
    this.painter.depth = depth;
    this.painter.material = material;
    this.state.clip.area.clipToSize(depth.width, depth.height).clipToSize(material.width, material.height);
    return this;
  }

  /** @internal Straight after `begin` or `beginPBR`: the maps are partly transparent, and these images say how opaque. */
  $trackOpacity(color: Image<L8>, depth: Image<L8> | null = null, material: Image<L8> | null = null): Canvas {
    this.painter.colorOpacity = this.confineTo(color);
    this.painter.depthOpacity = this.confineTo(depth);
    this.painter.materialOpacity = this.confineTo(material);
    return this;
  }

  private confineTo(image: Image<L8> | null): Image<L8> | null {
    if (image) this.state.clip.area.clipToSize(image.width, image.height);
    return image;
  }

  /** Remembers the transform, the clip, the font and the text alignment until `restore`. */
  save(): Canvas {
    const old = this.state;
    assert(old.depth < MAX_SAVED, "save() is nested 256 deep; is a restore() missing?");
    if (!old.next) old.next = new State(new Clip(this.masks), old, old.depth + 1);
    const state = (this.state = old.next!);
    state.transform.copyFrom(old.transform);
    state.clip.copyFrom(old.clip);
    state.text.set(old.text.font, old.text.size, old.text.spacing, old.text.align, old.text.baseline);
    return this;
  }

  restore(): Canvas {
    if (this.state.previous) this.state = this.state.previous!;
    return this;
  }

  translate(x: f32, y: f32): Canvas {
    return this.transform(1, 0, 0, 1, x, y);
  }

  scale(x: f32, y: f32): Canvas {
    return this.transform(x, 0, 0, y, 0, 0);
  }

  rotate(angle: f32): Canvas {
    const cosine = Mathf.cos(angle);
    const sine = Mathf.sin(angle);
    return this.transform(cosine, sine, -sine, cosine, 0, 0);
  }

  /** What is drawn from now on at (x, y) goes where (a·x + c·y + e, b·x + d·y + f) went. */
  transform(a: f32, b: f32, c: f32, d: f32, e: f32, f: f32): Canvas {
    this.state.transform.prepend(a, b, c, d, e, f);
    return this;
  }

  /** The x nearest to this one that lies between two pixels, for crisp edges. */
  snapX(x: f32): f32 {
    const map = this.state.transform;
    return map.isUpright ? snap(x, map.a, map.e) : x;
  }

  /** The y nearest to this one that lies between two pixels. */
  snapY(y: f32): f32 {
    const map = this.state.transform;
    return map.isUpright ? snap(y, map.d, map.f) : y;
  }

  /** Whether drawing within this rectangle could change a pixel. Use it to skip work outside the dirty area. */
  touches(x: f32, y: f32, width: f32, height: f32): bool {
    const map = this.state.transform;
    const area = this.state.clip.area;
    const centreX = map.x(x + width / 2, y + height / 2);
    const centreY = map.y(x + width / 2, y + height / 2);
    const reachX = (abs(map.a * width) + abs(map.c * height)) / 2 + 1;
    const reachY = (abs(map.b * width) + abs(map.d * height)) / 2 + 1;
    const across = centreX + reachX > <f32>area.left && centreX - reachX < <f32>area.right;
    return across && centreY + reachY > <f32>area.top && centreY - reachY < <f32>area.bottom;
  }

  moveTo(x: f32, y: f32): Canvas {
    this.openPath().breakContour();
    return this.lineTo(x, y);
  }

  lineTo(x: f32, y: f32): Canvas {
    const map = this.state.transform;
    this.openPath().lineTo(map.x(x, y), map.y(x, y));
    return this;
  }

  quadraticCurveTo(x1: f32, y1: f32, x: f32, y: f32): Canvas {
    const map = this.state.transform;
    this.openPath().quadraticTo(map.x(x1, y1), map.y(x1, y1), map.x(x, y), map.y(x, y));
    return this;
  }

  bezierCurveTo(x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32): Canvas {
    const map = this.state.transform;
    this.openPath().curveTo(map.x(x1, y1), map.y(x1, y1), map.x(x2, y2), map.y(x2, y2), map.x(x, y), map.y(x, y));
    return this;
  }

  /** An arc around (x, y), joined to the current point. It runs anticlockwise if `end` is below `start`. */
  arc(x: f32, y: f32, radius: f32, start: f32, end: f32): Canvas {
    return this.addArc(x, y, radius, radius, start, min(max(end - start, -2 * Mathf.PI), 2 * Mathf.PI));
  }

  closePath(): Canvas {
    this.path.close();
    return this;
  }

  rect(x: f32, y: f32, width: f32, height: f32): Canvas {
    const right = x + width;
    const bottom = y + height;
    return this.moveTo(x, y).lineTo(right, y).lineTo(right, bottom).lineTo(x, bottom).closePath();
  }

  /** The radius shrinks to fit. A rectangle with no area adds nothing. */
  roundRect(x: f32, y: f32, width: f32, height: f32, radius: f32): Canvas {
    this.openPath().breakContour();
    if (!(width > 0 && height > 0)) return this;
    const r = max<f32>(min(radius, min(width, height) / 2), 0);
    for (let corner = 0; corner < 4; corner++) {
      const centreX = corner == 1 || corner == 2 ? x + width - r : x + r;
      this.addArc(centreX, corner < 2 ? y + r : y + height - r, r, r, (<f32>(corner + 2) * Mathf.PI) / 2, Mathf.PI / 2);
    }
    return this.closePath();
  }

  circle(x: f32, y: f32, radius: f32): Canvas {
    return this.ellipse(x, y, radius, radius);
  }

  ellipse(x: f32, y: f32, radiusX: f32, radiusY: f32): Canvas {
    this.openPath().breakContour();
    return this.addArc(x, y, radiusX, radiusY, 0, 2 * Mathf.PI).closePath();
  }

  private addArc(x: f32, y: f32, radiusX: f32, radiusY: f32, start: f32, sweep: f32): Canvas {
    const path = this.openPath();
    const map = this.state.transform;
    const steps = arcSteps(max(abs(radiusX), abs(radiusY)) * map.stretch, sweep);
    for (let i = 0; i <= steps; i++) {
      const part = <f32>i / <f32>steps;
      const px = x + radiusX * Mathf.cos(start + sweep * part);
      const py = y + radiusY * Mathf.sin(start + sweep * part);
      path.lineTo(map.x(px, py), map.y(px, py), i > 0 && i < steps);
    }
    return this;
  }

  private openPath(): Outline {
    if (this.pathIsUsed) this.path.clear();
    this.pathIsUsed = false;
    return this.path;
  }

  /** Sets the size of text, its font (`Font.regular` for null), and extra space between characters. */
  font(size: f32, font: Font | null = null, spacing: f32 = 0): Canvas {
    const style = this.state.text;
    style.set(font, size, spacing, style.align, style.baseline);
    return this;
  }

  textAlign(align: TextAlign, baseline: TextBaseline = TextBaseline.Alphabetic): Canvas {
    this.state.text.align = align;
    this.state.text.baseline = baseline;
    return this;
  }

  /** The width of a line of text in the current font. */
  measureText(text: string): f32 {
    const style = this.state.text;
    return style.chosenFont.measure(text, style.size, style.spacing);
  }

  /** Adds the outlines of a line of text to the path. Past `maxWidth` it is cut short with an ellipsis. */
  text(text: string, x: f32, y: f32, maxWidth: f32 = Infinity): Canvas {
    this.openPath();
    this.typesetter.add(text, x, y, maxWidth, this.state.text, this.state.transform);
    return this;
  }

  /** A blank paint, for free. It is the same object each time, so use it before asking again. */
  paint(): Paint {
    return this.sharedPaint.$reset();
  }

  fill(paint: Paint, rule: FillRule = FillRule.NonZero): Canvas {
    return this.draw(this.path, rule, paint, 0);
  }

  stroke(paint: Paint, width: f32, cap: LineCap = LineCap.Butt, join: LineJoin = LineJoin.Miter): Canvas {
    this.pathIsUsed = true;
    const map = this.state.transform;
    if (!(width > 0) || !this.toUser.invert(map)) return this;
    const outline = this.stroker.stroke(this.path, map, this.toUser, width, cap, join);
    return this.draw(outline, FillRule.NonZero, paint, width);
  }

  /** Confines drawing to the inside of the path, until `restore`. */
  clip(rule: FillRule = FillRule.NonZero): Canvas {
    this.pathIsUsed = true;
    this.state.clip.narrow(this.path, rule, this.runs);
    return this;
  }

  /** Draws an image stretched over a rectangle. Its alpha is its opacity. The rectangle replaces the path. */
  drawImage(image: Image<RGBA8>, x: f32, y: f32, width: f32, height: f32): Canvas {
    this.path.clear();
    return this.rect(x, y, width, height).fill(this.imagePaint.image(image, x, y, width, height));
  }

  private draw(outline: Outline, rule: FillRule, paint: Paint, strokeWidth: f32): Canvas {
    this.pathIsUsed = true;
    const state = this.state;
    if (!this.runs.start(outline, rule, state.clip.area)) return this;
    const stretch = state.transform.stretch;
    const centreLine = strokeWidth > 0 ? this.path : null;
    this.painter.relief.prepare(outline, centreLine, (strokeWidth * stretch) / 2, paint.$recipe.bevelWidth * stretch);
    this.painter.paint(this.runs, paint.$recipe, state.transform, state.clip);
    return this;
  }
}

function snap(position: f32, scale: f32, offset: f32): f32 {
  return (floor<f32>(position * scale + offset + 0.5) - offset) / scale;
}
