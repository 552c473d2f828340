// Compiles loops. One whose counter moves by a constant towards a fixed limit is counted; any other is compiled as it stands.
import type { Binding } from "../../tree/bindings.js";
import type { Expression, StatementOf } from "../../tree/nodes.js";
import { isLoop, someNode, withoutTypes } from "../../tree/walk.js";
import { assignedIn, varies } from "../wasm/addresses.js";
import type { Label, Node } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import { not, truthOf, wholeOf } from "./conversions.js";
import { evaluate, placeOf } from "./expressions.js";
import { countedSteps } from "./hoisting.js";
import { withOwnStack } from "./local-arrays.js";
import {
  arithmetic,
  compared,
  extreme,
  fitsInt32,
  fromInt32,
  fromInteger,
  INT32,
  isExact,
  knownNumber,
  numberOf,
} from "./numbers.js";
import { compileStatements, withTarget } from "./statements.js";
import { asNumber, unsuited, type Integer, type NumberValue, type Value } from "./values.js";
import { constantPlace, kept } from "./variables.js";

type Loop = StatementOf<"for" | "for-of" | "while" | "do-while">;

interface Counting {
  name: Expression;
  binding: Binding;
  limit: Expression;
  /** What is added to the limit to give the last value: -1 for `<`. */
  slack: number;
  step: number;
}

const MOST_UNROLLED = 4;
const MOST_UNROLLED_NODES = 120;

function stepOf(node: Expression): { target: Expression; step: number } | undefined {
  if (node.kind === "update") return { target: node.target, step: node.operator === "++" ? 1 : -1 };
  if (node.kind !== "assign" || node.value.kind !== "number" || (node.operator !== "+" && node.operator !== "-"))
    return undefined;
  const { value } = node.value;
  return Number.isInteger(value) && value > 0 && value < 2 ** 20
    ? { target: node.target, step: node.operator === "+" ? value : -value }
    : undefined;
}

function countingOf(k: Compilation, { test, step: advance }: StatementOf<"for">): Counting | undefined {
  const { bindings } = k.frame.unit;
  const moved = advance && stepOf(advance);
  const binding = moved && bindings.of(moved.target);
  if (!moved || !binding || test?.kind !== "binary" || bindings.of(withoutTypes(test.left)) !== binding)
    return undefined;
  const slacks: Partial<Record<string, number>> = moved.step > 0 ? { "<=": 0, "<": -1 } : { ">=": 0, ">": 1 };
  const slack = slacks[test.operator];
  const isPlainLimit = !someNode(test.right, (node) => bindings.of(node) === binding);
  return slack === undefined || !isPlainLimit
    ? undefined
    : { name: moved.target, binding, limit: test.right, slack, step: moved.step };
}

function compilePass(k: Compilation, { body }: Loop, labels: string[], end: Label): void {
  k.builder.block((next) =>
    withTarget(k, { labels, takesPlainBreak: true, end, next }, () => compileStatements(k, body)),
  );
}

function compilePlainLoop(k: Compilation, node: Loop, labels: string[], end: Label): void {
  const { builder } = k;
  if (node.kind === "for-of") return unsuited("it has a 'for ... of' loop");
  // Nothing tells how long such a loop runs, and the outermost one may be the whole program.
  if (k.depth === 0 && node.kind !== "for") k.mostPasses = INT32.most;
  const stack = builder.keep(builder.stack);
  const leaveUnless = (test?: Expression): void => {
    k.at(node);
    if (test) builder.branch(end, not(truthOf(evaluate(k, test))));
  };
  builder.loop((start) =>
    withOwnStack(k, stack, () =>
      k.nested(() => {
        if (node.kind !== "do-while") leaveUnless(node.test);
        compilePass(k, node, labels, end);
        leaveUnless(node.kind === "do-while" ? node.test : undefined);
        if (node.kind === "for" && node.step) evaluate(k, node.step);
        builder.branch(start);
      }),
    ),
  );
}

function isSmall({ body }: Loop): boolean {
  let size = 0;
  return !body.some((statement) => someNode(statement, (node) => isLoop(node) || ++size > MOST_UNROLLED_NODES));
}

/** The last value of the counter, within 32 bits. A loop that would go further stops with an error when it gets there. */
function clamped(last: NumberValue): Integer {
  return extreme("max", extreme("min", last, numberOf(INT32.most)), numberOf(INT32.least)).integer as Integer;
}

/** The first and the last value of a counter, and the nodes that the limit is computed from. */
interface Range {
  first: NumberValue;
  last: NumberValue;
  limit: Node[];
}

