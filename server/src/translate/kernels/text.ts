// Strings in a kernel. A value is an address and a length, so keeping one does not keep its characters.
import type { Expr, IntrinsicCall, Substring, Variable } from "../../semantics/model/index.js";
import { INTEGER } from "../emit/stand-ins.js";
import { choose, convert, countOf, scalarOf } from "./arithmetic.js";
import { forEachPosition } from "./array-expressions.js";
import { failIf } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import { type Cell, type Entity, isText, type Scalar, unsuited } from "./entities.js";
import { assignText, byteAt, compareTexts, nonBlank, search } from "./text-routines.js";
import {
  add,
  apply,
  atLeastZero,
  constant,
  int,
  knownInt,
  multiply,
  type Node,
  select,
  subtract,
} from "../../optimise/wasm/nodes.js";

const LONGEST_LITERAL = 256;

export function textCell(k: Compilation, [address, length]: Scalar, onWrite?: () => void): Cell {
  return {
    kind: "cell",
    get: () => [address, length],
    set: (value) => {
      onWrite?.();
      assignText(k, [address, length], value);
    },
    locate: () => (onWrite?.(), address),
    part: (skipped, count) => textCell(k, [add(address, skipped), count], onWrite),
  };
}

function roomFor(k: Compilation, length: Node): Scalar {
  const extent = k.builder.keep(length);
  return [k.room([{ lower: int(1), extent }], 1), extent];
}

export function copiedText(k: Compilation, value: Scalar, length = value[1]): Cell {
  const cell = textCell(k, roomFor(k, length));
  cell.set(value);
  return cell;
}

/** Undefined for `*`. */
function declaredLength(k: Compilation, { type }: Variable): Node | undefined {
  const length = type.category === "character" ? type.length : unsuited();
  if (typeof length !== "object") return length === "assumed" ? undefined : unsuited();
  return k.builder.keep(atLeastZero(k.builder.keep(countOf(k, length))));
}

export function newText(k: Compilation, variable: Variable): Cell {
  return copiedText(k, literalText(k, ""), declaredLength(k, variable) ?? unsuited());
}

/** The caller's string or strings, with the length that the dummy declares. */
export function withDeclaredLength(k: Compilation, actual: Entity, dummy: Variable): Entity {
  const length = declaredLength(k, dummy);
  if (!length) return actual;
  if (actual.kind !== "cell") return actual.kind === "array" && actual.unit === knownInt(length) ? actual : unsuited();
  const given = actual.get()[1];
  const [wanted, known] = [knownInt(length), knownInt(given)];
  const fits =
    wanted !== undefined && known !== undefined ? int(Number(wanted <= known)) : apply("le_s", length, given);
  const count = k.builder.keep(select(fits, length, given));
  return (actual.part ? actual : textCell(k, actual.get(), unsuited)).part?.(int(0), count) ?? unsuited();
}

export function literalText(k: Compilation, text: string): Scalar {
  if (text.length > LONGEST_LITERAL) unsuited();
  const address = k.staticRoom(text.length);
  const bytes = new DataView(Uint8Array.from(text.padEnd(text.length + 8), (char) => char.charCodeAt(0)).buffer);
  for (let at = 0; at < text.length; at += 8) {
    const value = constant("i64", bytes.getBigInt64(at, true));
    k.inputs.prologue.push({ kind: "store", instruction: "i64.store", address: int(address + at), offset: 0, value });
  }
  return [int(address), int(text.length)];
}

function sameVariable(a: Expr | undefined, b: Expr | undefined): boolean {
  return a?.kind === "variable" && b?.kind === "variable" && a.symbol === b.symbol;
}

export function substringOf(k: Compilation, { base, lower, upper }: Substring): Cell {
  const { builder } = k;
  const entity = entityOf(k, base, true);
  const whole = entity.kind !== "cell" ? unsuited() : entity.part ? entity : textCell(k, entity.get(), unsuited);
  const length = whole.get()[1];
  const first = lower ? builder.keep(countOf(k, lower)) : int(1);
  const last = upper ? builder.keep(countOf(k, upper)) : length;
  const count = sameVariable(lower, upper)
    ? int(1)
    : builder.keep(atLeastZero(builder.keep(add(subtract(last, first), int(1)))));
  const isOutside = apply("or", apply("lt_s", first, int(1)), apply("gt_s", last, length));
  failIf(k, select(count, isOutside, int(0)), "substring", "", [first, last, length]);
  return whole.part?.(add(first, int(-1)), count) ?? unsuited();
}

