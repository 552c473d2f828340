// The commonest mathematical functions, for their ordinary arguments, since a call out of a kernel costs more than they
// do. Each repeats the operations of its namesake in runtime/src/intrinsics/math/, which says why they work.
import { EXP, LOG, LOG10_2, SINE } from "../../../../runtime/src/intrinsics/math/tables.js";
import { type TableName, TABLES } from "../../../../runtime/src/kernels/tables.js";
import type { Compilation } from "./compilation.js";
import { localCell, type Scalar } from "./entities.js";
import { Formulas } from "../../optimise/wasm/formulas.js";
import {
  add,
  apply,
  call,
  cast,
  constant,
  int,
  load,
  multiply,
  type Node,
  select,
  subtract,
} from "../../optimise/wasm/nodes.js";

const long = (value: number): Node => constant("i64", value);
const whole = (x: Node): Node => cast("i32.trunc_sat_f64_s", x);

function powerOfTwo(n: Node): Node {
  return cast("f64.reinterpret_i64", apply("shl", cast("i64.extend_i32_s", add(n, int(1023))), long(52)));
}

/** Of a positive number that is not subnormal. */
function binaryExponent(x: Node): Node {
  return add(cast("i32.wrap_i64", apply("shr_u", cast("i64.reinterpret_f64", x), long(52))), int(-1023));
}

/** Defines `twos`, and the `scale` that takes so many out of a number. */
function bindTwos(k: Compilation, v: Formulas, count: Node): void {
  const twos = k.builder.keep(count);
  v.bind({ twos: cast("f64.convert_i32_s", twos), scale: powerOfTwo(subtract(int(0), twos)) });
}

/** The doubles of one row of a table. */
function row(k: Compilation, table: TableName, index: Node, width: number): Node[] {
  k.tables.add(table);
  const address = k.builder.keep(add(multiply(index, int(8 * width)), int(TABLES[table].address)));
  return Array.from({ length: width }, (_, i) => load("f64.load", add(address, int(8 * i))));
}

function expOfSum(k: Compilation, high: Node, low: Node | number): Node {
  const v = new Formulas(k.builder, { ...EXP, PER_STEP: EXP.STEPS / Math.LN2, high, low });
  v.define(`k = floor(high * PER_STEP + 0.5)
    r = high - k * STEP_HEAD + (low - k * STEP_TAIL)
    growth = r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))))`);
  const steps = k.builder.keep(whole(v.of("k")));
  const [power, powerLow] = row(k, "powers", apply("and", steps, int(EXP.STEPS - 1)), 2);
  v.bind({ power, powerLow, scale: powerOfTwo(apply("shr_s", steps, int(9))) });
  return v.of("(power + (powerLow + power * growth)) * scale");
}

/** Defines `x` as `m` times a power of two, and the knot that is nearest to `m`. */
function nearestKnot(k: Compilation, x: Node): Formulas {
  const v = new Formulas(k.builder, { ...LOG, x });
  bindTwos(k, v, binaryExponent(v.of("x * (4 / 3)")));
  v.define(`m = x * scale
    j = trunc(m * KNOTS + 0.5)`);
  const [knotLog, knotLow, inverse] = row(k, "knots", whole(v.of("j")), 3);
  v.bind({ knotLog, knotLow, inverse });
  return v;
}

