// Evaluating an expression: what it needs of its operands, and what its function references do.
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Expr, ImpliedDo, ListItem } from "../../../semantics/model/index.js";
import { operandsOf } from "../../../semantics/walk.js";
import { invoke } from "./invoke.js";
import { checkConformance, checkSubscripts } from "../checks/bounds.js";
import { checkRead, forgetUnset, noteWrite } from "../checks/growth.js";
import { noteStatOverwritten, noteStatRead } from "../checks/stat.js";
import { checkStatus } from "../checks/status.js";
import { Counter } from "../queries/counter.js";
import { not } from "../domain/facts.js";
import { capture, forget, forgetParts, share, write } from "../domain/memory.js";
import { Cell, UNKNOWN, type Value } from "../domain/values.js";
import type { Run } from "../run.js";
import { refine } from "./conditions.js";
import { containerOf, hasStatus, isPointer, placeOf } from "../queries/designators.js";
import { callIntrinsic } from "./intrinsics.js";
import { factOf, followedPlace } from "../queries/numbers.js";

export const isDesignator = (expr: Expr): boolean => expr.kind === "variable" || "base" in expr;

/** Evaluates the subscripts and parents of a designator, but needs nothing of the object itself. */
export function locate(run: Run, expr: Expr): void {
  if (expr.kind === "variable") return;
  if (!("base" in expr)) return evaluate(run, expr);
  reach(run, expr.base);
  if (expr.kind === "subscripted") {
    for (const subscript of expr.subscripts) {
      if (subscript.kind !== "triplet") evaluate(run, subscript);
      else evaluateAll(run, [subscript.lower, subscript.upper, subscript.stride]);
    }
    checkSubscripts(run, expr);
  } else if (expr.kind === "substring") evaluateAll(run, [expr.lower, expr.upper]);
}

/** The object must exist, though its value is not read. */
export function reach(run: Run, expr: Expr): void {
  locate(run, expr);
  checkStatus(run, expr, "use");
}

export function evaluateAll(run: Run, expressions: (Expr | undefined)[]): void {
  for (const expr of expressions) if (expr) evaluate(run, expr);
}

export function markRead(run: Run, expr: Expr): void {
  if (run.statHolders.size === 0) return;
  while ("base" in expr) expr = expr.base;
  if (expr.kind === "variable") noteStatRead(run, expr.symbol);
}

/** Runs something in a state that holds for only a part of the statement, and keeps what it does to memory. */
function briefly(run: Run, enter: () => boolean, action: () => void): void {
  const outer = run.state;
  if (enter()) {
    const inner = run.state.fork();
    action();
    for (const place of run.state.differences(inner)) outer.put(place, run.state.stored(place));
    outer.epoch = run.state.epoch;
  }
  run.resume(outer);
}

function eachPass(run: Run, loop: ImpliedDo, visit: (item: Expr) => void): void {
  evaluateAll(run, [loop.first, loop.last, loop.step]);
  const counter = new Counter(run, loop, false);
  const enter = (): boolean => {
    run.resume(run.state.assuming(counter.enters, "loop"));
    if (run.reachable) run.aliases.set(loop.variable, { number: counter.anyPass(run) });
    return run.reachable;
  };
  briefly(run, enter, () => eachItem(run, loop.items, visit));
  run.aliases.delete(loop.variable);
  if (loop.variable.role !== "index") forget(run.state, run.places.of(loop.variable));
}

export function eachItem(run: Run, items: ListItem[], visit: (item: Expr) => void): void {
  for (const item of items) {
    if (item.kind === "implied-do") eachPass(run, item, visit);
    else visit(item);
  }
}

/** Fortran may evaluate both operands; that is for `unsafe-guard` to say, so here the left one guards the right. */
function evaluateGuarded(run: Run, left: Expr, right: Expr, holds: boolean): void {
  evaluate(run, left);
  const enter = (): boolean => {
    const fact = factOf(run, left);
    run.resume(run.state.assuming(holds ? fact : not(fact)));
    if (run.reachable) refine(run, left, holds);
    else markAllRead(run, right);
    return run.reachable;
  };
  briefly(run, enter, () => evaluate(run, right));
}

