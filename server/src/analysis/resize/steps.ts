import { integerOf, wholeEntityOf } from "../../semantics/index.js";
import type {
  Allocate,
  Allocation,
  Dimension,
  Expr,
  LoopControl,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import { mentionsIn } from "../accesses.js";

/** An array with a range in each dimension; a range that is left out is the whole dimension. */
export interface Region {
  array: Expr;
  ranges: Dimension[];
  /** Written without subscripts. */
  whole: boolean;
}

/** What a statement does to whole arrays. One statement can take several steps. */
export type Step =
  | { kind: "allocate"; array: Expr; allocation: Allocation; statement: Allocate }
  | { kind: "release"; array: Expr }
  | { kind: "move"; from: Expr; array: Expr }
  | { kind: "copy"; from: Region; to: Region; array: Expr; indices: Variable[] }
  | { kind: "fill"; value: Expr; to: Region; array: Expr; indices: Variable[] };

const isUnitStep = (step: Expr | undefined): boolean => !step || integerOf(step) === 1;

export function isResizable(expr: Expr): boolean {
  const entity = wholeEntityOf(expr);
  return (
    entity !== undefined &&
    entity.rank > 0 &&
    expr.rank === entity.rank &&
    (entity.allocatable || entity.pointer) === true
  );
}

function usesIndex(expr: Expr | undefined, loops: LoopControl[]): boolean {
  return (
    expr !== undefined &&
    mentionsIn(expr).accesses.some(({ path }) => loops.some(({ variable }) => variable === path[0]))
  );
}

const loopOf = (subscript: object, loops: LoopControl[]): LoopControl | undefined =>
  loops.find(({ variable }) => "symbol" in subscript && subscript.symbol === variable);

/** With `elements`, a plain subscript is a range of one element. */
export function regionOf(expr: Expr, loops: LoopControl[] = [], elements = false): Region | undefined {
  if (expr.kind !== "subscripted") {
    if (!isResizable(expr) || loops.length > 0) return undefined;
    return { array: expr, ranges: Array.from({ length: expr.rank }, () => ({})), whole: true };
  }
  const { base, subscripts } = expr;
  if (!isResizable(base) || usesIndex(base, loops) || subscripts.length !== base.rank) return undefined;
  if (!loops.every((loop) => subscripts.filter((subscript) => loopOf(subscript, loops) === loop).length === 1))
    return undefined;
  const ranges = subscripts.map((subscript): Dimension | undefined => {
    if (subscript.kind === "triplet") return isUnitStep(subscript.stride) ? subscript : undefined;
    const loop = loopOf(subscript, loops);
    if (loop) return { lower: loop.first, upper: loop.last };
    return elements && subscript.rank === 0 ? { lower: subscript, upper: subscript } : undefined;
  });
  const isPlain = (range?: Dimension): range is Dimension =>
    !!range && !usesIndex(range.lower, loops) && !usesIndex(range.upper, loops);
  return ranges.every(isPlain) ? { array: base, ranges, whole: false } : undefined;
}

function assignmentSteps(target: Expr, value: Expr, loops: LoopControl[]): Step[] {
  const indices = loops.map(({ variable }) => variable);
  const [to, from] = [regionOf(target, loops), regionOf(value, loops)];
  if (to && from && to.ranges.length === from.ranges.length) {
    const order = (expr: Expr): string =>
      expr.kind === "subscripted" ? expr.subscripts.map((s) => loops.indexOf(loopOf(s, loops)!)).join() : "";
    return loops.length > 0 && order(target) !== order(value)
      ? []
      : [{ kind: "copy", from, to, array: to.array, indices }];
  }
  const filled = value.rank === 0 && !usesIndex(value, loops) ? regionOf(target, loops, true) : undefined;
  return filled ? [{ kind: "fill", value, to: filled, array: filled.array, indices }] : [];
}

/** The statements of a body without the `continue` that ends a labelled loop. */
export function actionsOf(statements: Statement[]): Statement[] {
  return statements.filter(({ kind }) => kind !== "continue");
}

/** The steps of a statement, and whether they are all that it does. */
export function stepsOf(statement: Statement, loops: LoopControl[] = []): { steps: Step[]; exact: boolean } {
  const exactly = (steps: Step[]): { steps: Step[]; exact: boolean } => ({ steps, exact: steps.length > 0 });
  if (statement.kind === "assignment") return exactly(assignmentSteps(statement.target, statement.value, loops));
  if (statement.kind === "do" || statement.kind === "do-concurrent" || statement.kind === "forall") {
    const controls = statement.kind === "do" ? (statement.control ? [statement.control] : []) : statement.controls;
    if (
      controls.length === 0 ||
      !controls.every(({ step }) => isUnitStep(step)) ||
      ("mask" in statement && statement.mask)
    )
      return exactly([]);
    const inner = actionsOf(statement.body.statements).map((action) => stepsOf(action, [...loops, ...controls]));
    return { steps: inner.flatMap(({ steps }) => steps), exact: inner.length === 1 && inner[0].exact };
  }
  if (loops.length > 0) return exactly([]);
  switch (statement.kind) {
    case "allocate":
      return exactly(
        statement.allocations.map((allocation) => ({
          kind: "allocate",
          array: allocation.object,
          allocation,
          statement,
        })),
      );
    case "deallocate":
      return { steps: statement.objects.map((array) => ({ kind: "release", array })), exact: !statement.stat };
    case "pointer-assignment":
      return { steps: [{ kind: "move", from: statement.target, array: statement.pointer }], exact: false };
    case "intrinsic-call": {
      const [from, array] = [statement.args.get("from"), statement.args.get("to")];
      if (statement.name !== "move_alloc" || !from || !array) return exactly([]);
      return { steps: [{ kind: "move", from, array }], exact: statement.args.size === 2 };
    }
    default:
      return exactly([]);
  }
}

/** What an assignment, or each one in a nest of rising loops, gives values to. */
export function regionsSetBy(statement: Statement, loops: LoopControl[] = []): Region[] {
  if (statement.kind === "assignment") return [regionOf(statement.target, loops, true) ?? []].flat();
  if (statement.kind !== "do" || !statement.control || !isUnitStep(statement.control.step)) return [];
  const around = [...loops, statement.control];
  return statement.body.statements.flatMap((inner) => regionsSetBy(inner, around));
}

/** The array whose elements a step takes. */
export function sourceOf(step: Step): Expr | undefined {
  if (step.kind === "allocate") return step.statement.source && regionOf(step.statement.source)?.array;
  return step.kind === "move" ? step.from : step.kind === "copy" ? step.from.array : undefined;
}
