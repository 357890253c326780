// Every fixed-width SIMD instruction of WebAssembly 2.0, and the scalar ones that the runtime overrides, as a module.
// Each export applies one instruction to CASES sets of operands.

export const CASES = 1024;
/** Where the three operands and the results lie. */
export const [A, B, C, RESULTS] = [0, 1, 2, 3].map((i) => 64 + i * (CASES * 16 + 64));

const LANES = { i8x16: 16, i16x8: 8, i32x4: 4, i64x2: 2, f32x4: 4, f64x2: 2 };
const SCALARS = { i8x16: "i32", i16x8: "i32", i32x4: "i32", i64x2: "i64", f32x4: "f32", f64x2: "f64" };

/** "a.{b,c}" gives "a.b" and "a.c". */
function expand(patterns: string): string[] {
  return patterns
    .trim()
    .split(/\s+/)
    .flatMap((pattern) => {
      const group = /\{([^{}]*)\}/.exec(pattern);
      return group ? group[1].split(",").flatMap((choice) => expand(pattern.replace(group[0], choice))) : [pattern];
    });
}

const load = (type, address) => `(${type}.load offset=${address} (local.get $at))`;
const store = (type, value) => `(${type}.store offset=${RESULTS} (local.get $at) ${value})`;
const [a, b, c] = [A, B, C].map((address) => load("v128", address));
const shape = (name) => name.split(".")[0];
const lanesOf = (count) => [...Array(count).keys()];

/** Each instruction, with one or more statements that use it. */
function define(patterns: string, use: (name: string) => string | string[]) {
  return expand(patterns).flatMap((name) => [use(name)].flat().map((code) => ({ name, code })));
}

