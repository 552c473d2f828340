// The encodings of the instructions that kernels use. Those that follow one another in the specification are listed in runs.

const INTEGER_TESTS = "eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const FLOAT_TESTS = "eq ne lt gt le ge";
const INTEGER_OPERATIONS = "clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr";
const FLOAT_OPERATIONS = "abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign";
const [SATURATING, SIMD] = [0xfc, 0xfd];

/** The prefix byte if any, the first number, the type, and the names; "-" skips a number. */
const RUNS: [number | undefined, number, string, string][] = [
  [undefined, 0x28, "", "i32.load i64.load f32.load f64.load i32.load8_s i32.load8_u i32.load16_s"],
  [undefined, 0x36, "", "i32.store i64.store f32.store f64.store i32.store8 i32.store16"],
  [undefined, 0x1b, "", "select"],
  [undefined, 0x45, "i32.", INTEGER_TESTS],
  [undefined, 0x50, "i64.", INTEGER_TESTS],
  [undefined, 0x5b, "f32.", FLOAT_TESTS],
  [undefined, 0x61, "f64.", FLOAT_TESTS],
  [undefined, 0x67, "i32.", INTEGER_OPERATIONS],
  [undefined, 0x79, "i64.", INTEGER_OPERATIONS],
  [undefined, 0x8b, "f32.", FLOAT_OPERATIONS],
  [undefined, 0x99, "f64.", FLOAT_OPERATIONS],
  [
    undefined,
    0xa7,
    "",
    "i32.wrap_i64 - - - - i64.extend_i32_s i64.extend_i32_u - - - - f32.convert_i32_s - - - f32.demote_f64",
  ],
  [undefined, 0xb7, "f64.", "convert_i32_s convert_i32_u convert_i64_s - promote_f32"],
  [undefined, 0xbc, "", "i32.reinterpret_f32 i64.reinterpret_f64 f32.reinterpret_i32 f64.reinterpret_i64"],
  [undefined, 0xc0, "i32.", "extend8_s extend16_s"],
  [SATURATING, 0x02, "", "i32.trunc_sat_f64_s - - - i64.trunc_sat_f64_s"],
  [SIMD, 0x00, "v128.", "load"],
  [SIMD, 0x0b, "v128.", "store"],
  [SIMD, 0x11, "", "i32x4.splat i64x2.splat f32x4.splat f64x2.splat"],
  [SIMD, 0x37, "i32x4.", "eq ne lt_s - gt_s - le_s - ge_s"],
  [SIMD, 0x41, "f32x4.", FLOAT_TESTS],
  [SIMD, 0x47, "f64x2.", FLOAT_TESTS],
  [SIMD, 0x4d, "v128.", "not and - or xor bitselect"],
  [SIMD, 0xae, "i32x4.", "add - - sub - - - mul"],
  [SIMD, 0xce, "i64x2.", "add - - sub"],
  [SIMD, 0xe0, "f32x4.", "abs neg - sqrt add sub mul div min max"],
  [SIMD, 0xec, "f64x2.", "abs neg - sqrt add sub mul div min max"],
];

export const OPCODES = new Map(
  RUNS.flatMap(([prefix, first, type, names]) =>
    names.split(" ").map((name, i) => [type + name, { prefix, number: first + i }] as const),
  ),
);
