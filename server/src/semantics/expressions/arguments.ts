// Actual arguments, and how they go with dummies.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { wholeEntityOf } from "../designators.js";
import type { Argument, Dummy, Expr, ProcedureSymbol, Variable } from "../model/index.js";
import { isBareNull, isUnknown } from "../nodes.js";
import { acceptsType, describeType, INTEGER, isIncompleteType, sameType } from "../types.js";
import { isHollerith } from "./conversions.js";
import { checkExpression } from "./expressions.js";

/** A function reference or a call, with its checked arguments as they were written. */
export interface Site {
  span: Span;
  form: "function" | "subroutine";
  args: Argument[];
  context: Context;
}

/** The object that a binding or a pointer component passes, and the dummy that it goes to. */
export interface Passed {
  object: Expr;
  index: number | undefined;
}

export type Associated = (Argument | undefined)[];

export const operandsAt = ({ args }: Site): Expr[] => args.map(({ value }) => value);
export const asArgument = (value: Expr): Argument => ({
  value,
  keyword: undefined,
  start: value.start,
  end: value.end,
});

function checkActual(node: ast.Argument["value"], context: Context): Expr {
  const { start, end } = node;
  if (node.kind === "label") return { kind: "label", label: node.label, type: INTEGER, rank: 0, start, end };
  if (node.kind === "star") return context.fail(node, "'*' is not a value");
  if (node.kind !== "range") return checkExpression(node, context);
  const parts = [node.lower, node.upper, node.stride].flatMap((part) => (part ? checkExpression(part, context) : []));
  return context.fail(node, "A range is not a value: only an array or a string can have one", parts);
}

export function checkArguments(args: ast.Argument[], context: Context): Argument[] {
  return args.map(({ keyword, value, start, end }) => ({
    value: checkActual(value, context),
    keyword: keyword?.key,
    start,
    end,
  }));
}

/** Puts the arguments in the order of the dummies, or says why they do not fit. */
export function associate({ dummies }: ProcedureSymbol, args: Argument[], passed?: Passed): Associated | string {
  const ordered: Associated = dummies.map(() => undefined);
  if (passed?.index !== undefined) ordered[passed.index] = asArgument(passed.object);
  let position = 0;
  for (const argument of args) {
    const { keyword } = argument;
    if (position === passed?.index) position++;
    const index = keyword ? dummies.findIndex((dummy) => "key" in dummy && dummy.key === keyword) : position++;
    if (index < 0) return `has no argument named '${keyword}'`;
    if (index >= dummies.length) return "gets too many arguments";
    if (ordered[index]) return `gets '${keyword}' twice`;
    ordered[index] = argument;
  }
  const lacking = dummies.find((dummy, index) => !ordered[index] && !("optional" in dummy && dummy.optional));
  return lacking ? `needs an argument for ${"name" in lacking ? `'${lacking.name}'` : "an alternate return"}` : ordered;
}

/** A scalar with no attributes may be called in the body, which makes it a procedure. */
function mayBeProcedure({ rank, intent, scope }: Variable): boolean {
  return rank === 0 && !intent && scope.kind !== "interface";
}

function typeFits(dummy: Variable, value: Expr): boolean {
  if (dummy.type.category === "unknown" || acceptsType(dummy.type, value.type)) return true;
  return value.type.category === "derived" && isIncompleteType(value.type.symbol);
}

function procedureFits(dummy: ProcedureSymbol, actual: ProcedureSymbol): boolean {
  if (dummy.form === "unknown" || actual.form === "unknown") return true;
  if (dummy.form !== actual.form) return false;
  const [a, b] = [dummy.result, actual.result];
  return !a || !b || a.type.category === "unknown" || (sameType(a.type, b.type) && a.rank === b.rank);
}

/** Whether an argument agrees with a dummy in all that tells the specifics of a generic apart. */
export function distinguishes(dummy: Dummy, value: Expr, elementally: boolean): boolean {
  if (isUnknown(value) || isBareNull(value)) return true;
  if (dummy.kind === "alternate-return" || value.kind === "label")
    return dummy.kind === "alternate-return" && value.kind === "label";
  if (dummy.kind === "procedure")
    return value.type.category === "procedure" && procedureFits(dummy, value.type.procedure);
  if (!typeFits(dummy, value) || (!elementally && dummy.rank !== -1 && dummy.rank !== value.rank)) return false;
  const entity = wholeEntityOf(
    (value.kind === "intrinsic" && value.name === "null" && value.args.get("mold")) || value,
  );
  // A pointer with `intent(in)` can be aimed at an allocatable, and so a generic cannot have one specific for each.
  const needsPointer = dummy.pointer && dummy.intent !== "in";
  return !(dummy.allocatable && entity?.pointer) && !(needsPointer && entity?.allocatable);
}

function rankFits(dummy: Variable, value: Expr, elemental: boolean): boolean {
  if (dummy.rank === value.rank || dummy.rank === -1) return true;
  if (dummy.rank === 0) return elemental;
  const { form } = dummy.array ?? {};
  if (form !== "explicit" && form !== "assumed-size") return false;
  // Sequence association.
  return (
    value.rank !== 0 || value.type.category === "character" || dummy.type.category === "assumed" || "base" in value
  );
}

/** What is wrong with an argument of a procedure that has an explicit interface. */
export function mismatch(dummy: Dummy, value: Expr, elemental: boolean): string | undefined {
  if (isUnknown(value) || isBareNull(value) || isHollerith(value)) return undefined;
  if (dummy.kind === "alternate-return") return value.kind === "label" ? undefined : "needs a label here";
  const isProcedure = value.type.category === "procedure";
  if (dummy.kind === "procedure") return isProcedure ? undefined : `needs a procedure for '${dummy.name}'`;
  if (isProcedure && mayBeProcedure(dummy)) return undefined;
  if (!typeFits(dummy, value))
    return `needs ${describeType(dummy.type)} for '${dummy.name}', not ${describeType(value.type)}`;
  if (!rankFits(dummy, value, elemental)) return `needs rank ${dummy.rank} for '${dummy.name}', not ${value.rank}`;
  const lacksAllocatable = dummy.allocatable && value.kind !== "intrinsic" && !wholeEntityOf(value)?.allocatable;
  return lacksAllocatable ? `needs an allocatable for '${dummy.name}'` : undefined;
}
