import { binary, globalName, method, unary } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import { commonType, invoke, isBig, kindOf, rounded, type Rules, sole, valueAs } from "./support.js";

/** For doubles, JavaScript's own function agrees with glibc's as well as the runtime's would. */
const ENGINE_SUFFICES = new Set(["sqrt", "tanh", "atanh"]);

/** Kernels compute these as the runtime does, in either kind. */
const ALSO_IN_KERNELS = new Set(["exp", "log", "sin", "cos"]);

/** A function that `Math` has. Rounded to single precision, the engine's last bits do not matter. */
function realFunction(call: CallSite, name: string, ...args: Expression[]): Expression {
  const engine = (kindOf(call.type) === 4 && !ALSO_IN_KERNELS.has(name)) || ENGINE_SUFFICES.has(name);
  return rounded(call, invoke(call, engine ? `Math.${name}` : name, ...args));
}

function elementary(name: string): IntrinsicRule {
  return (call) => {
    const x = call.value(sole(call));
    return call.type.category === "complex" ? invoke(call, `c${name}`, x) : realFunction(call, name, x);
  };
}

/** A function that only the runtime has. */
function special(name: string, ...first: number[]): IntrinsicRule {
  return (call) => rounded(call, invoke(call, name, ...first, call.value(sole(call))));
}

function besselOfOrder(name: string): IntrinsicRule {
  return (call) => {
    const x = call.value("x");
    if (call.has("n")) return rounded(call, invoke(call, name, call.count("n"), x));
    const orders = invoke(call, "besselOrders", call.runtime(name), call.count("n1"), call.count("n2"), x);
    return method(call.arrayClass(call.type), "from", orders);
  };
}

const atan2 = (call: CallSite): Expression => realFunction(call, "atan2", call.value("y"), call.value("x"));
const atan = (call: CallSite): Expression =>
  call.has("y") ? atan2(call) : realFunction(call, "atan", call.value("x"));

function inDegrees(radians: (call: CallSite) => Expression): IntrinsicRule {
  return (call) => {
    if (kindOf(call.type) !== 4) return invoke(call, "degrees", radians(call));
    return rounded(
      call,
      binary(radians(call), "*", invoke(call, "f32", binary(180, "/", invoke(call, "f32", globalName("Math.PI"))))),
    );
  };
}

/** gfortran takes the cotangent as minus the tangent a right angle on. */
function cotangent(call: CallSite): Expression {
  const x = call.value("x");
  if (call.type.category === "complex") return invoke(call, "cpowi", invoke(call, "ctan", x), -1);
  return unary(
    "-",
    realFunction(call, "tan", rounded(call, binary(x, "+", rounded(call, binary(globalName("Math.PI"), "/", 2))))),
  );
}

function power(call: CallSite): Expression {
  const { type } = call;
  const x = call.value("x");
  if (call.expr("y").type.category !== "integer") {
    if (type.category === "complex") return invoke(call, "cpow", x, call.value("y"));
    return rounded(call, invoke(call, "pow", x, call.value("y")));
  }
  const n = call.value("y");
  if (type.category === "complex") return invoke(call, "cpowi", x, n);
  if (type.category === "real") return invoke(call, type.kind === 4 ? "powi32" : "powi", x, n);
  if (isBig(type)) return invoke(call, "ipowBig", valueAs(call, "x", type), n, kindOf(type) === 16 ? 128 : undefined);
  const code = invoke(call, "ipow", x, call.count("y"));
  return kindOf(type) === 4 ? code : invoke(call, `i${8 * kindOf(type)}`, code);
}

const ELEMENTARY = "sqrt exp log log10 sin cos tan asin acos sinh cosh tanh asinh acosh atanh".split(" ");

export const MATHEMATICAL_RULES: Rules = {
  ...Object.fromEntries(ELEMENTARY.map((name) => [name, elementary(name)])),
  "**": power,
  atan: (call) => (call.type.category === "complex" ? invoke(call, "catan", call.value("x")) : atan(call)),
  atan2,
  hypot: (call) => {
    const type = commonType(call, "x", "y");
    return rounded(call, invoke(call, "hypot", valueAs(call, "x", type), valueAs(call, "y", type)));
  },
  cotan: cotangent,
  sind: special("sind"),
  cosd: special("cosd"),
  tand: special("tand"),
  cotand: (call) => unary("-", rounded(call, invoke(call, "tand", rounded(call, binary(call.value("x"), "+", 90))))),
  asind: inDegrees((call) => realFunction(call, "asin", call.value("x"))),
  acosd: inDegrees((call) => realFunction(call, "acos", call.value("x"))),
  atand: inDegrees(atan),
  atan2d: inDegrees(atan2),
  erf: special("erf"),
  erfc: special("erfc"),
  erfc_scaled: special("erfcScaled"),
  gamma: special("gamma"),
  log_gamma: special("logGamma"),
  bessel_j0: special("besselJ", 0),
  bessel_j1: special("besselJ", 1),
  bessel_y0: special("besselY", 0),
  bessel_y1: special("besselY", 1),
  bessel_jn: besselOfOrder("besselJ"),
  bessel_yn: besselOfOrder("besselY"),
};
