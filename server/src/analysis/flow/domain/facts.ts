// Conditions, and what some of them tell about another.
import { Linear, type Term } from "../../linear.js";
import { MAX_CONDITION_SIZE } from "../limits.js";
import { anyNumber, type Quantity, minus, sameTerms, times, type Unknown } from "./quantities.js";

/** A sum of terms, the first of them positive, lies within a range or outside it. */
export interface Comparison {
  kind: "comparison";
  terms: readonly Term<Unknown>[];
  low: number;
  high: number;
  inside: boolean;
}

/** With no parts, `all` is true and `any` is false. */
interface Combination {
  kind: "all" | "any";
  parts: readonly Fact[];
  /** It is kept so that negating twice gives the same object again. */
  negation?: Fact;
}

export type Fact = Comparison | Combination;

export const TRUE: Fact = { kind: "all", parts: [] };
export const FALSE: Fact = { kind: "any", parts: [] };

export function within(value: Quantity, low: number, high: number): Fact {
  const { constant, terms } = value;
  if (terms.length === 0) return low <= constant && constant <= high ? TRUE : FALSE;
  if (terms[0].factor < 0) return within(times(value, -1), -high, -low);
  return { kind: "comparison", terms, low: low - constant, high: high - constant, inside: true };
}

export const atLeast = (a: Quantity, b: Quantity): Fact => within(minus(a, b), 0, Infinity);
export const isZero = (value: Quantity): Fact => within(value, 0, 0);
export const anyFact = (): Fact => isZero(anyNumber());

export function not(fact: Fact): Fact {
  if (fact.kind === "comparison") {
    const { terms, low, high, inside } = fact;
    if (high === Infinity) return { kind: "comparison", terms, low: -Infinity, high: low - 1, inside };
    if (low === -Infinity) return { kind: "comparison", terms, low: high + 1, high: Infinity, inside };
    return { kind: "comparison", terms, low, high, inside: !inside };
  }
  if (!fact.negation) {
    const negation = (fact.negation = combined(fact.kind === "all" ? "any" : "all", fact.parts.map(not)));
    if (negation.kind !== "comparison") negation.negation = fact;
  }
  return fact.negation;
}

function sizeOf(fact: Fact): number {
  return fact.kind === "comparison" ? 1 : fact.parts.reduce((size, part) => size + sizeOf(part), 0);
}

export function combined(kind: "all" | "any", facts: readonly Fact[], maxSize = MAX_CONDITION_SIZE): Fact {
  const decisive = kind === "all" ? FALSE : TRUE;
  const parts: Fact[] = [];
  for (const fact of facts) {
    if (fact === decisive) return decisive;
    if (fact.kind === kind) parts.push(...fact.parts);
    else parts.push(fact);
  }
  if (parts.length <= 1) return parts[0] ?? (kind === "all" ? TRUE : FALSE);
  const whole = { kind, parts };
  return sizeOf(whole) > maxSize ? anyFact() : whole;
}

/** Another condition may follow from it, or contradict it. */
export function canRecur(fact: Fact): boolean {
  if (fact.kind === "comparison") return !fact.terms.some(({ unknown }) => unknown.once);
  return fact.kind === "all" ? fact.parts.some(canRecur) : fact.parts.every(canRecur);
}

/** The parts of a fact that are worth remembering. */
export const conjunctsOf = (fact: Fact): readonly Fact[] =>
  (fact.kind === "all" ? fact.parts : [fact]).filter(canRecur);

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
  const { unknown } = terms[0];
  if (unknown.once) return undefined;
  let least = unknown.isExtent && terms.every((term) => term.unknown.isExtent && term.factor > 0) ? 0 : -Infinity;
  let most = Infinity;
  for (const fact of known) {
    if (fact.kind !== "comparison" || fact.terms[0].unknown !== unknown || !sameTerms(fact.terms, terms)) continue;
    if (fact.inside) {
      least = Math.max(least, fact.low);
      most = Math.min(most, fact.high);
    } else if (fact.low <= low && high <= fact.high) return !inside;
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
  let isOpen = false;
  for (const part of fact.parts) {
    const answer = decide(part, known);
    if (answer === decisive) return decisive;
    isOpen ||= answer === undefined;
  }
  if (!isOpen) return !decisive;
  for (const other of known) {
    if (
      other.kind === "any" &&
      other.parts.length === fact.parts.length &&
      sameFact(other, decisive ? fact : not(fact))
    )
      return decisive;
  }
  return undefined;
}

export function everyUnknown(fact: Fact, test: (unknown: Unknown) => boolean | undefined): boolean {
  return fact.kind === "comparison"
    ? fact.terms.every(({ unknown }) => test(unknown))
    : fact.parts.every((part) => everyUnknown(part, test));
}

export function mapFact(fact: Fact, map: (value: Quantity) => Quantity): Fact {
  if (fact.kind !== "comparison") {
    return combined(
      fact.kind,
      fact.parts.map((part) => mapFact(part, map)),
    );
  }
  const mapped = within(map(new Linear(0, fact.terms)), fact.low, fact.high);
  return fact.inside ? mapped : not(mapped);
}
