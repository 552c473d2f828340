// Which conditions a caller can meet together, since they depend on nothing but its arguments.
import type { Variable } from "../../../semantics/model/index.js";
import { Linear } from "../../linear.js";
import { decide, everyUnknown, type Fact, within } from "./facts.js";
import { argumentOf, sameTerms, type Unknown } from "./quantities.js";
import type { Path } from "./path.js";

/** The scalar dummies that some facts depend on; undefined where they depend on anything else. */
export function argumentsIn(facts: readonly Fact[]): Variable[] | undefined {
  const found: Variable[] = [];
  const add = (unknown: Unknown): boolean => {
    const argument = argumentOf(unknown);
    if (argument) found.push(argument);
    // A comparison with a literal has any outcome, unlike `mod` and the like.
    const { operator = "", operands = [] } = unknown.derivation ?? {};
    const isFree = operator === "compare" || operator === "real" || operator.startsWith("=");
    return (
      argument !== undefined || (isFree && operands.every(({ terms }) => terms.every((term) => add(term.unknown))))
    );
  };
  return facts.every((fact) => everyUnknown(fact, add)) && found.length > 0 ? found : undefined;
}

const hasInteger = (variables: Variable[]): boolean => variables.some(({ type }) => type.category === "integer");

/** Some value that is not negative meets a fact and the conditions on the same sum. */
function leavesRoom(fact: Fact, guard: readonly Fact[]): boolean {
  if (fact.kind !== "comparison" || !guard.every((own) => own.kind === fact.kind && sameTerms(own.terms, fact.terms)))
    return false;
  const isNatural = within(new Linear(0, fact.terms), 0, Infinity);
  return decide(isNatural, [...guard, fact]) !== false && decide(fact, [...guard, isNatural]) !== false;
}

/** Two integer arguments are often tied, as a switch is to a count, so they are not taken to be independent. */
export function isIndependent({ kind, fact }: Path, guard: readonly Fact[]): boolean {
  const earlier = argumentsIn(guard);
  if (!earlier) return false;
  if (kind === "loop" && earlier.every(({ type }) => type.category === "logical")) return true;
  const later = argumentsIn([fact]);
  if (!later) return false;
  if (later.some((argument) => earlier.includes(argument))) return leavesRoom(fact, guard);
  return !hasInteger(earlier) || !hasInteger(later);
}
