// Conditions, and what some of them tell about another.
import { anyNumber, type Linear, minus, sameTerms, type Term, times, type Unknown } from "./linear.js";

/** A sum of terms, the first of them positive, lies within a range or outside it. */
export interface Comparison {
  kind: "comparison";
  terms: readonly Term[];
  low: number;
  high: number;
  inside: boolean;
}

/** With no parts, `all` is true and `any` is false. */
export type Fact = Comparison | { kind: "all" | "any"; parts: readonly Fact[] };

export const TRUE: Fact = { kind: "all", parts: [] };
export const FALSE: Fact = { kind: "any", parts: [] };

export function within(value: Linear, low: number, high: number): Fact {
  const { constant, terms } = value;
  if (terms.length === 0) return low <= constant && constant <= high ? TRUE : FALSE;
  if (terms[0].factor < 0) return within(times(value, -1), -high, -low);
  return { kind: "comparison", terms, low: low - constant, high: high - constant, inside: true };
}

export const atLeast = (a: Linear, b: Linear): Fact => within(minus(a, b), 0, Infinity);
export const isZero = (value: Linear): Fact => within(value, 0, 0);
export const anyFact = (): Fact => isZero(anyNumber());

export function not(fact: Fact): Fact {
  if (fact.kind !== "comparison") return combined(fact.kind === "all" ? "any" : "all", fact.parts.map(not));
  if (fact.high === Infinity) return { ...fact, low: -Infinity, high: fact.low - 1 };
  if (fact.low === -Infinity) return { ...fact, low: fact.high + 1, high: Infinity };
  return { ...fact, inside: !fact.inside };
}

/** The parts of a condition, past which it is treated as a whole that nothing is known about. */
const MAX_PARTS = 24;

const sizeOf = (fact: Fact): number =>
  fact.kind === "comparison" ? 1 : fact.parts.reduce((size, part) => size + sizeOf(part), 0);

export function combined(kind: "all" | "any", facts: readonly Fact[]): Fact {
  const [neutral, decisive] = kind === "all" ? [TRUE, FALSE] : [FALSE, TRUE];
  if (facts.includes(decisive)) return decisive;
  const parts = facts.flatMap((fact) => (fact.kind === kind ? fact.parts : fact));
  if (parts.length <= 1) return parts[0] ?? neutral;
  const whole = { kind, parts };
  return sizeOf(whole) > MAX_PARTS ? anyFact() : whole;
}

export const conjunctsOf = (fact: Fact): readonly Fact[] => (fact.kind === "all" ? fact.parts : [fact]);

export function sameFact(a: Fact, b: Fact): boolean {
  if (a === b) return true;
  if (a.kind === "comparison") {
    return (
      b.kind === a.kind && a.low === b.low && a.high === b.high && a.inside === b.inside && sameTerms(a.terms, b.terms)
    );
  }
  return (
    b.kind === a.kind && a.parts.length === b.parts.length && a.parts.every((part, i) => sameFact(part, b.parts[i]))
  );
}

function decideComparison({ terms, low, high, inside }: Comparison, known: readonly Fact[]): boolean | undefined {
  let least = terms.every(({ unknown, factor }) => unknown.isExtent && factor > 0) ? 0 : -Infinity;
  let most = Infinity;
  for (const fact of known) {
    if (fact.kind !== "comparison" || !sameTerms(fact.terms, terms)) continue;
    if (fact.inside) [least, most] = [Math.max(least, fact.low), Math.min(most, fact.high)];
    else if (fact.low <= low && high <= fact.high) return !inside;
    else if (fact.low === least) least = fact.high + 1;
    else if (fact.high === most) most = fact.low - 1;
  }
  if (most < low || least > high) return !inside;
  return low <= least && most <= high ? inside : undefined;
}

/** Whether a fact holds where the known ones do; undefined where they do not tell. */
export function decide(fact: Fact, known: readonly Fact[]): boolean | undefined {
  if (fact.kind === "comparison") return decideComparison(fact, known);
  const decisive = fact.kind === "any";
  const answers = fact.parts.map((part) => decide(part, known));
  if (answers.includes(decisive)) return decisive;
  if (!answers.includes(undefined)) return !decisive;
  if (!known.some(({ kind }) => kind === "any")) return undefined;
  const choice = decisive ? fact : not(fact);
  return known.some((other) => sameFact(other, choice)) ? decisive : undefined;
}

export function everyUnknown(fact: Fact, test: (unknown: Unknown) => boolean | undefined): boolean {
  return fact.kind === "comparison"
    ? fact.terms.every(({ unknown }) => test(unknown))
    : fact.parts.every((part) => everyUnknown(part, test));
}

export function mapFact(fact: Fact, map: (value: Linear) => Linear): Fact {
  if (fact.kind !== "comparison") {
    return combined(
      fact.kind,
      fact.parts.map((part) => mapFact(part, map)),
    );
  }
  const mapped = within(map({ constant: 0, terms: fact.terms }), fact.low, fact.high);
  return fact.inside ? mapped : not(mapped);
}
