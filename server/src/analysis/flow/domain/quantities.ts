// The integer values of the flow analysis, which are linear in unknowns. An unknown never changes: an assignment makes a new one.
import type { Do, Variable } from "../../../semantics/model/index.js";
import { Linear, type Term } from "../../linear.js";
import { MAX_TERMS } from "../limits.js";
import type { Place } from "./places.js";

let clock = 0;

/** A number larger than all earlier ones. The analysis uses it to tell which of two things it made first. */
export const tick = (): number => ++clock;

export type Aspect = "value" | "status" | "lower" | "extent";

export interface Unknown {
  readonly id: number;
  /** When its newest ingredient came to be; 0 where it was fixed before the procedure began. */
  readonly age: number;
  /** For something that the caller decides. */
  origin?: { place: Place; aspect: Aspect; dimension: number };
  /** For an operation that is not linear. */
  derivation?: { operator: string; operands: Quantity[] };
  /** For the variable of a counted loop. */
  range?: LoopRange;
  /** No other expression can have this value, so nothing that is made from it is worth remembering. */
  once?: boolean;
  isStat?: boolean;
  isExtent?: boolean;
}

export interface LoopRange {
  first: Quantity;
  /** Absent where the step may pass over the limit. */
  last?: Quantity;
  /** The loop may be left before its last pass. */
  mayLeave: boolean;
  rising: boolean;
  loop?: Do;
}

/** The terms are sorted by the `id` of their unknowns, so that equal quantities have equal lists. */
export type Quantity = Linear<Unknown>;

export function unknownNumber(traits: Partial<Unknown> = {}): Quantity {
  const id = tick();
  const { age = id, origin, derivation, range, once, isStat, isExtent } = traits;
  return Linear.of<Unknown>({ id, age, origin, derivation, range, once, isStat, isExtent });
}

/** The scalar dummy whose value on entry this unknown stands for, if any. */
export function argumentOf({ origin }: Unknown): Variable | undefined {
  const entity = origin?.aspect === "value" ? origin.place.entity : undefined;
  return entity?.role === "dummy" ? entity : undefined;
}

export const anyNumber = (): Quantity => unknownNumber({ once: true });

export const constant = (value: number): Quantity =>
  Number.isSafeInteger(value) ? new Linear(value + 0) : anyNumber();

export const ZERO = constant(0);
export const ONE = constant(1);

/** `a + factor * b`. The analysis gives up on a sum that is too large or has too many terms, and calls it any number. */
export function plus(a: Quantity, b: Quantity, factor = 1): Quantity {
  const sum = a.plus(b, factor);
  if (!Number.isSafeInteger(sum.constant) || sum.terms.length > MAX_TERMS) return anyNumber();
  if (a.terms.length === 0 || b.terms.length === 0) return sum;
  return new Linear(
    sum.constant,
    sum.terms.toSorted((x, y) => x.unknown.id - y.unknown.id),
  );
}

export const minus = (a: Quantity, b: Quantity): Quantity => plus(a, b, -1);
export const times = (a: Quantity, factor: number): Quantity => plus(ZERO, a, factor);

export function sameTerms(a: readonly Term<Unknown>[], b: readonly Term<Unknown>[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i].unknown !== b[i].unknown || a[i].factor !== b[i].factor) return false;
  return true;
}

export const sameNumber = (a: Quantity, b: Quantity): boolean =>
  a.constant === b.constant && sameTerms(a.terms, b.terms);

export const ageOf = ({ terms }: Pick<Quantity, "terms">): number =>
  terms.reduce((age, { unknown }) => Math.max(age, unknown.age), 0);

export const keyOf = ({ constant, terms }: Quantity): string =>
  terms.reduce((key, { unknown, factor }) => `${key}+${factor}*${unknown.id}`, String(constant));

export function substituted(value: Quantity, replacement: (unknown: Unknown) => Quantity | undefined): Quantity {
  let result = constant(value.constant);
  for (const { unknown, factor } of value.terms) {
    result = plus(result, replacement(unknown) ?? Linear.of<Unknown>(unknown), factor);
  }
  return result;
}

/** It is at least 0 once its unknowns, which stand for sizes, are large enough. */
export const growsPastZero = ({ constant, terms }: Quantity): boolean =>
  terms.length === 0 ? constant >= 0 : terms.every(({ factor }) => factor > 0);

const FOLDERS: Record<string, (...operands: number[]) => number> = {
  "/": (a, b) => Math.trunc(a / b),
  "**": (a, b) => a ** b,
  mod: (a, b) => a % b,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
};

/** Gives equal operations on equal operands the same unknown. */
export class Derivations {
  private readonly known = new Map<string, Quantity>();

  of(operator: string, operands: Quantity[]): Quantity {
    const [a, b] = operands;
    if (operator === "*" && a.terms.length === 0) return times(b, a.constant);
    if (operator === "*" && b.terms.length === 0) return times(a, b.constant);
    if (Object.hasOwn(FOLDERS, operator) && operands.every(({ terms }) => terms.length === 0)) {
      return constant(FOLDERS[operator](...operands.map((operand) => operand.constant)));
    }
    if ((operator === "min" || operator === "max") && operands.every(({ terms }) => sameTerms(terms, a.terms))) {
      return new Linear(Math[operator](...operands.map((operand) => operand.constant)), a.terms);
    }
    if (operands.some(({ terms }) => terms.some(({ unknown }) => unknown.once))) return anyNumber();
    const keys = operands.map(keyOf);
    const key = `${operator}(${(operator === "*" ? keys.sort() : keys).join()})`;
    let value = this.known.get(key);
    if (!value) {
      value = unknownNumber({ age: Math.max(0, ...operands.map(ageOf)), derivation: { operator, operands } });
      this.known.set(key, value);
    }
    return value;
  }
}
