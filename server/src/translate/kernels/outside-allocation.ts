// A kernel has TypeScript allocate, resize and release the arrays from outside, and then reads their descriptors again.
import type { KernelArray } from "../../../../runtime/src/kernels/placement.js";
import type { Expr } from "../../semantics/model/index.js";
import { arrow, list, named, record } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { INTEGER } from "../emit/stand-ins.js";
import { valueOf } from "../expressions/values.js";
import type { Compilation } from "./compilation.js";
import { type Allocation, type ArrayView, type Bounds, upperOf } from "./entities.js";
import { type Argument, callStatements } from "./imports.js";
import { atCalls } from "./profiling.js";
import type { Node } from "../../optimise/wasm/nodes.js";

export function outsideAllocation(
  k: Compilation,
  need: KernelArray,
  array: ArrayView,
  refresh: () => void,
): Allocation {
  const count = (node: Node): Argument => ({ type: INTEGER, value: [node] });
  const change = (args: Argument[], spell: (ctx: Context, values: Expression[]) => Expression): void => {
    need.changing = need.written = true;
    const traced = atCalls(k);
    const write = (ctx: Context, standIns: Expr[]): void => {
      const [descriptor, ...values] = standIns.map((own) => valueOf(ctx, own));
      traced(ctx, () =>
        ctx.statement(ctx.call("changeInKernel", descriptor, arrow([named("array")], spell(ctx, values)))),
      );
    };
    k.builder.opaque(() => callStatements(k, [count(array.descriptor as Node), ...args], write));
    refresh();
  };
  const limitsOf = (bounds: Bounds[]): Argument[] => bounds.flatMap((own) => [count(own.lower), count(upperOf(own))]);
  const pairs = (values: Expression[]): Expression[] =>
    array.dimensions.map((_, d) => list(values.slice(2 * d, 2 * d + 2)));
  const deallocate = (): void => change([], (ctx) => ctx.call("deallocate", named("array")));
  return {
    allocate: (bounds) =>
      change(limitsOf(bounds), (ctx, values) => ctx.call("allocate", named("array"), ...pairs(values))),
    deallocate,
    release: () => k.builder.when(array.allocated as Node, deallocate),
    resize: (limits, keepsLower, fill) =>
      change([...limits.map(count), ...(fill ? [fill] : [])], (ctx, values) =>
        ctx.call(
          "reallocate",
          named("array"),
          ...(keepsLower ? values.slice(0, limits.length) : pairs(values)),
          fill ? record([["fill", values[limits.length]]]) : undefined,
        ),
      ),
  };
}
