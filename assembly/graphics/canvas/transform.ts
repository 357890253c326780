/** An affine map: x' = a·x + c·y + e, y' = b·x + d·y + f. */
@final
export class Transform {
  a: f32 = 1;
  b: f32 = 0;
  c: f32 = 0;
  d: f32 = 1;
  e: f32 = 0;
  f: f32 = 0;

  set(a: f32, b: f32, c: f32, d: f32, e: f32, f: f32): void {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
    this.f = f;
  }

  copyFrom(other: Transform): void {
    this.set(other.a, other.b, other.c, other.d, other.e, other.f);
  }

  /** Makes the given map happen before this one. */
  prepend(a: f32, b: f32, c: f32, d: f32, e: f32, f: f32): void {
    this.set(
      this.a * a + this.c * b,
      this.b * a + this.d * b,
      this.a * c + this.c * d,
      this.b * c + this.d * d,
      this.x(e, f),
      this.y(e, f),
    );
  }

  /** Becomes the inverse of `other`. False if there is none. */
  invert(other: Transform): bool {
    const k: f32 = 1 / (other.a * other.d - other.b * other.c);
    const e = (other.c * other.f - other.d * other.e) * k;
    const f = (other.b * other.e - other.a * other.f) * k;
    this.set(other.d * k, -other.b * k, -other.c * k, other.a * k, e, f);
    return isFinite(k);
  }

  x(x: f32, y: f32): f32 {
    return this.a * x + this.c * y + this.e;
  }

  y(x: f32, y: f32): f32 {
    return this.b * x + this.d * y + this.f;
  }

  /** The larger of the factors by which the two axes are stretched. */
  get stretch(): f32 {
    return sqrt<f32>(max(this.a * this.a + this.b * this.b, this.c * this.c + this.d * this.d));
  }

  /** Whether it only scales and moves. */
  get isUpright(): bool {
    return this.b == 0 && this.c == 0;
  }
}

/** The length of a vector. */
export function magnitude(x: f32, y: f32): f32 {
  return sqrt<f32>(x * x + y * y);
}
