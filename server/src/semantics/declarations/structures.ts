// What DEC's structures have and derived types do not: unions, and initial values between slashes.
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { convertForAssignment } from "../expressions/conversions.js";
import { checkExpression } from "../expressions/expressions.js";
import type { DerivedTypeSymbol, Expr, Variable } from "../model/index.js";
import { constantInteger } from "../expressions/type-specs.js";

/** A repeat count is written out, so it needs a bound. */
const MOST_REPEATS = 1_000_000;

/** The default value of a component that is declared as in `integer counts(3) /2*0, 1/`. */
export function valueOfData({ type, rank, span }: Variable, data: ast.DataValue[], context: Context): Expr | undefined {
  const runs = data.map(({ repeat, value: node }) => {
    const checked = checkExpression(node, context);
    const isText = checked.kind === "literal" && checked.type.category === "character" && type.category !== "character";
    const value = convertForAssignment(isText ? { ...checked, hollerith: true } : checked, type, context);
    return { value, count: Math.max(0, repeat ? (constantInteger(repeat, context, "A repeat count") ?? 1) : 1) };
  });
  if (rank === 0) return runs[0].value;
  if (runs.reduce((sum, { count }) => sum + count, 0) > MOST_REPEATS) {
    context.refuse(span, `More than ${MOST_REPEATS} initial values of one component`);
    return undefined;
  }
  const items = runs.flatMap(({ value, count }) => Array<Expr>(count).fill(value));
  return { kind: "array", items, typed: false, type, rank: 1, ...span };
}

/** Records how the components of a structure lie, if it has a union. */
export function layOutUnions(symbol: DerivedTypeSymbol, layout: ast.StructureItem<ast.Name>[], context: Context): void {
  if (!layout.some((item) => "maps" in item)) return;
  const resolve = (items: ast.StructureItem<ast.Name>[], inUnion: boolean): ast.StructureItem<Variable>[] =>
    items.map((item) => {
      if ("maps" in item) return { maps: item.maps.map((map) => resolve(map, true)) };
      const component = symbol.components.find(({ span }) => span.start === item.start) as Variable;
      if (inUnion) component.equivalenced = true;
      if (component.pointer || component.allocatable)
        context.refuse(item, "Pointers and allocatables in a structure that has a union");
      return component;
    });
  symbol.unionLayout = resolve(layout, false);
}
