// Integer values as sums of multiples of unknowns. An unknown never changes: an assignment makes a new one.
import type { Do, Variable } from "../../../semantics/model/index.js";
import { MAX_TERMS } from "../limits.js";
import type { Place } from "./places.js";

let clock = 0;

/** Orders everything that the analysis makes. */
export const tick = (): number => ++clock;

export type Aspect = "value" | "status" | "lower" | "extent";

export interface Unknown {
  readonly id: number;
  /** When its newest ingredient came to be; 0 where it was fixed before the procedure began. */
  readonly age: number;
  /** For something that the caller decides. */
  origin?: { place: Place; aspect: Aspect; dimension: number };
  /** For an operation that is not linear. */
  derivation?: { operator: string; operands: Linear[] };
  /** For the variable of a counted loop. */
  range?: LoopRange;
  /** No other expression can have this value, so nothing that is made from it is worth remembering. */
  once?: boolean;
  isStat?: boolean;
  isExtent?: boolean;
}

export interface LoopRange {
  first: Linear;
  /** Absent where the step may pass over the limit. */
  last?: Linear;
  /** The loop may be left before its last pass. */
  mayLeave: boolean;
  rising: boolean;
  loop?: Do;
}

export interface Term {
  readonly unknown: Unknown;
  readonly factor: number;
}

export interface Linear {
  readonly constant: number;
  /** In the order of their unknowns. */
  readonly terms: readonly Term[];
}

const NO_TERMS: readonly Term[] = [];

export function unknownNumber(traits: Partial<Unknown> = {}): Linear {
  const id = tick();
  const { age = id, origin, derivation, range, once, isStat, isExtent } = traits;
  return {
    constant: 0,
    terms: [{ unknown: { id, age, origin, derivation, range, once, isStat, isExtent }, factor: 1 }],
  };
}

/** The scalar dummy whose value on entry it is. */
export function argumentOf({ origin }: Unknown): Variable | undefined {
  const entity = origin?.aspect === "value" ? origin.place.entity : undefined;
  return entity?.role === "dummy" ? entity : undefined;
}

export const anyNumber = (): Linear => unknownNumber({ once: true });

export const constant = (value: number): Linear =>
  Number.isSafeInteger(value) ? { constant: value + 0, terms: NO_TERMS } : anyNumber();

export const ZERO = constant(0);
export const ONE = constant(1);

export const constantIn = (value: Linear): number | undefined =>
  value.terms.length === 0 ? value.constant : undefined;

export const shifted = ({ constant, terms }: Linear, by: number): Linear => ({ constant: constant + by, terms });

/** `a + factor * b`. */
export function plus(a: Linear, b: Linear, factor = 1): Linear {
  const sum = a.constant + factor * b.constant;
  if (!Number.isSafeInteger(sum)) return anyNumber();
  if (b.terms.length === 0 || factor === 0) return { constant: sum, terms: a.terms };
  const terms: Term[] = [];
  let next = 0;
  for (const { unknown, factor: own } of b.terms) {
    while (next < a.terms.length && a.terms[next].unknown.id < unknown.id) terms.push(a.terms[next++]);
    const total = own * factor + (a.terms[next]?.unknown === unknown ? a.terms[next++].factor : 0);
    if (total !== 0) terms.push({ unknown, factor: total });
  }
  while (next < a.terms.length) terms.push(a.terms[next++]);
  return terms.length > MAX_TERMS ? anyNumber() : { constant: sum, terms };
}

export const minus = (a: Linear, b: Linear): Linear => plus(a, b, -1);
export const times = (a: Linear, factor: number): Linear => plus(ZERO, a, factor);

export function sameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i].unknown !== b[i].unknown || a[i].factor !== b[i].factor) return false;
  return true;
}

export const sameNumber = (a: Linear, b: Linear): boolean => a.constant === b.constant && sameTerms(a.terms, b.terms);

export const ageOf = ({ terms }: Pick<Linear, "terms">): number =>
  terms.reduce((age, { unknown }) => Math.max(age, unknown.age), 0);

export const keyOf = ({ constant, terms }: Linear): string =>
  terms.reduce((key, { unknown, factor }) => `${key}+${factor}*${unknown.id}`, String(constant));

export function substituted(value: Linear, replacement: (unknown: Unknown) => Linear | undefined): Linear {
  let result = constant(value.constant);
  for (const { unknown, factor } of value.terms) {
    result = plus(result, replacement(unknown) ?? { constant: 0, terms: [{ unknown, factor: 1 }] }, factor);
  }
  return result;
}

/** It is at least 0 once its unknowns, which stand for sizes, are large enough. */
export const growsPastZero = ({ constant, terms }: Linear): boolean =>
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
  private readonly known = new Map<string, Linear>();

  of(operator: string, operands: Linear[]): Linear {
    const [a, b] = operands;
    if (operator === "*" && a.terms.length === 0) return times(b, a.constant);
    if (operator === "*" && b.terms.length === 0) return times(a, b.constant);
    if (Object.hasOwn(FOLDERS, operator) && operands.every(({ terms }) => terms.length === 0)) {
      return constant(FOLDERS[operator](...operands.map((operand) => operand.constant)));
    }
    if ((operator === "min" || operator === "max") && operands.every(({ terms }) => sameTerms(terms, a.terms))) {
      return { constant: Math[operator](...operands.map((operand) => operand.constant)), terms: a.terms };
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