/** Defines `result` and `remainder`. */
function logOfPositive(k: Compilation, x: Node): Formulas {
  const v = nearestKnot(k, x);
  v.define(`knot = j / KNOTS
    head = fround((m - knot) * inverse)
    tail = (m - knot - head * knot) * inverse
    r = head + tail
    cubic = r * r * r * (1 / 3 - r * (1 / 4 - r * (1 / 5 - r * (1 / 6 - r * (1 / 7 - r / 8)))))
    whole = twos * LN2_HEAD + twos * LN2_MIDDLE
    wholeError = twos * LN2_HEAD - whole + twos * LN2_MIDDLE
    coarse = whole + knotLog
    halfSquare = 0.5 * head * head
    fine = head - halfSquare
    sum = coarse + fine
    sumError = coarse - (sum - (sum - coarse)) + (fine - (sum - coarse))
    errors = wholeError + (whole - coarse + knotLog) + (head - fine - halfSquare) + sumError
    rest = errors + (twos * LN2_TAIL + knotLow) + (tail - tail * (head + 0.5 * tail) + cubic)
    result = sum + rest
    remainder = sum - result + rest`);
  return v;
}

/** A rough value does wherever its error cannot change how it is rounded to single precision. */
function singleLog(k: Compilation, x: Node): Node {
  const v = nearestKnot(k, x);
  v.bind({ LN2: Math.LN2, ABOVE: 1 + 2 ** -42, BELOW: 1 - 2 ** -42 });
  v.define(`r = (m - j / KNOTS) * inverse
    rough = twos * LN2 + knotLog + (r - r * r * (1 / 2 - r * (1 / 3) + r * r * (1 / 4 - r * (1 / 5))))`);
  const [above, below] = ["ABOVE", "BELOW"].map((factor) => cast("f32.demote_f64", v.of(`rough * ${factor}`)));
  return k.builder.either(apply("eq", above, below), v.of("rough"), () => logOfPositive(k, v.of("x")).of("result"));
}

function log10(k: Compilation, x: Node): Node {
  const v = new Formulas(k.builder, { ...LOG10_2, LOG10E: Math.LOG10E, x });
  bindTwos(k, v, add(binaryExponent(v.of("x")), v.of("x < 1")));
  v.bind({ logarithm: logOfPositive(k, v.of("x * scale")).of("result") });
  return v.of("twos * TAIL + LOG10E * logarithm + twos * HEAD");
}

function pow(k: Compilation, x: Node, y: Node): Node {
  const v = logOfPositive(k, x);
  v.bind({ y, SPLITTER: 2 ** 27 + 1 });
  v.define(`product = y * result
    aHigh = y * SPLITTER - (y * SPLITTER - y)
    bHigh = result * SPLITTER - (result * SPLITTER - result)
    aLow = y - aHigh
    bLow = result - bHigh
    low = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow + y * remainder`);
  return expOfSum(k, v.of("product"), v.of("low"));
}

function turnedSine(k: Compilation, x: Node, turn: number): Node {
  const v = new Formulas(k.builder, { ...SINE, PER_STEP: SINE.STEPS / 2 / Math.PI, x });
  v.define(`k = floor(x * PER_STEP + 0.5)
    coarse = x - k * STEP_1 - k * STEP_2
    near = coarse - k * STEP_3
    head = fround(near)
    sumError = coarse - (near - (near - coarse)) + (-k * STEP_3 - (near - coarse))
    tail = near - head + (sumError - k * STEP_4)
    r = head + tail`);
  const steps = k.builder.keep(whole(v.of("k")));
  const [[sine, sineLow], [cosine, cosineLow]] = [turn, turn + SINE.QUARTER].map((more) =>
    row(k, "sines", apply("and", add(steps, int(more)), int(SINE.STEPS - 1)), 2),
  );
  v.bind({ sine, sineLow, cosine, cosineLow });
  v.define(`cosineHead = fround(cosine)
    square = r * r
    bend = sine * (1 / 2 - square * (1 / 24 - square / 720)) + cosine * r * (1 / 6 - square * (1 / 120 - square / 5040))
    slope = cosineHead * head
    sum = sine + slope
    rest = sine - sum + slope + sineLow + (cosineHead * tail + (cosine - cosineHead + cosineLow) * r) - square * bend`);
  return v.of("sum + rest");
}