export function markAllRead(run: Run, expr: Expr): void {
  if (run.statHolders.size === 0) return;
  markRead(run, expr);
  for (const operand of operandsOf(expr)) markAllRead(run, operand);
}

export function evaluate(run: Run, expr: Expr): void {
  switch (expr.kind) {
    case "literal":
    case "label":
      return;
    case "procedure":
      run.places.exposed ||= expr.symbol.origin === "internal";
      return;
    case "call":
      invoke(run, expr);
      return;
    case "intrinsic":
      return callIntrinsic(run, expr);
    case "binary":
      if (expr.rank === 0 && (expr.operator === ".and." || expr.operator === ".or.")) {
        return evaluateGuarded(run, expr.left, expr.right, expr.operator === ".and.");
      }
      evaluate(run, expr.left);
      evaluate(run, expr.right);
      if (expr.left.rank > 0 && expr.right.rank > 0) checkConformance(run, [expr.left, expr.right]);
      return;
    case "unary":
    case "parenthesised":
    case "conversion":
      return evaluate(run, expr.operand);
    case "array":
      return eachItem(run, expr.items, (item) => evaluateCopied(run, item));
    case "structure":
      for (const { component, value } of expr.values) {
        if (component.pointer) keepPointerTo(run, value);
        else if (component.allocatable && hasStatus(value)) locate(run, value);
        else evaluateCopied(run, value);
      }
      return;
    case "unknown":
      for (const operand of expr.operands) mayChange(run, operand);
      return run.clobber();
    default:
      reach(run, expr);
      markRead(run, expr);
      checkRead(run, expr);
  }
}

/** A copy that is not followed is made of a value, and so of the pointers in it. */
export function evaluateCopied(run: Run, expr: Expr): void {
  evaluate(run, expr);
  if (expr.kind === "parenthesised") expr = expr.operand;
  const container = expr.type.category === "derived" ? containerOf(run, expr) : undefined;
  if (container) share(run.state, container);
}

/** A pointer that is not followed is aimed at something. */
export function keepPointerTo(run: Run, target: Expr): void {
  locate(run, target);
  markRead(run, target);
  const pointer = isPointer(target) ? placeOf(run, target) : undefined;
  if (pointer) share(run.state, pointer);
  const container = containerOf(run, target);
  if (!container) return;
  capture(run.state, container);
  forgetValue(run, target);
}

/** An object gets a value that is not followed, while its own status stays. */
export function forgetValue(run: Run, expr: Expr): void {
  const followed = followedPlace(run, expr);
  if (followed) return write(run.state, followed, Cell.of(UNKNOWN));
  const { category } = expr.type;
  const hasParts = category === "derived" || category === "unlimited" || category === "unknown";
  // A component of every element, as in `a(:)%n`, is never followed.
  const container = hasParts || run.unsetArrays.size > 0 ? containerOf(run, expr) : undefined;
  if (container && hasParts) forgetParts(run.state, container);
  else if (container) forgetUnset(run, (array) => array === container);
}

/** A statement gives an object a value. */
export function define(run: Run, target: Expr, value?: Value, source?: Expr): void {
  noteStatOverwritten(run, target);
  const followed = followedPlace(run, target);
  if (followed) write(run.state, followed, Cell.of(value ?? UNKNOWN));
  else if (target.type.category === "derived" || wholeEntityOf(target)?.role === "associate") forgetValue(run, target);
  else noteWrite(run, target, source);
}

/** Something that is not understood may do anything to an object. */
export function mayChange(run: Run, expr: Expr): void {
  markRead(run, expr);
  if (!isDesignator(expr)) {
    if (expr.kind === "procedure") evaluate(run, expr);
    for (const operand of operandsOf(expr)) mayChange(run, operand);
    return;
  }
  for (const operand of operandsOf(expr)) markAllRead(run, operand);
  const container = containerOf(run, expr);
  if (container?.home.kind !== "variable" && container) capture(run.state, container);
  forgetValue(run, expr);
  const place = hasStatus(expr) ? placeOf(run, expr) : undefined;
  if (place) forget(run.state, place);
}