/** Runs the first part of a `for`. Gives the counter's value, and whether it is a variable of the loop alone. */
function compileStart(
  k: Compilation,
  { start }: StatementOf<"for">,
  { binding, name }: Counting,
): { value: Value; isOwn: boolean } {
  const { bindings } = k.frame.unit;
  let own: Value | undefined;
  if (start?.kind !== "declaration") compileStatements(k, start ? [start] : []);
  else {
    for (const declarator of start.declarators) {
      const { target, value } = declarator;
      if (value && bindings.declaredBy(target) === binding)
        k.frame.variables.set(binding, constantPlace((own = kept(k, evaluate(k, value)))));
      else compileStatements(k, [{ ...start, declarators: [declarator] }]);
    }
  }
  return { value: own ?? evaluate(k, name), isOwn: own !== undefined };
}

/** Undefined where the bounds may not be integers, or the limit takes more than arithmetic to compute. */
function rangeOf(k: Compilation, start: Value, { limit: expression, slack }: Counting): Range | undefined {
  const { builder } = k;
  let limit = numberOf(0);
  const steps = builder.collect(() => (limit = asNumber(k.nested(() => evaluate(k, expression)))));
  const [from, to] = [asNumber(start), limit].map((value) => wholeOf(k, value));
  const values = steps.flatMap((step) => (step.kind === "set" && step.local.kept ? step.value : []));
  if (!from || !to || from.mayBeNegativeZero || !isExact(from) || !isExact(to) || values.length < steps.length)
    return undefined;
  for (const step of steps) builder.steps.push(step);
  const last = arithmetic("+", fromInteger({ ...to, mayBeNegativeZero: false }), numberOf(slack));
  return { first: kept(k, fromInteger(from)), last: kept(k, last), limit: [to.low, ...values] };
}

/** Emits the passes, and gives the counter's value after the last. Gives up on counting where the limit can change. */
function compilePasses(
  k: Compilation,
  id: string,
  { first, last, limit }: Range,
  step: number,
  pass: (counter: NumberValue) => void,
): NumberValue {
  const { builder } = k;
  const [start, stop] = [clamped(first), clamped(last)];
  const counter = builder.local("i32");
  const stopUnlessWithin = ({ integer }: NumberValue, bound: Integer): void => {
    if (integer && !fitsInt32(integer))
      k.stopIf(
        compared("!==", fromInteger(integer), fromInteger(bound)).test,
        "a loop counts beyond the 32-bit integers",
      );
  };
  builder.set(counter, start.low);
  builder.when(compared(step > 0 ? "<=" : ">=", first, last).test, () => {
    stopUnlessWithin(first, start);
    const range = step > 0 ? { least: start.least, most: stop.most } : { least: stop.least, most: start.most };
    const steps = builder.collect(() => pass(fromInt32(counter, range)));
    const assigned = assignedIn(steps);
    if (limit.some((node) => varies(node, assigned))) k.decisions.giveUp(id);
    countedSteps(k, { counter, last: builder.keep(stop.low), step }, steps);
    stopUnlessWithin(last, stop);
  });
  return fromInt32(counter);
}

function compileCountedLoop(
  k: Compilation,
  node: StatementOf<"for">,
  counting: Counting,
  labels: string[],
  end: Label,
): void {
  const { builder, frame, decisions } = k;
  const { binding, step } = counting;
  const id = k.idOf(node);
  const { value, isOwn } = compileStart(k, node, counting);
  const range = rangeOf(k, value, counting);
  if (!range) return decisions.giveUp(id);
  const [variable, declared] = [placeOf(k, counting.name), frame.variables.get(binding)];
  const stack = builder.keep(builder.stack);
  const pass = (counter: NumberValue): void => {
    if (!isOwn) variable.set(counter);
    const assignments = variable.assignments?.() ?? 0;
    frame.variables.set(binding, { get: () => counter, set: () => decisions.giveUp(id) });
    withOwnStack(k, stack, () => compilePass(k, node, labels, end));
    if (declared) frame.variables.set(binding, declared);
    else frame.variables.delete(binding);
    // A procedure that the body calls can assign a counter that is declared outside the loop.
    if ((variable.assignments?.() ?? 0) !== assignments) decisions.giveUp(id);
  };
  const passes = Math.floor(((knownNumber(range.last) ?? NaN) - (knownNumber(range.first) ?? NaN)) / step) + 1;
  const valueAfter = (count: number): NumberValue => arithmetic("+", range.first, numberOf(Math.max(0, count) * step));
  if (passes > k.mostPasses) k.mostPasses = passes;
  const isUnrolled = passes <= MOST_UNROLLED && isSmall(node);
  for (let index = 0; isUnrolled && index < passes; index++) pass(valueAfter(index));
  const final = isUnrolled ? valueAfter(passes) : compilePasses(k, id, range, step, pass);
  if (!isOwn) variable.set(final);
}

export function compileLoop(k: Compilation, node: Loop, labels: string[]): void {
  k.builder.block((end) => {
    const counting = node.kind === "for" && k.decisions.tries(k.idOf(node)) ? countingOf(k, node) : undefined;
    if (node.kind === "for" && counting) return compileCountedLoop(k, node, counting, labels, end);
    if (node.kind === "for" && node.start) compileStatements(k, [node.start]);
    compilePlainLoop(k, node, labels, end);
  });
}
