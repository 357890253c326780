// What Channel computes for each sample. A formula is a class, so that each `combine<Formula>` compiles to a
// loop of its own. Loads of the operands that a formula ignores are dropped by the native compilers.
import { Math4 } from "./math";

export class Constant {

  @inline of(_a: v128, _b: v128, _c: v128, k: v128): v128 {
    return k;
  }
}

export class Product {

  @inline of(a: v128, b: v128, _c: v128, _k: v128): v128 {
    return f32x4.mul(a, b);
  }
}

export class Sum {

  @inline of(a: v128, b: v128, _c: v128, _k: v128): v128 {
    return f32x4.add(a, b);
  }
}

export class Difference {

  @inline of(a: v128, b: v128, _c: v128, _k: v128): v128 {
    return f32x4.sub(a, b);
  }
}

export class Scaled {

  @inline of(a: v128, _b: v128, _c: v128, k: v128): v128 {
    return f32x4.mul(a, k);
  }
}

export class ScaledSum {

  @inline of(a: v128, b: v128, _c: v128, k: v128): v128 {
    return f32x4.add(f32x4.mul(a, k), b);
  }
}

export class ProductSum {

  @inline of(a: v128, b: v128, c: v128, _k: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), c);
  }
}

export class Mix {

  @inline of(a: v128, b: v128, amount: v128, _k: v128): v128 {
    return f32x4.add(f32x4.mul(a, f32x4.sub(f32x4.splat(1), amount)), f32x4.mul(b, amount));
  }
}

export class Offset {

  @inline of(a: v128, _b: v128, _c: v128, k: v128): v128 {
    return f32x4.add(a, k);
  }
}

export class LargerMagnitude {

  @inline of(a: v128, b: v128, _c: v128, _k: v128): v128 {
    return f32x4.pmax(f32x4.abs(a), f32x4.abs(b));
  }
}

export class Pow {

  @inline of(a: v128, _b: v128, _c: v128, k: v128): v128 {
    return Math4.pow(a, k);
  }
}

export class Exp {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.exp(a);
  }
}

export class Exp2 {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.exp2(a);
  }
}

export class Log {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.log(a);
  }
}

export class Log2 {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.log2(a);
  }
}

export class Tanh {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.tanh(a);
  }
}

export class Sin {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.sin(a);
  }
}

export class DbToGain {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.dbToGain(a);
  }
}

export class GainToDb {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.gainToDb(a);
  }
}

export class NoteToHz {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.noteToHz(a);
  }
}

export class HzToNote {

  @inline of(a: v128, _b: v128, _c: v128, _k: v128): v128 {
    return Math4.hzToNote(a);
  }
}
