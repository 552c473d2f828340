// In `forall`, every right side is evaluated before anything is assigned.
import { isDesignator, isObject } from "../../analysis/kinds.js";
import type { Expr, Forall, LoopControl, Statement, Variable, Where } from "../../semantics/model/index.js";
import { expressionsOf, operandsOf, walkStatements } from "../../semantics/walk.js";
import { assignTo, call, indexed, list, method, update } from "../../tree/build/expressions.js";
import { declaration, forOf } from "../../tree/build/statements.js";
import { callableType, listType, namedType } from "../../tree/build/types.js";
import type { Expression } from "../../tree/nodes.js";
import { withComments } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { frozenDesignator } from "../expressions/frozen-designators.js";
import { negation, standIn } from "../emit/stand-ins.js";
import { arrayType, scalarType } from "../expressions/types.js";
import { ownedObject, valueOf } from "../expressions/values.js";
import { type LoopOptions, writeCountedLoop } from "../control/counted-loops.js";
import { writeAction } from "./statement.js";
import { mentionsStorage } from "../../analysis/dependence/assignments.js";
import { elementsOf } from "../expressions/elements.js";
import { computedArray, ownedArray } from "../expressions/array-values.js";
import { within, writeMasked } from "../actions/where.js";

interface Iteration {
  variables: Variable[];
  /** Writes the loops around a body. */
  each(body: () => void): void;
}

/** The first index varies fastest, as the elements of an array do. */
export function writeIndexLoops(
  ctx: Context,
  controls: readonly LoopControl[],
  mask: Expr | undefined,
  body: () => void,
  options: LoopOptions = {},
): void {
  const nest = (n: number): void => {
    if (n >= 0) writeCountedLoop(ctx, controls[n], options, () => nest(n - 1));
    else if (mask) ctx.out.when(valueOf(ctx, mask), body);
    else body();
  };
  nest(controls.length - 1);
}

/** Lists the combinations of indices now, since assignments may change the mask or the limits. */
function listed(ctx: Context, { variables, each }: Iteration): Iteration {
  const names = variables.map((variable) => ctx.nameOf(variable));
  const cases = ctx.fresh("cases");
  const elements = variables.map(({ type }) => scalarType(ctx, type));
  ctx.statement(declaration("const", cases, list([]), listType({ kind: "tuple", elements })));
  each(() => ctx.statement(method(cases, "push", list(names))));
  return {
    variables,
    each: (body) => ctx.statement(forOf({ kind: "list", items: names }, cases, ctx.out.nested(body))),
  };
}

function sourceText(ctx: Context, expr: Expr): string {
  return ctx.scope.source.text.slice(expr.start, expr.end).replaceAll(" ", "").toLowerCase();
}

/** Whether an expression reads the target's storage other than in the very element that is assigned. */
function readsOthers(ctx: Context, target: Expr, expr: Expr): boolean {
  if (isDesignator(expr) && sourceText(ctx, expr) === sourceText(ctx, target)) return false;
  if (isDesignator(expr) || expr.kind === "call") return mentionsStorage(ctx.plan.storageFacts, target, expr);
  return operandsOf(expr).some((operand) => readsOthers(ctx, target, operand));
}

function subscriptsIn(expr: Expr): Expr[] {
  return "base" in expr ? [...subscriptsIn(expr.base), ...operandsOf(expr).slice(1)] : [];
}

function assignmentIn(statement: Statement): { target: Expr; value: Expr } | undefined {
  if (statement.kind === "assignment") return statement;
  if (statement.kind === "pointer-assignment") return { target: statement.pointer, value: statement.target };
  const [target, value] = statement.kind === "call" ? statement.args : [];
  return target && value && { target: target.value, value: value.value };
}

