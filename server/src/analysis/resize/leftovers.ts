import { wholeEntityOf } from "../../semantics/index.js";
import type { Expr, Statement, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { accessesTo, mentionsOf } from "../accesses.js";
import { contains } from "../designators.js";
import { isPure, withNested } from "../effects.js";
import { isNamedOnlyIn, isOwnLocal } from "../liveness.js";
import { outlineOf } from "../outline.js";
import type { Proof } from "./prove.js";
import type { HandResize } from "./recognise.js";

/** What served only the old statements of a resize. */
export interface Leftovers {
  variables: Variable[];
  /** Assignments such as `old = size(a)`, in the block of the resize. */
  statements: Statement[];
}

/** `gone` is all the text that the replacement takes away. */
export function leftoversOf({ scope, temporary }: HandResize, proof: Proof, gone: Span[]): Leftovers {
  const { at, removed, bounds, fill, lastKept } = proof;
  const staying = [fill, ...lastKept, ...bounds.flatMap(({ lower, upper }) => [lower, upper])].filter(
    (expr): expr is Expr => !!expr,
  );
  const named = withNested([at, ...removed]).flatMap((statement) => mentionsOf(statement).accesses);
  const isScalar = (variable: Variable): boolean =>
    variable.rank === 0 &&
    variable.type.category === "integer" &&
    !named.some(({ path, expr }) => path[0] === variable && staying.some((span) => contains(span, expr)));
  const { block } = outlineOf(scope).placeOf(at)!;
  const leftovers: Leftovers = { variables: [], statements: [] };
  for (const variable of new Set([wholeEntityOf(temporary)!, ...named.map(({ path }) => path[0]).filter(isScalar)])) {
    if (!isOwnLocal(variable, scope)) continue;
    const settings = accessesTo(variable, scope)
      .filter(({ statement, mode }) => mode === "write" && variable.rank === 0 && block.statements.includes(statement))
      .map(({ statement }) => statement)
      .filter(
        (statement) => statement.kind === "assignment" && statement.label === undefined && isPure(statement.value),
      );
    if (!isNamedOnlyIn(variable, [...gone, ...settings])) continue;
    leftovers.variables.push(variable);
    leftovers.statements.push(...settings);
  }
  return leftovers;
}
