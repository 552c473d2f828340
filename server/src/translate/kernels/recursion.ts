// A procedure that calls itself becomes a function of the module. Its scalars are passed in and out by value, and its
// arrays as their locations. Any other argument must be the same in every call.
import type { ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { someExpression, walkStatements } from "../../semantics/walk.js";
import { isObject } from "../plan/facts.js";
import type { Plan } from "../plan/plan.js";
import { effectsOf } from "../plan/writes.js";
import { type Compilation, EXIT } from "./compilation.js";
import {
  type ArrayView,
  type Cell,
  type Entity,
  isText,
  localCell,
  storageAt,
  unsuited,
  valueCell,
  writerOf,
} from "./entities.js";
import { apply, call, constant, int, knownInt, type Local, type Node, type Routine } from "./wasm/nodes.js";

type Actual = Entity | null;

/** How one dummy is passed. */
interface Passing {
  parameters: Local[];
  /** What the dummy is inside the function. */
  entity: Actual;
  argumentsFor(actual: Actual): Node[];
  /** Before the function returns. */
  leave?(): void;
  /** After a call. */
  copyOut?(actual: Actual): void;
}

export interface Recursion {
  procedure: ProcedureSymbol;
  routine: Routine;
  passings: Passing[];
  /** Where a call leaves a function's result. */
  result?: Cell;
}

/** A call counts as so many passes of a loop. */
const WORK_OF_CALL = 8;
const selfCalls = new WeakMap<ProcedureSymbol, { any: boolean; strided: boolean }>();

function selfCallsOf({ conventions }: Plan, procedure: ProcedureSymbol): { any: boolean; strided: boolean } {
  const found = selfCalls.get(procedure) ?? { any: false, strided: false };
  if (selfCalls.has(procedure) || !procedure.inner) return found;
  selfCalls.set(procedure, found);
  walkStatements(procedure.inner.body, (statement) => {
    for (const { procedure: callee, args } of effectsOf(statement).calls) {
      if (conventions.definitionOf(callee) !== procedure) continue;
      found.any = true;
      found.strided ||= args.some(
        (argument) =>
          argument &&
          someExpression(
            argument.value,
            (part) => part.kind === "subscripted" && part.subscripts.some((s) => s.kind === "triplet" && s.stride),
          ),
      );
    }
  });
  return found;
}

export function callsItself(plan: Plan, procedure: ProcedureSymbol): boolean {
  return selfCallsOf(plan, procedure).any;
}

function sharedCell(k: Compilation, { type }: Variable): Cell {
  const cell = localCell(k.builder, type);
  for (const part of cell.get()) (part as Local).shared = true;
  return cell;
}

function scalarPassing(k: Compilation, dummy: Variable): Passing {
  const entity = localCell(k.builder, dummy.type);
  const cellOf = (actual: Actual): Cell => (actual?.kind === "cell" ? actual : unsuited());
  const passing = {
    parameters: entity.get() as Local[],
    entity,
    argumentsFor: (actual: Actual) => cellOf(actual).get(),
  };
  if (dummy.value || dummy.intent === "in" || !k.ctx.plan.isBoxed(dummy)) return dummy.target ? unsuited() : passing;
  const last = sharedCell(k, dummy.target ? unsuited() : dummy);
  return { ...passing, leave: () => last.set(entity.get()), copyOut: (actual) => cellOf(actual).set(last.get()) };
}

function arrayPassing(k: Compilation, dummy: Variable, first: ArrayView, mayBeStrided: boolean): Passing {
  const { unit } = first;
  const hasShape = dummy.array?.form === "assumed-shape";
  const isDense = (array: ArrayView): boolean => knownInt(array.dimensions[0].stride) === unit;
  const isStrided = hasShape && (mayBeStrided || !isDense(first));
  const local = (): Local => k.builder.local("i32");
  const dimensions = (hasShape ? first.dimensions : []).map((_, d) => ({
    lower: int(1),
    extent: local(),
    stride: d > 0 || isStrided ? local() : int(unit),
  }));
  const storage = writerOf(first) ? storageAt(k.builder, dummy.type, local()) : { at: first.at, origin: local() };
  const isColumn = !hasShape || (dimensions.length === 1 && !isStrided);
  const requireContiguous = isColumn ? (): void => undefined : unsuited;
  const entity: ArrayView = { ...storage, kind: "array", unit, dimensions, end: local(), requireContiguous };
  const nodesOf = (array: ArrayView): Node[] => [
    array.origin,
    array.end ?? int(-1),
    ...dimensions.flatMap(({ stride }, d) => {
      const own = array.dimensions[d];
      return stride.kind === "local" ? [own.extent, own.stride] : [own.extent];
    }),
  ];
  const argumentsFor = (actual: Actual): Node[] => {
    if (actual?.kind !== "array" || actual.unit !== unit) return unsuited();
    if (writerOf(first) ? !writerOf(actual) : actual.at !== first.at) unsuited();
    if (!hasShape) actual.requireContiguous();
    else if (!isStrided && !isDense(actual)) unsuited();
    if (dummy.intent !== "in") writerOf(actual)?.();
    return nodesOf(actual);
  };
  return { parameters: nodesOf(entity) as Local[], entity, argumentsFor };
}

function passingOf(k: Compilation, procedure: ProcedureSymbol, dummy: Variable, first: Actual): Passing {
  const isString = isText(dummy.type);
  if (first?.kind === "cell" && !isString) return scalarPassing(k, dummy);
  if (first?.kind === "array" && !dummy.allocatable && !isString)
    return arrayPassing(k, dummy, first, selfCallsOf(k.ctx.plan, procedure).strided);
  const argumentsFor = (actual: Actual): Node[] =>
    actual === first || actual === k.variables.get(dummy) ? [] : unsuited();
  return { parameters: [], entity: first, argumentsFor };
}

/** Calls the function, and gives its result. A status that is not normal ends the kernel. */
export function callRecursion(
  k: Compilation,
  { routine, passings, result }: Recursion,
  actuals: readonly Actual[],
): Entity | undefined {
  const { builder } = k;
  const args = passings.flatMap((passing, i) => passing.argumentsFor(actuals[i]));
  builder.opaque(() => {
    const status = builder.keep(call(routine, builder.stack, ...args));
    builder.when(status, () => builder.emit({ kind: "return", value: status }));
  });
  passings.forEach((passing, i) => passing.copyOut?.(actuals[i]));
  return result && valueCell(result.get().map((part) => builder.keep(part)));
}

/** The function for a procedure that is first called with these arguments. `body` compiles its statements. */
export function defineRecursion(
  k: Compilation,
  procedure: ProcedureSymbol,
  dummies: readonly Variable[],
  actuals: readonly Actual[],
  body: (entities: Actual[]) => Entity | undefined,
): Recursion {
  const { builder } = k;
  if (
    k.recursion ||
    procedure.elemental ||
    (procedure.result &&
      (procedure.result.rank !== 0 || isObject(procedure.result.type) || isText(procedure.result.type)))
  )
    unsuited();
  const passings = dummies.map((dummy, i) => passingOf(k, procedure, dummy, actuals[i]));
  const routine: Routine = {
    parameters: [builder.stack, ...passings.flatMap((own) => own.parameters)],
    result: "i32",
    steps: [],
  };
  const result = procedure.result && sharedCell(k, procedure.result);
  const recursion = (k.recursion = { procedure, routine, passings, result });
  routine.steps = builder.collect(() => {
    const value = body(passings.map(({ entity }) => entity));
    result?.set((value as Cell).get());
    for (const passing of passings) passing.leave?.();
    builder.set(k.calls, apply("add", k.calls, apply("add", builder.work, constant("i64", WORK_OF_CALL))));
    builder.emit({ kind: "return", value: int(EXIT.normal) });
  });
  k.recursion = undefined;
  return recursion;
}