function writeDeferred(
  ctx: Context,
  statement: Statement,
  target: Expr,
  value: Expr,
  iteration: Iteration,
  masks?: Expr,
): void {
  const stores = ctx.fresh("stores");
  ctx.statement(declaration("const", stores, list([]), listType(callableType([], namedType("void")))));
  iteration.each(() => {
    const place = frozenDesignator(ctx, target);
    const mask = masks && standIn(ctx.temporary("mask", valueOf(ctx, masks)), masks.type, masks.rank);
    let later: Statement;
    if (statement.kind === "pointer-assignment") {
      later = { ...statement, pointer: place, target: frozenDesignator(ctx, value, true) };
    } else {
      const code =
        value.rank !== 0
          ? mask
            ? computedArray(ctx, value, elementsOf(ctx, value), elementsOf(ctx, mask))
            : ownedArray(ctx, value)
          : isObject(value.type)
            ? ownedObject(ctx, value)
            : valueOf(ctx, value);
      const kept = standIn(ctx.temporary("value", code), value.type, value.rank);
      later =
        statement.kind === "call"
          ? {
              ...statement,
              args: [
                { ...place, value: place },
                { ...kept, value: kept },
              ],
            }
          : ({ ...statement, target: place, value: kept } as Statement);
    }
    ctx.statement(
      method(
        stores,
        "push",
        ctx.arrow([], () => (mask ? writeMasked(ctx, later, mask) : writeAction(ctx, later))),
      ),
    );
  });
  const store = ctx.fresh("store");
  ctx.statement(forOf(store, stores, call(store)));
}

function isEntangled(ctx: Context, where: Where): boolean {
  const [targets, reads]: Expr[][] = [[], []];
  walkStatements({ statements: [where] }, (inner) => {
    const target = assignmentIn(inner)?.target;
    if (target) targets.push(target);
    reads.push(...expressionsOf(inner));
  });
  return targets.some((target) => reads.some((expr) => readsOthers(ctx, target, expr)));
}

/** Each mask is evaluated for all the indices before anything is assigned under it. `counter` numbers the passes. */
function writeDeferredWhere(
  ctx: Context,
  { clauses }: Where,
  iteration: Iteration,
  counter: Expression,
  outer?: Expr,
): void {
  let pending = outer;
  for (const { mask, body } of clauses) {
    let control = pending as Expr;
    if (mask) {
      const masks = ctx.fresh("masks");
      ctx.statement(declaration("const", masks, list([]), listType(arrayType(ctx, mask.type))));
      iteration.each(() => ctx.statement(method(masks, "push", ownedArray(ctx, within(pending, mask)))));
      control = standIn(indexed(masks, counter), mask.type, mask.rank);
    }
    for (const statement of body.statements) {
      const assignment = assignmentIn(statement);
      if (statement.kind === "where") writeDeferredWhere(ctx, statement, iteration, counter, control);
      else if (assignment) writeDeferred(ctx, statement, assignment.target, assignment.value, iteration, control);
    }
    pending = within(pending, negation(control));
  }
}

function writeInside(ctx: Context, statement: Statement, iteration: Iteration): void {
  ctx.at(statement);
  if (statement.kind === "forall") return writeForall(ctx, statement, iteration);
  const assignment = assignmentIn(statement);
  if (assignment) {
    const { target, value } = assignment;
    if ([value, ...subscriptsIn(target)].some((expr) => readsOthers(ctx, target, expr)))
      return writeDeferred(ctx, statement, target, value, iteration);
  }
  if (statement.kind === "where" && isEntangled(ctx, statement)) {
    const counter = ctx.fresh("pass");
    ctx.statement(declaration("let", counter, 0));
    const each = (body: () => void): void => {
      ctx.statement(assignTo(counter, 0));
      iteration.each(() => (body(), ctx.statement(update(counter, "++"))));
    };
    return writeDeferredWhere(ctx, statement, { ...iteration, each }, counter);
  }
  if (statement.kind !== "continue") iteration.each(() => writeAction(ctx, statement));
}

export function writeForall(
  ctx: Context,
  statement: Forall,
  outer: Iteration = { variables: [], each: (body) => body() },
): void {
  const { controls, mask, body } = statement;
  let iteration: Iteration = {
    variables: [...outer.variables, ...controls.map(({ variable }) => variable)],
    each: (inner) => outer.each(() => writeIndexLoops(ctx, controls, mask, inner)),
  };
  let isUnsteady = false;
  walkStatements(body, (inner) => {
    const target = assignmentIn(inner)?.target;
    isUnsteady ||=
      target !== undefined &&
      expressionsOf(statement).some(
        (expr) => expr.kind !== "intrinsic" && mentionsStorage(ctx.plan.storageFacts, target, expr),
      );
  });
  if (isUnsteady) iteration = listed(ctx, iteration);
  for (const inner of body.statements) withComments(ctx.out, inner, () => writeInside(ctx, inner, iteration));
}