function hypot(k: Compilation, x: Node, y: Node): Node {
  const v = new Formulas(k.builder, { x, y, NEGLIGIBLE: 2 ** -54 });
  v.bind({ large: select(v.of("abs(x) > abs(y)"), v.of("abs(x)"), v.of("abs(y)")) });
  v.bind({ small: select(v.of("abs(x) > abs(y)"), v.of("abs(y)"), v.of("abs(x)")) });
  v.define("root = sqrt(large * large + small * small)");
  v.bind({ alike: v.of("root <= 2 * small") });
  const either = (yes: string, no: string): Node => select(v.of("alike"), v.of(yes), v.of(no));
  v.bind({ excess: apply("sub", v.of("root"), either("small", "large")) });
  v.bind({
    residual: either(
      "large * (2 * excess - large) + (excess - 2 * (large - small)) * excess",
      "2 * excess * (large - 2 * small) + ((4 * excess - small) * small + excess * excess)",
    ),
  });
  return select(v.of("small < large * NEGLIGIBLE"), v.of("large"), v.of("root - residual / (2 * root)"));
}

interface Ordinary {
  /** For which `x` and `y` it is right. */
  holds: string;
  /** A formula, or what builds a function. */
  value: string | ((k: Compilation, x: Node, y: Node) => Node);
}

const IN_TABLE = `abs(x) > ${SINE.SMALLEST} && abs(x) < ${SINE.LARGEST}`;
const MODERATE = "abs(x) + abs(y) > 1e-100 && abs(x) + abs(y) < 1e100";
const ORDINARY: Record<string, Ordinary> = {
  exp: { holds: "abs(x) < 700", value: (k, x) => expOfSum(k, x, 0) },
  log: { holds: "x > 1e-9 && x < 1e9", value: (k, x) => logOfPositive(k, x).of("result") },
  singleLog: { holds: "x > 1e-9 && x < 1e9", value: singleLog },
  log10: { holds: "x > 1e-300 && x < 1e300", value: log10 },
  sin: { holds: IN_TABLE, value: (k, x) => turnedSine(k, x, 0) },
  cos: { holds: IN_TABLE, value: (k, x) => turnedSine(k, x, SINE.QUARTER) },
  "**": { holds: "x > 1e-15 && x < 1e15 && abs(y) < 20", value: pow },
  hypot: { holds: MODERATE, value: hypot },
  singleHypot: { holds: "abs(x) + abs(y) < 1e38", value: "sqrt(x * x + y * y)" },
  mod: { holds: "x > 0 && x < y", value: "x" },
};

export function isComputedInKernels(name: string): boolean {
  return Object.hasOwn(ORDINARY, name);
}

/** A function of one or two doubles, as the condition under which a kernel can compute it, and the value. */
export function ordinaryCase(k: Compilation, name: string, args: readonly Node[]): { holds: Node; value: Node } {
  const { holds, value } = ORDINARY[name];
  const v = new Formulas(k.builder, { x: args[0], y: args.at(-1) as Node });
  if (typeof value === "string") return { holds: v.of(holds), value: v.of(value) };
  const types = args.map(({ type }) => type);
  const routine = k.helper(name, types, (x, y) => value(k, x, y));
  return { holds: v.of(holds), value: call(routine, ...["x", "y"].slice(0, args.length).map((own) => v.of(own))) };
}

export function complexExp(k: Compilation, [re, im]: Scalar, otherwise: () => Scalar): Scalar {
  const [size, cosine, sine] = [
    ordinaryCase(k, "exp", [re]),
    ordinaryCase(k, "cos", [im]),
    ordinaryCase(k, "sin", [im]),
  ];
  const result = localCell(k.builder, { category: "complex", kind: 8 });
  const turned = (): void => {
    const length = k.builder.keep(size.value);
    result.set([cosine, sine].map(({ value }) => apply("mul", length, value)));
  };
  k.builder.when(apply("and", size.holds, sine.holds), turned, () => result.set(otherwise()));
  return result.get();
}