export function concatenated(k: Compilation, left: Scalar, right: Scalar): Scalar {
  const [address, length] = roomFor(k, add(left[1], right[1]));
  assignText(k, [address, left[1]], left);
  assignText(k, [add(address, left[1]), right[1]], right);
  return [address, length];
}

export function compared(k: Compilation, operation: string, left: Scalar, right: Scalar): Node {
  const signed = /^[lg]/.test(operation) ? `${operation}_s` : operation;
  if (knownInt(left[1]) === 1 && knownInt(right[1]) === 1) return apply(signed, byteAt(left[0]), byteAt(right[0]));
  return apply(signed, compareTexts(k, left, right), int(0));
}

function keptText(k: Compilation, expr: Expr): Scalar {
  return scalarOf(k, expr).map((part) => k.builder.keep(part));
}

function adjusted(k: Compilation, [address, length]: Scalar, toRight: boolean): Scalar {
  const edge = nonBlank(k, [address, length], toRight);
  const skipped = k.builder.keep(toRight ? subtract(length, edge) : atLeastZero(k.builder.keep(add(edge, int(-1)))));
  if (!toRight) return copiedText(k, [add(address, skipped), subtract(length, skipped)], length).get();
  const [room] = roomFor(k, length);
  assignText(k, [room, skipped], [address, int(0)]);
  assignText(k, [add(room, skipped), edge], [address, edge]);
  return [room, length];
}

function repeated(k: Compilation, text: Scalar, copies: Expr): Scalar {
  const count = k.builder.keep(countOf(k, copies));
  failIf(k, apply("lt_s", count, int(0)), "repeat", "", [count]);
  const bounds = [{ lower: int(1), extent: k.builder.keep(atLeastZero(count)) }];
  const room = roomFor(k, multiply(bounds[0].extent, text[1]));
  forEachPosition(k, bounds, ([n]) => assignText(k, [add(room[0], multiply(n, text[1])), text[1]], text));
  return room;
}

/** Undefined for a function that is not one of the commonest on strings. */
export function textIntrinsic(k: Compilation, { name, args, type }: IntrinsicCall): Scalar | undefined {
  const sole = (): Expr => [...args].find(([keyword]) => keyword !== "kind")?.[1] ?? unsuited();
  const count = (node: Node): Scalar => convert(k, [node], INTEGER, type);
  switch (name) {
    case "ichar":
    case "iachar":
      return count(byteAt(scalarOf(k, sole())[0]));
    case "len":
      return sole().rank === 0 ? count(scalarOf(k, sole())[1]) : unsuited();
    case "len_trim":
      return count(nonBlank(k, scalarOf(k, sole()), true));
    case "trim": {
      const text = keptText(k, sole());
      return [text[0], nonBlank(k, text, true)];
    }
    case "adjustl":
    case "adjustr":
      return adjusted(k, keptText(k, sole()), name === "adjustr");
    case "repeat":
      return repeated(k, keptText(k, args.get("string") ?? unsuited()), args.get("ncopies") ?? unsuited());
    case "index":
    case "scan":
    case "verify": {
      const [text, pattern] = ["string", name === "index" ? "substring" : "set"].map((keyword) =>
        keptText(k, args.get(keyword) ?? unsuited()),
      );
      const back = args.has("back") ? scalarOf(k, args.get("back") as Expr)[0] : int(0);
      const found = (backward: boolean) => (): Scalar => [search(k, name, text, pattern, backward)];
      return count(choose(k, back, INTEGER, found(true), found(false))[0]);
    }
    case "lge":
    case "lgt":
    case "lle":
    case "llt": {
      const [left, right] = ["string_a", "string_b"].map((keyword) => keptText(k, args.get(keyword) ?? unsuited()));
      return [compared(k, name.slice(1), left, right)];
    }
    case "char":
    case "achar": {
      const code = isText(type) ? countOf(k, sole()) : unsuited();
      const room = roomFor(k, int(1));
      k.builder.store("i32.store8", room[0], code);
      return room;
    }
  }
}
