import { type Program, wholeEntityOf } from "../../semantics/index.js";
import type { Expr, Scope, Statement, Variable } from "../../semantics/model/index.js";
import { mentionsIn } from "../accesses.js";
import { isSame, subscriptsOf } from "../designators.js";
import { isNamedOnlyIn, isOwnLocal } from "../liveness.js";
import { leftoversOf } from "./leftovers.js";
import { type Proof, proveResize } from "./prove.js";
import { type HandResize, recogniseResizes } from "./recognise.js";

/** Statements that are proved to do the same as one `reallocate`. */
export interface Resize {
  array: Expr;
  temporary: Variable;
  /** All that the call replaces. They stand in one block, in order, but others may stand between them. */
  statements: Statement[];
  /** The one of them in whose place the call runs, and its arguments are evaluated. */
  at: Statement;
  /** The new bounds. A `lower` is the one that the array has already. */
  extents: { lower?: Expr; upper: Expr }[];
  /** No dimension has a `lower`, so each `upper` is an extent. */
  keepsLower: boolean;
  /** A scalar of the array's type. */
  fill?: Expr;
  /** Variables that nothing names once all resizes of the scope are replaced. */
  deadVariables: Variable[];
}

/** A copy of an expression or a part of one, with one designator in the place of another. */
function substituted<T>(node: T, from: Expr, to: Expr): T {
  if (Array.isArray(node)) return node.map((item) => substituted(item, from, to)) as T;
  if (node instanceof Map) return new Map([...node].map(([key, value]) => [key, substituted(value, from, to)])) as T;
  // Symbols and types have no span of their own, and stay as they are.
  if (typeof node !== "object" || node === null || !("start" in node)) return node;
  if ("symbol" in node && isSame(node as unknown as Expr, from)) return to as T;
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => [key, key === "scope" ? value : substituted(value, from, to)]),
  ) as T;
}

function resizeOf(resize: HandResize, proof: Proof): Resize {
  const { array, temporary } = resize;
  const { variables, statements } = leftoversOf(resize, proof, [proof.at, ...proof.removed]);
  const renamed = <T>(node: T): T => substituted(node, temporary, array);
  const extents = proof.bounds.map(({ lower, upper }) => ({ lower: renamed(lower), upper: renamed(upper!) }));
  return {
    array,
    temporary: wholeEntityOf(temporary)!,
    statements: [proof.at, ...proof.removed, ...statements].sort((a, b) => a.start - b.start),
    at: proof.at,
    extents,
    keepsLower: extents.every(({ lower }) => !lower),
    fill: renamed(proof.fill),
    deadVariables: variables,
  };
}

/** Two resizes were each proved with the other one as written, which does not hold once one depends on the other. */
function interferes(resize: Resize, other: Resize): boolean {
  const isApart =
    resize.statements.at(-1)!.end <= other.statements[0].start ||
    other.statements.at(-1)!.end <= resize.statements[0].start;
  const used = [resize.fill, ...resize.extents.flatMap(({ lower, upper }) => [lower, upper])].flatMap((expr) =>
    expr ? mentionsIn(expr).accesses : [],
  );
  return (
    resize !== other &&
    !isApart &&
    used.some(({ path }) => path.includes(wholeEntityOf(other.array)!) || path[0] === other.temporary)
  );
}

function standsAlone({ at, removed, shared, renamed, saved, lastKept, fill }: Proof): boolean {
  const changesOthers = shared.length + renamed.length + saved.length > 0 || lastKept.some(Boolean);
  // An element of the array itself would have to be copied first.
  const mayBeOwnElement = fill?.type.category === "derived" && subscriptsOf(fill).length > 0;
  return !changesOthers && !mayBeOwnElement && [at, ...removed].every(({ label }) => label === undefined);
}

const noResizes = (): { resizes?: Resize[] } => ({});

/** Finds where a scope, or a `block` in it, resizes an array by hand in a way that one `reallocate` alone can replace. */
export function findResizes(scope: Scope, program: Program): Resize[] {
  return (scope.memo.get(noResizes).resizes ??= searchResizes(scope, program));
}

function searchResizes(scope: Scope, program: Program): Resize[] {
  const candidates = recogniseResizes(program, scope).flatMap((resize, _, all) => {
    const proof = proveResize(program, resize, all);
    return proof && standsAlone(proof) ? resizeOf(resize, proof) : [];
  });
  const resizes = candidates.filter(
    (resize) => !candidates.some((other) => interferes(resize, other) || interferes(other, resize)),
  );
  const replaced = resizes.flatMap(({ statements }) => statements);
  for (const { temporary, deadVariables } of resizes) {
    const isDead = isOwnLocal(temporary, scope) && isNamedOnlyIn(temporary, replaced);
    if (isDead && !deadVariables.includes(temporary)) deadVariables.push(temporary);
  }
  return resizes;
}
