// Which derived types a checked run must watch, so that a pointer into a resized array is seen to dangle.
import { pathOf } from "../../analysis/designators.js";
import { extendsType } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Expr } from "../../semantics/model/index.js";
import { expressionsOf, walkExpression, walkStatements, withProcedures } from "../../semantics/walk.js";
import { literal } from "../../tree/build/expressions.js";
import type { Context } from "../emit/context.js";
import { derived, somePart } from "../plan/facts.js";
import type { Plan } from "../plan/plan.js";
import { keepsHistory } from "../emit/tracing.js";

/** The types of the objects that some pointer assignment selects its target from, other than through a scalar pointer. */
function typesPointedInto(plan: Plan): DerivedTypeSymbol[] {
  const types = new Set<DerivedTypeSymbol>();
  const note = (target: Expr | undefined): void => {
    for (const { type, pointer, rank } of (target && pathOf(target)) ?? [])
      if (type.category === "derived" && (!pointer || rank !== 0)) types.add(type.symbol);
  };
  for (const scope of plan.units.flatMap(withProcedures)) {
    walkStatements(scope.body, (statement) => {
      if (statement.kind === "pointer-assignment") note(statement.target);
      for (const root of expressionsOf(statement)) {
        walkExpression(root, (expr) => {
          if (expr.kind === "intrinsic" && expr.name === "c_loc") [...expr.args.values()].forEach(note);
          if (expr.kind === "structure")
            for (const { component, value } of expr.values) if (component.pointer) note(value);
        });
      }
    });
  }
  return [...types];
}

/** Tells the runtime that a resize of an array of this type must leave pointers into its elements dangling. */
export function writePointedInto(ctx: Context, symbol: DerivedTypeSymbol): void {
  const { plan } = ctx;
  if (!plan.options.checks || plan.options.openEnded || !keepsHistory(plan)) return;
  const isHeld = (part: DerivedTypeSymbol): boolean =>
    somePart(derived(symbol), (own) => extendsType(own, part) || extendsType(part, own));
  if (plan.memo.get(typesPointedInto).some(isHeld))
    ctx.out.add({
      kind: "field",
      name: "isPointedInto",
      modifiers: ["static", "override", "readonly"],
      value: literal(true),
    });
}
