// The items of an output list.
import { isObject, isVariable } from "../../analysis/kinds.js";
import type { Expr, InputOutput, ListItem } from "../../semantics/model/index.js";
import { call } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { unrounded } from "../expressions/conversions.js";
import { hasEffects } from "../expressions/operators.js";
import { elementType, kindOf } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { writeCountedLoop } from "../control/counted-loops.js";
import { definedProcedureOf } from "../plan/defined-io.js";
import { withSections } from "./implied-do.js";
import { componentsOf, definedTransfer, forEachObject } from "./objects.js";

/** The kinds that a JavaScript value tells by itself. */
const IMPLIED_KINDS: Record<string, number[]> = { integer: [4, 8], complex: [4, 8], logical: [4], character: [1] };

function intrinsicItem(ctx: Context, item: Expr): Expression {
  const { type, rank } = item;
  if (type.category === "boz") return ctx.refuse("a BOZ constant in an output list");
  const code = valueOf(ctx, item);
  const kind = kindOf(type);
  if (rank !== 0 || IMPLIED_KINDS[type.category]?.includes(kind)) return code;
  if (type.category === "real" && kind <= 8) return ctx.call(`real${8 * kind}`, unrounded(ctx, code, type));
  return ctx.call("typed", elementType(ctx, type, 0), code);
}

export class OutputList {
  constructor(
    private readonly ctx: Context,
    private readonly statement: InputOutput,
  ) {}

  /** The arguments for some items. From the first loop on they are in a callback, since a loop changes its variable. */
  arguments(written: readonly ListItem[]): Expression[] {
    const { ctx } = this;
    const items = withSections(ctx, written);
    const loop = items.findIndex((item, index) => this.needsLoop(item) || this.mustWait(item, items.slice(0, index)));
    const plain = (loop < 0 ? items : items.slice(0, loop)).flatMap((item) => this.values(item as Expr));
    if (loop < 0) return plain;
    const put = ctx.fresh("put");
    return [...plain, ctx.arrow([put], () => this.writePuts(put, items.slice(loop)))];
  }

  private needsLoop(item: ListItem): boolean {
    return item.kind === "implied-do" || (item.rank !== 0 && isObject(item.type));
  }

  /** An array is passed as it is, so it must be written before a later function can change it. */
  private mustWait(item: ListItem, earlier: readonly ListItem[]): boolean {
    const isArray = (other: ListItem): boolean => other.kind !== "implied-do" && other.rank !== 0 && isVariable(other);
    return item.kind !== "implied-do" && earlier.some(isArray) && hasEffects(this.ctx, item);
  }

  private values(item: Expr): Expression[] {
    const { ctx, statement } = this;
    if (!isObject(item.type)) return [intrinsicItem(ctx, item)];
    const defined = definedProcedureOf(statement, item.type);
    if (defined) return [ctx.call("definedOutput", definedTransfer(ctx, statement, defined, item))];
    return this.arguments(componentsOf(ctx, item));
  }

  private writePuts(put: Expression, items: readonly ListItem[]): void {
    const { ctx } = this;
    let pending: Expression[] = [];
    const flush = (): void => {
      if (pending.length > 0) ctx.statement(call(put, ...pending));
      pending = [];
    };
    for (const [index, item] of items.entries()) {
      if (this.needsLoop(item) || this.mustWait(item, items.slice(0, index))) flush();
      if (item.kind === "implied-do")
        writeCountedLoop(ctx, item, {}, () => this.writePuts(put, withSections(ctx, item.items)));
      else if (this.needsLoop(item)) forEachObject(ctx, item, (element) => this.writePuts(put, [element]));
      else pending.push(...this.values(item));
    }
    flush();
  }
}
