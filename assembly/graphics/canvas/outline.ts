import { Scratch } from "./scratch";
import { magnitude } from "./transform";

/** The furthest that a flattened curve strays from the true one, in pixels. Lit bevels show coarser facets. */
@inline
const TOLERANCE: f32 = 0.025;

/** Coordinates are held within this many pixels of the origin, so that they fit fixed point. */
@inline
const FAR: f32 = 4e6;


@inline
const MAX_STEPS: f32 = 1024;

/** A corner of a polyline, in pixels. */
@unmanaged
export class Vertex {
  x: f32;
  y: f32;
  /** It lies within a curve, so a stroke rounds it whatever the join. */
  smooth: bool;
  /** It ends its contour. */
  last: bool;
  /** It ends a closed contour, and repeats the first vertex. */
  closes: bool;
}


@inline
const VERTEX_BYTES: i32 = 12;

/** How many chords stand in for an arc of `radius` pixels. */
export function arcSteps(radius: f32, angle: f32): i32 {
  return stepCount(abs(angle) * sqrt<f32>(max<f32>(radius, 0.2) / (8 * TOLERANCE)));
}

function stepCount(wanted: f32): i32 {
  return max(<i32>ceil(min(wanted, MAX_STEPS)), 1);
}

/** Contours flattened to polylines, in pixels. A point that is not finite is left out. */
@final
export class Outline {
  length: i32 = 0;
  left: f32 = 0;
  top: f32 = 0;
  right: f32 = 0;
  bottom: f32 = 0;
  private start: i32 = 0;
  private vertices: Scratch = new Scratch();


  @inline
  at(index: i32): Vertex {
    return changetype<Vertex>(this.vertices.data + <usize>(index * VERTEX_BYTES));
  }

  clear(): void {
    this.length = this.start = 0;
  }

  /** Makes the next point begin a contour. */
  breakContour(): void {
    this.start = this.length;
  }

  lineTo(x: f32, y: f32, smooth: bool = false): void {
    if (!isFinite(x) || !isFinite(y)) return;
    if (this.length > this.start) {
      const previous = this.at(this.length - 1);
      if (previous.closes) {
        this.breakContour();
        this.append(previous.x, previous.y, false);
      }
    }
    this.append(min(max(x, -FAR), FAR), min(max(y, -FAR), FAR), smooth);
  }

  /** A cubic Bézier curve from the current point. With n chords, its error is at most ¾·max|second difference| / n². */
  curveTo(x1: f32, y1: f32, x2: f32, y2: f32, x3: f32, y3: f32): void {
    if (this.length == this.start) this.lineTo(x1, y1);
    if (this.length == 0) return;
    const x0 = this.at(this.length - 1).x;
    const y0 = this.at(this.length - 1).y;
    const bend = max(magnitude(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2), magnitude(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3));
    const steps = stepCount(sqrt<f32>(bend * (0.75 / TOLERANCE)));
    for (let i = 1; i < steps; i++) {
      const t = <f32>i / <f32>steps;
      const s: f32 = 1 - t;
      const w1 = t * s * s * 3;
      const w2 = t * t * s * 3;
      const w3 = t * t * t;
      const x = x0 + w1 * (x1 - x0) + w2 * (x2 - x0) + w3 * (x3 - x0);
      this.lineTo(x, y0 + w1 * (y1 - y0) + w2 * (y2 - y0) + w3 * (y3 - y0), true);
    }
    this.lineTo(x3, y3);
  }

  quadraticTo(x1: f32, y1: f32, x2: f32, y2: f32): void {
    if (this.length == this.start) this.lineTo(x1, y1);
    if (this.length == 0) return;
    const from = this.at(this.length - 1);
    this.curveTo((from.x + 2 * x1) / 3, (from.y + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3, x2, y2);
  }

  close(): void {
    if (this.length - this.start < 2 || this.at(this.length - 1).closes) return;
    const first = this.at(this.start);
    this.append(first.x, first.y, false);
    this.at(this.length - 1).closes = true;
  }

  private append(x: f32, y: f32, smooth: bool): void {
    const index = this.length++;
    this.vertices.reserve(this.length * VERTEX_BYTES);
    if (index > this.start) this.at(index - 1).last = false;
    const vertex = this.at(index);
    vertex.x = x;
    vertex.y = y;
    vertex.smooth = smooth;
    vertex.last = true;
    vertex.closes = false;
    if (index == 0 || x < this.left) this.left = x;
    if (index == 0 || x > this.right) this.right = x;
    if (index == 0 || y < this.top) this.top = y;
    if (index == 0 || y > this.bottom) this.bottom = y;
  }
}
