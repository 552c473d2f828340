import { LIMITS } from "../limits.js";
import { MacroError } from "./expansion.js";

type Operation = (left: bigint, right: bigint) => bigint | boolean;

const shift = (value: bigint, count: bigint): bigint => value << (count > 64n ? 64n : count < -64n ? -64n : count);

/** From the loosest to the tightest. A division by zero gives zero, since it may stand in a branch that is not taken. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => a !== 0n || b !== 0n },
  { "&&": (a, b) => a !== 0n && b !== 0n },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "<<": shift, ">>": (a, b) => shift(a, -b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => b && a / b, "%": (a, b) => b && a % b },
];

const BINARY = new Map(
  LEVELS.flatMap((operations, level) => Object.entries(operations).map(([sign, apply]) => [sign, { level, apply }])),
);

const UNARY = new Map<string, (value: bigint) => bigint>([
  ["!", (value) => BigInt(value === 0n)],
  ["~", (value) => ~value],
  ["-", (value) => -value],
  ["+", (value) => value],
]);

/** The truth of an `#if` whose macros have been expanded. A name that is left counts as 0. */
export function evaluateCondition(text: string): boolean {
  const tokens = text.match(/\w+|'.'|&&|\|\||[=!<>]=|<<|>>|\S/g) ?? [];
  let next = 0;

  function fail(): never {
    throw new MacroError(
      `The condition of this #if ${next < tokens.length ? `has a stray '${tokens[next]}'` : "is incomplete"}`,
    );
  }

  function expect(token: string): void {
    if (tokens[next] !== token) fail();
    next++;
  }

  function conditional(depth: number): bigint {
    const value = binary(0, depth);
    if (tokens[next] !== "?") return value;
    next++;
    const chosen = conditional(depth + 1);
    expect(":");
    const otherwise = conditional(depth + 1);
    return value ? chosen : otherwise;
  }

  function binary(level: number, depth: number): bigint {
    let value = operand(depth);
    for (let found; (found = BINARY.get(tokens[next])) && found.level >= level;) {
      next++;
      value = BigInt.asIntN(64, BigInt(found.apply(value, binary(found.level + 1, depth))));
    }
    return value;
  }

  function operand(depth: number): bigint {
    if (depth > LIMITS.bracketDepth)
      throw new MacroError(`This #if is nested past the limit of ${LIMITS.bracketDepth}`);
    const token = tokens[next] ?? fail();
    const unary = UNARY.get(token);
    const value = unary || token === "(" ? 0n : (atom(token) ?? fail());
    next++;
    if (unary) return unary(operand(depth + 1));
    if (token !== "(") return value;
    const inner = conditional(depth + 1);
    expect(")");
    return inner;
  }

  const result = conditional(0);
  return next < tokens.length ? fail() : result !== 0n;
}

function atom(token: string): bigint | undefined {
  if (/^[A-Za-z_]/.test(token)) return 0n;
  if (token.length === 3 && token[0] === "'") return BigInt(token.charCodeAt(1));
  const digits = /^(0x[\da-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9]\d{0,19})[ul]*$/i.exec(token)?.[1];
  return digits === undefined ? undefined : BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
}
