import { integerOf } from "../semantics/index.js";
import type { Expr } from "../semantics/model/index.js";
import { keyOf } from "./designators.js";

/** A constant plus multiples of named unknowns. */
export class Linear {
  private constructor(
    readonly offset: number,
    readonly terms: ReadonlyMap<string, number>,
  ) {}

  static of(value: number | string): Linear {
    return typeof value === "number" ? new Linear(value, new Map()) : new Linear(0, new Map([[value, 1]]));
  }

  /** Undefined where it has unknowns. */
  get constant(): number | undefined {
    return this.terms.size === 0 ? this.offset : undefined;
  }

  plus(other: Linear | number, factor = 1): Linear {
    if (typeof other === "number") return new Linear(this.offset + factor * other, this.terms);
    const terms = new Map(this.terms);
    for (const [name, count] of other.terms) {
      const sum = (terms.get(name) ?? 0) + factor * count;
      if (sum === 0) terms.delete(name);
      else terms.set(name, sum);
    }
    return new Linear(this.offset + factor * other.offset, terms);
  }

  minus(other: Linear | number): Linear {
    return this.plus(other, -1);
  }

  equals(other: Linear | number): boolean {
    return this.minus(other).constant === 0;
  }

  toString(): string {
    return [this.offset, ...[...this.terms].map(([name, count]) => `${count}*${name}`).sort()].join("+");
  }
}

/** `other` gives the value of each part that is no sum or multiple; by default, parts that are written alike are equal. */
export function linearOf(expr: Expr, other: (part: Expr) => Linear = (part) => Linear.of(keyOf(part))): Linear {
  if (expr.type.category !== "integer" || expr.rank !== 0) return other(expr);
  const constant = integerOf(expr);
  if (constant !== undefined) return Linear.of(constant);
  if (expr.kind === "parenthesised" || (expr.kind === "conversion" && expr.operand.type.category === "integer")) {
    return linearOf(expr.operand, other);
  }
  if (expr.kind === "unary") return Linear.of(0).plus(linearOf(expr.operand, other), expr.operator === "-" ? -1 : 1);
  if (expr.kind !== "binary" || !["+", "-", "*"].includes(expr.operator)) return other(expr);
  const [left, right] = [linearOf(expr.left, other), linearOf(expr.right, other)];
  if (expr.operator !== "*") return left.plus(right, expr.operator === "-" ? -1 : 1);
  if (left.constant !== undefined) return Linear.of(0).plus(right, left.constant);
  return right.constant === undefined ? other(expr) : Linear.of(0).plus(left, right.constant);
}
