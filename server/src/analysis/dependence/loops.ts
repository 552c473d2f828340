// Whether the passes of nested loops may run in another order.
import { integerOf } from "../../semantics/index.js";
import type { Expr, LoopControl, Statement, Subscript, Variable } from "../../semantics/model/index.js";
import { expressionsOf, someExpression } from "../../semantics/walk.js";
import { type Access, dummyOf, mentionsIn, mentionsOf } from "../accesses.js";
import { mayAlias } from "../aliasing.js";
import { bare, isSame, keyOf, pathsOverlap, subscriptsOf } from "../designators.js";
import { isPure, isSeenByOthers, withNested } from "../effects.js";
import { linearOf } from "../linear-values.js";
import { distanceBetween } from "./distance.js";

export function names(expr: Subscript | undefined, variable: Variable): boolean {
  if (expr?.kind === "triplet") return [expr.lower, expr.upper, expr.stride].some((part) => names(part, variable));
  return expr !== undefined && someExpression(expr, (part) => part.kind === "variable" && part.symbol === variable);
}

/** For each loop, by how many passes two accesses to one element lie apart: undefined for any number. Null if they never meet. */
function distances(a: Expr, b: Expr, loops: LoopControl[], varying: Variable[]): (number | undefined)[] | null {
  const apart: (number | undefined)[] = loops.map(() => undefined);
  const others = subscriptsOf(b);
  for (const [d, subscript] of subscriptsOf(a).entries()) {
    const other = others[d];
    if (
      subscript.kind === "triplet" ||
      !other ||
      other.kind === "triplet" ||
      varying.some((variable) => names(subscript, variable))
    )
      continue;
    const used = loops.filter(({ variable }) => names(subscript, variable));
    const gap = distanceBetween(subscript, other);
    if (used.length === 0 && gap) return null;
    if (used.length !== 1 || gap === undefined) continue;
    const [{ variable, step }] = used;
    const value = linearOf(subscript);
    const key = keyOf({ ...subscript, kind: "variable", symbol: variable });
    const isLinear = value.unknowns.every((name) => name === key || !name.includes(key));
    if (isLinear && value.factorOf(key) !== 0)
      apart[loops.indexOf(used[0])] = gap === 0 ? 0 : gap / value.factorOf(key) / ((step ? integerOf(step) : 1) ?? NaN);
  }
  return apart.map((distance) => (Number.isNaN(distance) ? undefined : distance));
}

/** Every order of the loops keeps the two accesses in their order. */
function survivesExchange(apart: (number | undefined)[] | null): boolean {
  const moved = apart?.filter((distance) => distance !== 0) ?? [];
  return moved.length <= 1 || moved.every((distance) => distance! > 0) || moved.every((distance) => distance! < 0);
}

/** `n = n + ...` on integers, `max`, `min`, `.and.` or `.or.`: the order of the passes does not change the result. */
function isExactReduction(statement: Statement): boolean {
  if (statement.kind !== "assignment") return false;
  const { target } = statement;
  const holds = (operand: Expr, operators: string[]): boolean => {
    const expr = bare(operand);
    if (expr.kind !== "binary" || !operators.includes(expr.operator)) return isSame(expr, target);
    return holds(expr.left, operators) || (expr.operator !== "-" && holds(expr.right, operators));
  };
  const { value } = statement;
  if (value.kind === "intrinsic")
    return ["max", "min"].includes(value.name) && [...value.args.values()].some((operand) => isSame(operand, target));
  if (value.kind !== "binary") return false;
  return target.type.category === "integer"
    ? holds(value, ["+", "-"])
    : target.type.category === "logical" && holds(value, [value.operator]);
}

/**
 * Undefined where the order of some perfectly nested loops matters. Otherwise the scalars that each pass of their
 * body sets before it reads them.
 */
export function temporariesIfExchangeable(
  loops: LoopControl[],
  innermost: Statement & { kind: "do" },
): Variable[] | undefined {
  const body = withNested(innermost.body.statements);
  const isPlain = (statement: Statement): boolean =>
    (["assignment", "if", "select-case", "continue"].includes(statement.kind) ||
      (statement.kind === "cycle" && statement.construct === innermost)) &&
    expressionsOf(statement).every(isPure);
  if (!body.every(isPlain)) return undefined;
  const accesses = body
    .flatMap((statement) => mentionsOf(statement).accesses.map((access) => ({ ...access, statement })))
    .filter(({ mode }) => mode !== "inquire");
  const isWrite = ({ mode }: Access): boolean => mode === "write" || mode === "reshape";
  const writes = accesses.filter(isWrite);
  const varying = writes.map(({ path }) => path[0]);
  const limits = loops
    .flatMap(({ first, last, step }) => [first, last, step])
    .flatMap((limit) => (limit ? mentionsIn(limit).accesses : []));
  const changed = [...writes.map(({ path }) => path), ...loops.map(({ variable }) => [variable])];
  if (limits.some(({ mode, path }) => mode !== "inquire" && changed.some((other) => pathsOverlap(path, other))))
    return undefined;
  // A function may read more than its arguments show: a variable of its module or host, or the rest of an array.
  const calls = body.some((statement) => mentionsOf(statement).invocations.length > 0);
  const takesSequence = (access: Access): boolean => access.expr.rank === 0 && (dummyOf(access)?.rank ?? 0) > 0;
  const isHidden = (variable: Variable): boolean =>
    isSeenByOthers(variable) || accesses.some((access) => access.path[0] === variable && takesSequence(access));
  if (calls && varying.some(isHidden)) return undefined;
  const temporaries: Variable[] = [];
  for (const write of writes) {
    const same = accesses.filter(({ path }) => pathsOverlap(path, write.path));
    if (accesses.some(({ path }) => !pathsOverlap(path, write.path) && mayAlias(path, write.path))) return undefined;
    const [first, second] = same;
    const setsFirst = isWrite(first) && second?.statement !== first.statement && first.expr.kind === "variable";
    const isAlwaysSet =
      setsFirst &&
      (innermost.body.statements.includes(first.statement) || staysInBlock(first.statement, same, innermost));
    const isReduced =
      same.every(({ statement, expr }) => isExactReduction(statement) && isSame(expr, write.expr)) &&
      same.length === 2 * same.filter(isWrite).length;
    const scalars = varying.filter((variable) => variable.rank === 0 && variable.type.category !== "derived");
    if (isAlwaysSet) temporaries.push(write.path[0]);
    else if (!isReduced && !same.every(({ expr }) => survivesExchange(distances(write.expr, expr, loops, scalars))))
      return undefined;
  }
  return temporaries;
}

/** Each access lies in the block that the first one starts in. */
function staysInBlock(first: Statement, accesses: { statement: Statement }[], loop: Statement): boolean {
  const holder = withNested([loop]).find(
    (statement) => "clauses" in statement && statement.clauses.some(({ body }) => body.statements.includes(first)),
  );
  const clause =
    holder && "clauses" in holder ? holder.clauses.find(({ body }) => body.statements.includes(first)) : undefined;
  const inside = withNested(clause?.body.statements ?? []);
  return accesses.every(({ statement }) => inside.includes(statement));
}
