// Output and random numbers inside a kernel. The values are the kernel's, and TypeScript does the rest.
import { constantOf } from "../../semantics/index.js";
import type { Expr, InputOutput, ListItem, Statement } from "../../semantics/model/index.js";
import { hasEffects } from "../expressions/operators.js";
import { kindOf } from "../expressions/types.js";
import { writeInputOutput } from "../io/statement.js";
import { isObject, routineOf } from "../plan/facts.js";
import { effectsOf } from "../plan/writes.js";
import { scalarOf } from "./arithmetic.js";
import { forEachPosition } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { entityOf, operandOf } from "./designators.js";
import { type Cell, type Entity, locationOf, representationOf, sizeOf, unsuited } from "./entities.js";
import { type Argument, callOut, callStatements } from "./imports.js";
import { int, knownInt } from "./wasm/nodes.js";

const MOST_ELEMENTS = 16;

function elementsOf(k: Compilation, item: Expr): Cell[] {
  const array = operandOf(k, item);
  const size = knownInt(sizeOf(array.dimensions)) ?? Infinity;
  if (size > MOST_ELEMENTS || item.rank > 1) unsuited();
  return Array.from({ length: size }, (_, i) => array.at(locationOf(array, [int(i)])) as Cell);
}

/** Only output under a condition, such as a report or a complaint: a loop that always prints gains nothing. */
export function compileOutput(k: Compilation, statement: InputOutput): void {
  const { operation, unit, format, namelist, specifiers, branches, items } = statement;
  const isConditional = k.activations.some(({ targets }) => targets.some(({ construct }) => construct?.kind === "if"));
  const isPlain = operation === "write" && !namelist && Object.values(branches).every((label) => label === undefined);
  if (!isConditional || !isPlain || effectsOf(statement).writes.length > 0) unsuited();
  if ([...specifiers.keys()].some((keyword) => keyword !== "advance")) unsuited();
  if (typeof format === "number" && !routineOf(k.activation.scope).formats.has(format)) unsuited();
  if (typeof format === "object" && (format.rank !== 0 || format.type.category !== "character")) unsuited();
  const args: Argument[] = [];
  type Parts = (standIns: Expr[]) => Expr[];
  const passed = (expr: ListItem): Parts => {
    if (expr.kind === "implied-do" || isObject(expr.type) || hasEffects(k.ctx, expr)) return unsuited();
    const text = constantOf(expr);
    if (typeof text === "string") return () => [{ ...expr, kind: "literal", value: text }];
    const values = expr.rank === 0 ? [scalarOf(k, expr)] : elementsOf(k, expr).map((cell) => cell.get());
    const first = args.length;
    args.push(...values.map((value) => ({ type: expr.type, value: value.map((part) => k.builder.keep(part)) })));
    return (standIns) => standIns.slice(first, first + values.length);
  };
  const own = {
    unit: unit && passed(unit),
    format: typeof format === "object" ? passed(format) : undefined,
    specifiers: [...specifiers].map(([keyword, value]) => [keyword, passed(value)] as const),
    items: items.map(passed),
  };
  callStatements(k, args, (ctx, standIns) => {
    writeInputOutput(ctx, {
      ...statement,
      unit: own.unit?.(standIns)[0],
      format: own.format?.(standIns)[0] ?? format,
      specifiers: new Map(own.specifiers.map(([keyword, parts]) => [keyword, parts(standIns)[0]])),
      items: own.items.flatMap((parts) => parts(standIns)),
    });
  });
}

export function compileRandomNumber(k: Compilation, { name, args }: Statement & { kind: "intrinsic-call" }): void {
  const harvest = name === "random_number" ? (args.get("harvest") ?? unsuited()) : unsuited();
  const { type } = harvest;
  const fill = (cell: Entity): void =>
    (cell as Cell).set([
      callOut(k, [], representationOf(type).type, (ctx) => `() => ${ctx.call("randomNumber", String(kindOf(type)))}`),
    ]);
  if (harvest.rank === 0) return fill(entityOf(k, harvest));
  const array = operandOf(k, harvest);
  forEachPosition(k, array.dimensions, (position) => fill(array.at(locationOf(array, position))));
}
