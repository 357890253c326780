import { arcSteps, Outline } from "./outline";
import { Scratch } from "./scratch";
import { magnitude, Transform } from "./transform";

/** How a stroke ends. */
export enum LineCap {
  Butt,
  Round,
  Square,
}

/** How a stroke turns a corner. A miter longer than ten half-widths becomes a bevel. */
export enum LineJoin {
  Miter,
  Round,
  Bevel,
}

/** 1 + cos(turn) at the miter limit of 10. */
@inline
const SHARPEST_MITER: f32 = 0.02;

/** Points closer than this, in pixels, are one point: the direction between them is rounding noise. */
@inline
const SAME_POINT: f32 = 0.004;

/** A vertex in the caller's units. */
@unmanaged
class Corner {
  x: f32;
  y: f32;
  smooth: bool;
}

/** Turns centre lines into the outline of their stroke: down one side, round the cap, and back up the other. */
@final
export class Stroker {
  readonly outline: Outline = new Outline();
  private corners: Scratch = new Scratch();
  private count: i32 = 0;
  private toPixels: Transform = new Transform();
  private radius: f32 = 0;
  private cap: LineCap = LineCap.Butt;
  private join: LineJoin = LineJoin.Miter;

  /** The pen is round in the caller's units, so the work is done there. */
  stroke(path: Outline, toPixels: Transform, toUser: Transform, width: f32, cap: LineCap, join: LineJoin): Outline {
    this.outline.clear();
    this.toPixels.copyFrom(toPixels);
    this.radius = width / 2;
    this.cap = cap;
    this.join = join;
    this.corners.reserve(path.length * 12);
    this.count = 0;
    for (let i = 0, first = 0, kept = 0; i < path.length; i++) {
      const vertex = path.at(i);
      if (i == first || magnitude(vertex.x - path.at(kept).x, vertex.y - path.at(kept).y) > SAME_POINT) {
        const corner = this.corner(this.count++);
        corner.x = toUser.x(vertex.x, vertex.y);
        corner.y = toUser.y(vertex.x, vertex.y);
        corner.smooth = vertex.smooth;
        kept = i;
      }
      if (!vertex.last) continue;
      if (vertex.closes && this.count > 2) this.traceLoop();
      else if (i > first) this.traceLine();
      first = i + 1;
      this.count = 0;
    }
    return this.outline;
  }


  @inline
  private corner(index: i32): Corner {
    return changetype<Corner>(this.corners.data + <usize>(index * 12));
  }

  private traceLoop(): void {
    const n = this.count - 1;
    this.outline.breakContour();
    for (let i = 0; i < n; i++) this.turn((i + n - 1) % n, i, (i + 1) % n);
    this.outline.breakContour();
    for (let i = n - 1; i >= 0; i--) this.turn((i + 1) % n, i, (i + n - 1) % n);
  }

  private traceLine(): void {
    const last = this.count - 1;
    this.outline.breakContour();
    this.end(min(1, last), 0, -1);
    for (let i = 1; i < last; i++) this.turn(i - 1, i, i + 1);
    this.end(max(last - 1, 0), last, 1);
    for (let i = last - 1; i > 0; i--) this.turn(i + 1, i, i - 1);
  }

  /** The cap at corner `tip`. A line of no length points along x, in the direction `fallback`. */
  private end(before: i32, tip: i32, fallback: f32): void {
    const at = this.corner(tip);
    let dx = before == tip ? fallback : at.x - this.corner(before).x;
    let dy = at.y - this.corner(before).y;
    if (before != tip && this.corner(before).smooth) {
      // The chords of a curve turn steadily, so its tangent at the tip is half a turn past the last one.
      const near = this.corner(before);
      const far = this.corner(min(max(2 * before - tip, 0), this.count - 1));
      dx += (dx - (near.x - far.x)) / 2;
      dy += (dy - (near.y - far.y)) / 2;
    }
    const length = magnitude(dx, dy);
    dx /= length;
    dy /= length;
    const reach: f32 = this.cap == LineCap.Square ? 1 : 0;
    this.emit(at, dy + dx * reach, dy * reach - dx);
    if (this.cap == LineCap.Round) this.sweep(at, dy, -dx, Mathf.PI);
    this.emit(at, dx * reach - dy, dx + dy * reach);
  }

  /** The left side of the corner `here`. (ax, ay) and (bx, by) are the unit normals before and after it. */
  private turn(before: i32, here: i32, after: i32): void {
    const at = this.corner(here);
    const from = this.corner(before);
    const to = this.corner(after);
    const lengthIn = magnitude(at.x - from.x, at.y - from.y);
    const lengthOut = magnitude(to.x - at.x, to.y - at.y);
    const ax = (at.y - from.y) / lengthIn;
    const ay = (from.x - at.x) / lengthIn;
    const bx = (to.y - at.y) / lengthOut;
    const by = (at.x - to.x) / lengthOut;
    const sine = ax * by - ay * bx;
    const cosine = ax * bx + ay * by;
    const join = at.smooth ? LineJoin.Round : this.join;
    const inner = sine < 0;
    // Inside a turn the two sides may meet at their crossing only if it lies well within both segments.
    const meets = inner
      ? -sine * this.radius < (cosine + 1) * min(lengthIn, lengthOut) * 0.5
      : cosine > 0.995 || (join == LineJoin.Miter && cosine + 1 >= SHARPEST_MITER);
    if (meets) {
      this.emit(at, (ax + bx) / (cosine + 1), (ay + by) / (cosine + 1));
      return;
    }
    this.emit(at, ax, ay);
    if (inner) this.emit(at, 0, 0);
    else if (join == LineJoin.Round) this.sweep(at, ax, ay, Mathf.atan2(abs(sine), cosine));
    this.emit(at, bx, by);
  }

  /** The points strictly within an arc around `at` that starts in the direction (x, y). */
  private sweep(at: Corner, x: f32, y: f32, angle: f32): void {
    const steps = arcSteps(this.radius * this.toPixels.stretch, angle);
    const cosine = Mathf.cos(angle / <f32>steps);
    const sine = Mathf.sin(angle / <f32>steps);
    for (let i = 1; i < steps; i++) {
      const turned = x * cosine - y * sine;
      y = x * sine + y * cosine;
      x = turned;
      this.emit(at, x, y);
    }
  }

  /** A point offset from `at`, in half-widths. */
  private emit(at: Corner, dx: f32, dy: f32): void {
    const x = at.x + dx * this.radius;
    const y = at.y + dy * this.radius;
    this.outline.lineTo(this.toPixels.x(x, y), this.toPixels.y(x, y));
  }
}
