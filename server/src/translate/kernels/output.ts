// Output inside a kernel. The values are the kernel's, and TypeScript does the rest.
import { mentionsOf } from "../../analysis/accesses.js";
import { isObject } from "../../analysis/kinds.js";
import { constantOf, sameType } from "../../semantics/index.js";
import type { Expr, InputOutput, ListItem, Type } from "../../semantics/model/index.js";
import { walkStatements } from "../../semantics/walk.js";
import { arrow, assignTo, list, member, method, named } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { listType } from "../../tree/build/types.js";
import type { Expression, Name } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { standIn } from "../emit/stand-ins.js";
import { arrayFromList, scalarType } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { writeInputOutput } from "../io/statement.js";
import { constantLength, routineOf } from "../plan/facts.js";
import { scalarOf } from "./arithmetic.js";
import { elementwise, forEachPosition } from "./array-expressions.js";
import type { Compilation } from "./compilation.js";
import { isText, unsuited } from "./entities.js";
import { type Argument, callOut, callStatements } from "./imports.js";
import { compileCountedLoop } from "./loops.js";
import { copiedText } from "./text.js";

type Leaf = Exclude<ListItem, { kind: "implied-do" }>;

const leavesOf = (item: ListItem): Leaf[] => (item.kind === "implied-do" ? item.items.flatMap(leavesOf) : [item]);

/** Hands the elements of an array or an implied do to a list in TypeScript, and gives what takes them from there. */
function collected(k: Compilation, item: ListItem): (ctx: Context) => Expr {
  const [{ type }, ...others] = leavesOf(item);
  const lengthOf = (own: Type): number | undefined => (isText(own) ? (constantLength(own) ?? unsuited()) : undefined);
  const length = lengthOf(type);
  if (isObject(type) || others.some((own) => !sameType(own.type, type) || lengthOf(own.type) !== length)) unsuited();
  let name: Name | undefined;
  const listIn = (ctx: Context): Expression => {
    if (name) return name;
    name = named(ctx.file.names.reserve("items"));
    ctx.statement(declaration("const", name, list([]), listType(scalarType(ctx, type))));
    return name;
  };
  const push = (expr: Expr): void =>
    void callOut(k, [{ type, value: scalarOf(k, expr) }], "i32", (ctx, parameters, [value]) => {
      return arrow(parameters, method(listIn(ctx), "push", valueOf(ctx, value)));
    });
  const visit = (own: ListItem): void => {
    if (own.kind === "implied-do") return compileCountedLoop(k, own, () => own.items.forEach(visit));
    k.temporarily(() => {
      const parts = elementwise(k, [own]);
      forEachPosition(k, parts.bounds, (position) => parts.at(position, () => push(own)));
      parts.finish();
    });
  };
  // An array with no elements has no code that declares the list.
  callOut(k, [], "i32", (ctx) => arrow([], assignTo(member(listIn(ctx), "length"), 0)));
  visit(item);
  return (ctx) => standIn(arrayFromList(ctx, type, listIn(ctx), length), type, 1);
}

/** A loop that always prints gains nothing, so that of a kernel must print under a condition, or beside other loops. */
function isOccasional({ root, activations }: Compilation): boolean {
  if (root.kind !== "do") return true;
  let hasWork = false;
  walkStatements(
    root.body,
    (inner) => void (hasWork ||= inner.kind === "do" || mentionsOf(inner).invocations.length > 0),
  );
  const constructs = activations.flatMap(({ targets }) => targets.flatMap(({ construct }) => construct ?? []));
  return (
    constructs.some(({ kind }) => kind === "if") || (hasWork && constructs.length === 1 && activations.length === 1)
  );
}

export function compileOutput(k: Compilation, statement: InputOutput): void {
  const { operation, unit, format, namelist, specifiers, branches, items } = statement;
  const isPlain = operation === "write" && !namelist && Object.values(branches).every((label) => label === undefined);
  if (!isOccasional(k) || !isPlain || unit?.type.category === "character") unsuited();
  if ([...specifiers.keys()].some((keyword) => keyword !== "advance")) unsuited();
  if (typeof format === "number" && !routineOf(k.activation.scope).formats.has(format)) unsuited();
  if (typeof format === "object" && (format.rank !== 0 || format.type.category !== "character")) unsuited();
  const args: Argument[] = [];
  const hasCalls = mentionsOf(statement).invocations.length > 0;
  const outputs = k.outputs++;
  type Passed = (ctx: Context, standIns: Expr[]) => Expr;
  const passed = (expr: ListItem): Passed => {
    if (expr.kind === "implied-do" || expr.rank !== 0) return collected(k, expr);
    const text = isObject(expr.type) ? unsuited() : constantOf(expr);
    if (typeof text === "string") return () => ({ ...expr, kind: "literal", value: text });
    const value = hasCalls && isText(expr.type) ? copiedText(k, scalarOf(k, expr)).get() : scalarOf(k, expr);
    const index = args.push({ type: expr.type, value: value.map((part) => k.builder.keep(part)) }) - 1;
    return (_, standIns) => standIns[index];
  };
  const own = {
    unit: unit && passed(unit),
    format: typeof format === "object" ? passed(format) : undefined,
    specifiers: [...specifiers].map(([keyword, value]) => [keyword, passed(value)] as const),
    items: items.map(passed),
  };
  // What a function among the items prints would come too early.
  if (k.outputs > outputs + 1) unsuited();
  callStatements(k, args, (ctx, standIns) => {
    writeInputOutput(ctx, {
      ...statement,
      unit: own.unit?.(ctx, standIns),
      format: own.format?.(ctx, standIns) ?? format,
      specifiers: new Map(own.specifiers.map(([keyword, value]) => [keyword, value(ctx, standIns)])),
      items: own.items.map((item) => item(ctx, standIns)),
    });
  });
}
