// A procedure that calls itself becomes a function of the module. Its numbers are passed in and out by value, and
// what lies in memory by its location. Any other argument must be the same in every call.
import { mentionsOf } from "../../analysis/accesses.js";
import type { ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { someExpression, walkStatements } from "../../semantics/walk.js";
import { isPolymorphic } from "../plan/facts.js";
import type { Plan } from "../plan/plan.js";
import { type Compilation, EXIT } from "./compilation.js";
import {
  type ArrayView,
  type Cell,
  type Entity,
  type Held,
  isText,
  localCell,
  unsuited,
  writerOf,
} from "./entities.js";
import { type Mailbox, mailboxFor } from "./mailboxes.js";
import { tagOf } from "./memory/dynamic-types.js";
import { elementsAt, recordAt } from "./memory/records.js";
import { slotAt } from "./memory/slots.js";
import { textCell } from "./text.js";
import {
  apply,
  call,
  constant,
  forEachStep,
  int,
  knownInt,
  type Local,
  type Node,
  nodesOf,
  type Routine,
  someNode,
} from "../../optimise/wasm/nodes.js";

type Actual = Held | null;

/** How one dummy is passed. */
interface Passing {
  parameters: Local[];
  /** What the dummy is inside the function. */
  entity(): Actual;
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
  result?: Mailbox;
}

/** A call counts as so many passes of a loop. */
const WORK_OF_CALL = 8;
const selfCalls = new WeakMap<ProcedureSymbol, { any: boolean; strided: boolean }>();

function selfCallsOf({ conventions }: Plan, procedure: ProcedureSymbol): { any: boolean; strided: boolean } {
  const found = selfCalls.get(procedure) ?? { any: false, strided: false };
  if (selfCalls.has(procedure) || !procedure.inner) return found;
  selfCalls.set(procedure, found);
  walkStatements(procedure.inner.body, (statement) => {
    for (const { procedure: callee, args } of mentionsOf(statement).invocations) {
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
    entity: () => entity,
    argumentsFor: (actual: Actual) => cellOf(actual).get(),
  };
  if (dummy.value || dummy.intent === "in" || !k.ctx.plan.isBoxed(dummy)) return dummy.target ? unsuited() : passing;
  const last = sharedCell(k, dummy.target ? unsuited() : dummy);
  return { ...passing, leave: () => last.set(entity.get()), copyOut: (actual) => cellOf(actual).set(last.get()) };
}

function arrayPassing(k: Compilation, dummy: Variable, first: ArrayView, mayBeStrided: boolean): Passing {
  const { unit } = first;
  if (isPolymorphic(dummy.type)) unsuited();
  const hasShape = dummy.array?.form === "assumed-shape";
  const isDense = (array: ArrayView): boolean => knownInt(array.dimensions[0].stride) === unit;
  const isStrided = hasShape && (mayBeStrided || !isDense(first));
  const local = (): Local => k.builder.local("i32");
  const dimensions = (hasShape ? first.dimensions : []).map((_, d) => ({
    lower: int(1),
    extent: local(),
    stride: d > 0 || isStrided ? local() : int(unit),
  }));
  const storage = writerOf(first) ? elementsAt(k, dummy.type, local()) : { at: first.at, origin: local() };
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
  return { parameters: nodesOf(entity) as Local[], entity: () => entity, argumentsFor };
}

/** One that is passed as some words, from which the function makes the dummy. */
function wordPassing(
  k: Compilation,
  count: number,
  make: (words: Local[]) => Held,
  argumentsFor: Passing["argumentsFor"],
): Passing {
  const parameters = Array.from({ length: count }, () => k.builder.local("i32"));
  return { parameters, entity: () => make(parameters), argumentsFor };
}

function passingOf(k: Compilation, procedure: ProcedureSymbol, dummy: Variable, first: Actual): Passing {
  const { type, intent } = dummy;
  const addressOf = (actual: Actual): Node =>
    (actual?.kind === first?.kind && actual?.kind !== "array" && actual?.locate?.()) || unsuited();
  if (first?.kind === "slot")
    return wordPassing(
      k,
      1,
      ([address]) => slotAt(k, dummy, address),
      (actual) => [addressOf(actual)],
    );
  if (first?.kind === "structure" && first.locate) {
    const tags = (actual: Actual): Node[] => (isPolymorphic(type) ? [tagOf(k, type, actual as Entity)] : []);
    return wordPassing(
      k,
      isPolymorphic(type) ? 2 : 1,
      ([address, tag]) => ({ ...recordAt(k, address), tag }),
      (actual) => [addressOf(actual), ...tags(actual)],
    );
  }
  if (first?.kind === "cell" && isText(type)) {
    const text = (actual: Actual): Node[] =>
      actual?.kind !== "cell" ? unsuited() : intent === "in" ? actual.get() : [addressOf(actual), actual.get()[1]];
    return wordPassing(k, 2, (words) => textCell(k, words), text);
  }
  if (first?.kind === "cell") return scalarPassing(k, dummy);
  if (first?.kind === "array" && !dummy.allocatable && !isText(type))
    return arrayPassing(k, dummy, first, selfCallsOf(k.ctx.plan, procedure).strided);
  const argumentsFor = (actual: Actual): Node[] =>
    actual === first || actual === k.variables.get(dummy) ? [] : unsuited();
  return { parameters: [], entity: () => first, argumentsFor };
}

/** Calls the function, and gives its result. A status that is not normal ends the kernel. */
export function callRecursion(
  k: Compilation,
  { routine, passings, result }: Recursion,
  actuals: readonly Actual[],
): Held | undefined {
  const { builder } = k;
  const args = passings.flatMap((passing, i) => passing.argumentsFor(actuals[i]));
  builder.opaque(() => {
    const status = builder.keep(call(routine, builder.stack, ...args));
    builder.when(status, () => builder.emit({ kind: "return", value: status }));
  });
  passings.forEach((passing, i) => passing.copyOut?.(actuals[i]));
  return result?.collect();
}

/** The function for a procedure that is first called with these arguments. `body` compiles its statements. */
export function defineRecursion(
  k: Compilation,
  procedure: ProcedureSymbol,
  dummies: readonly Variable[],
  actuals: readonly Actual[],
  body: (entities: Actual[]) => Held | undefined,
): Recursion {
  const { builder } = k;
  if (procedure.elemental) unsuited();
  const result = procedure.result && k.lastingly(() => mailboxFor(k, procedure.result as Variable));
  builder.depth++;
  const passings = dummies.map((dummy, i) => passingOf(k, procedure, dummy, actuals[i]));
  const routine: Routine = {
    parameters: [builder.stack, ...passings.flatMap((own) => own.parameters)],
    result: "i32",
    steps: [],
  };
  const recursion = { procedure, routine, passings, result };
  k.recursions.push(recursion);
  routine.steps = builder.collect(() => {
    k.temporarily(() => {
      const value = body(passings.map((passing) => passing.entity()));
      result?.deliver(value as Held);
    });
    for (const passing of passings) passing.leave?.();
    builder.set(k.calls, apply("add", k.calls, apply("add", builder.work, constant("i64", WORK_OF_CALL))));
    builder.emit({ kind: "return", value: int(EXIT.normal) });
  });
  k.recursions.pop();
  if (namesOuterCall(routine, builder.depth--)) unsuited();
  return recursion;
}

/** A variable that two functions name exists once, so it may not belong to one call of another recursive function. */
function namesOuterCall({ steps }: Routine, depth: number): boolean {
  const isOuter = (node: Node): boolean =>
    node.kind === "local" &&
    !node.shared &&
    !node.steady &&
    node.depth !== undefined &&
    node.depth > 0 &&
    node.depth < depth;
  let found = false;
  forEachStep(steps, (step) => void (found ||= nodesOf(step).some((node) => someNode(node, isOuter))));
  return found;
}