export const vectorOperations = [
  ...define(
    `v128.not {i8x16,i16x8,i32x4,i64x2}.{abs,neg} i8x16.popcnt {f32x4,f64x2}.{abs,neg,sqrt,ceil,floor,trunc,nearest}
     i16x8.extend_{low,high}_i8x16_{s,u} i32x4.extend_{low,high}_i16x8_{s,u} i64x2.extend_{low,high}_i32x4_{s,u}
     i16x8.extadd_pairwise_i8x16_{s,u} i32x4.extadd_pairwise_i16x8_{s,u} i32x4.trunc_sat_f32x4_{s,u}
     i32x4.trunc_sat_f64x2_{s,u}_zero f32x4.convert_i32x4_{s,u} f64x2.convert_low_i32x4_{s,u}
     f32x4.demote_f64x2_zero f64x2.promote_low_f32x4`,
    (name) => store("v128", `(${name} ${a})`),
  ),
  ...define(
    `v128.{and,andnot,or,xor} i8x16.swizzle {i8x16,i16x8,i32x4}.{eq,ne,{lt,gt,le,ge,min,max}_{s,u},add,sub}
     i64x2.{eq,ne,{lt,gt,le,ge}_s,add,sub,mul} {i16x8,i32x4}.mul {i8x16,i16x8}.{{add,sub}_sat_{s,u},avgr_u}
     {f32x4,f64x2}.{eq,ne,lt,gt,le,ge,add,sub,mul,div,min,max,pmin,pmax} i8x16.narrow_i16x8_{s,u} i16x8.narrow_i32x4_{s,u}
     i16x8.extmul_{low,high}_i8x16_{s,u} i32x4.extmul_{low,high}_i16x8_{s,u} i64x2.extmul_{low,high}_i32x4_{s,u}
     i16x8.q15mulr_sat_s i32x4.dot_i16x8_s`,
    (name) => store("v128", `(${name} ${a} ${b})`),
  ),
  ...define("v128.bitselect", (name) => store("v128", `(${name} ${a} ${b} ${c})`)),
  ...define("{i8x16,i16x8,i32x4,i64x2}.{shl,shr_s,shr_u}", (name) =>
    [load("i32", B), "(i32.const 3)", "(i32.const 67)"].map((count) => store("v128", `(${name} ${a} ${count})`)),
  ),
  ...define("v128.any_true {i8x16,i16x8,i32x4,i64x2}.{all_true,bitmask}", (name) => store("i32", `(${name} ${a})`)),
  ...define("{i8x16,i16x8,i32x4,i64x2,f32x4,f64x2}.splat", (name) =>
    store("v128", `(${name} ${load(SCALARS[shape(name)], A)})`),
  ),
  ...define("{i8x16,i16x8}.extract_lane_{s,u} {i32x4,i64x2,f32x4,f64x2}.extract_lane", (name) =>
    lanesOf(LANES[shape(name)]).map((lane) => store(SCALARS[shape(name)], `(${name} ${lane} ${a})`)),
  ),
  ...define("{i8x16,i16x8,i32x4,i64x2,f32x4,f64x2}.replace_lane", (name) =>
    lanesOf(LANES[shape(name)]).map((lane) => store("v128", `(${name} ${lane} ${a} ${load(SCALARS[shape(name)], B)})`)),
  ),
  ...define("v128.load{,{8x8,16x4,32x2}_{s,u},{8,16,32,64}_splat,{32,64}_zero}", (name) =>
    [0, 3].map((skew) => store("v128", `(${name} offset=${A + skew} align=1 (local.get $at))`)),
  ),
  ...define("v128.load{8,16,32,64}_lane", (name) =>
    lanesOf(128 / Number(/load(\d+)/.exec(name)![1])).map((lane) =>
      store("v128", `(${name} offset=${B + 1} align=1 ${lane} (local.get $at) ${a})`),
    ),
  ),
  ...define("v128.store{8,16,32,64}_lane", (name) =>
    lanesOf(128 / Number(/store(\d+)/.exec(name)![1])).map(
      (lane) => `(${name} offset=${RESULTS + 1} align=1 ${lane} (local.get $at) ${a})`,
    ),
  ),
  ...define("v128.store", (name) => `(${name} offset=${RESULTS + 5} align=1 (local.get $at) ${a})`),
  ...define("v128.const", (name) => store("v128", `(${name} i32x4 0x80000000 0xfffefdfc 1 0x7fa00001)`)),
  ...define("i8x16.shuffle", (name) =>
    [
      (i) => i,
      (i) => 31 - i,
      (i) => (i * 7 + 3) % 32,
      (i) => 2 * i,
      (i) => i + 12,
      (i) => (i % 4) + [4, 24, 0, 28][i >> 2],
      () => 17,
    ].map((pick) => store("v128", `(${name} ${lanesOf(16).map(pick).join(" ")} ${a} ${b})`)),
  ),
];

const scalarOperations = [
  ...define("{f32,f64}.{abs,neg,sqrt,floor,ceil,trunc,nearest}", (name) =>
    store(shape(name), `(${name} ${load(shape(name), A)})`),
  ),
  ...define("{f32,f64}.{min,max,copysign}", (name) =>
    store(shape(name), `(${name} ${load(shape(name), A)} ${load(shape(name), B)})`),
  ),
  ...define("f64.promote_f32 f32.demote_f64 {i32,i64}.trunc_sat_{f32,f64}_{s,u}", (name) =>
    store(shape(name), `(${name} ${load(/_(f\d\d)/.exec(name)![1], A)})`),
  ),
];

export const operations = [
  ...new Map([...vectorOperations, ...scalarOperations].map((each) => [each.code, each])).values(),
];

export const moduleText = `(module
  (memory (export "memory") 2)
  (func (export "_start"))
  (func (export "__new") (param i32 i32) (result i32) unreachable)
  ${operations
    .map(
      ({ code }, i) => `(func (export "op${i}") (local $at i32)
    (loop ${code} (br_if 0 (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const ${CASES * 16})))))`,
    )
    .join("\n")})`;
