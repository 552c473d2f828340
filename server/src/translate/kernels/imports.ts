// What a kernel leaves to TypeScript functions, which get its values as their arguments.
import type { Expr, IntrinsicInvocation, Type } from "../../semantics/model/index.js";
import { arrow, assignTo, binary, construct, member, named, parameter } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { namedType } from "../../tree/build/types.js";
import type { Expression, Name, Parameter as TreeParameter } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { byRule } from "../expressions/intrinsics.js";
import { standIn } from "../emit/stand-ins.js";
import { complexClass, kindOf, scalarType } from "../expressions/types.js";
import { convert, scalarOf, toDouble } from "./arithmetic.js";
import type { Compilation } from "./compilation.js";
import { representationOf, type Scalar } from "./entities.js";
import { complexExp, isComputedInKernels, ordinaryCase } from "./mathematics.js";
import type { Node, ValueType } from "../../optimise/wasm/nodes.js";

const DOUBLE: Type = { category: "real", kind: 8 };

export interface Argument {
  type: Type;
  value: Scalar;
}

/** `spell` gives the arrow function, from its parameter list and from what stands for each argument. */
export function callOut(
  k: Compilation,
  args: readonly Argument[],
  result: ValueType,
  spell: (ctx: Context, parameters: TreeParameter[], standIns: Expr[]) => Expression,
): Node {
  const written = (ctx: Context): Expression => {
    const parameters: TreeParameter[] = [];
    const standIns = args.map(({ type, value }, n) => {
      const names = value.map((_, i) => named(`_${n}${"ab"[i]}`));
      parameters.push(
        ...names.map((each) =>
          parameter(each, type.category === "integer" ? scalarType(ctx, type) : namedType("number")),
        ),
      );
      if (type.category === "complex") return standIn(construct(ctx.runtime(complexClass(type)), ...names), type);
      if (type.category === "character") return standIn(ctx.call("kernelText", ...names), type);
      return standIn(type.category === "logical" ? binary(names[0], "!==", 0) : names[0], type);
    });
    return spell(ctx, parameters, standIns);
  };
  const nodes = args.flatMap(({ value }) => value);
  const callee = k.imports.push({ parameters: nodes.map(({ type }) => type), result, spell: written }) - 1;
  return k.builder.keep({ kind: "call", type: result, callee, args: nodes });
}

/** Has TypeScript run some statements. They get a line of their own, so that an error shows the Fortran line. */
export function callStatements(
  k: Compilation,
  args: readonly Argument[],
  write: (ctx: Context, standIns: Expr[]) => void,
): void {
  const { location, activation } = k;
  callOut(k, args, "i32", (ctx, parameters, standIns) => {
    const name = named(ctx.file.names.reserve("action"));
    const code = ctx.arrow(parameters, () => ctx.within({ scope: activation.scope }, () => write(ctx, standIns)));
    ctx.out.origin = location;
    ctx.statement(declaration("const", name, code));
    ctx.out.origin = undefined;
    return name;
  });
}

/** The function of doubles that a call amounts to. */
function realFunctionOf(name: string, args: readonly Argument[], type: Type): string | undefined {
  if (type.category !== "real" || args.some((own) => own.type.category === "integer")) return undefined;
  if (name === "abs") return kindOf(type) === 4 ? "singleHypot" : "hypot";
  if (name === "log" && kindOf(type) === 4) return "singleLog";
  const own = name === "modulo" ? "mod" : name;
  return isComputedInKernels(own) ? own : undefined;
}

/** One call computes the value and gives its real part, and a second fetches the other part. */
function complexByRuntime(
  k: Compilation,
  args: readonly Argument[],
  type: Type,
  codeOf: (ctx: Context, standIns: Expr[]) => Expression,
): Scalar {
  const result = representationOf(type).type;
  let name: Name;
  const re = callOut(k, args, result, (ctx, parameters, standIns) => {
    name = named(ctx.file.names.reserve("computed"));
    ctx.statement(declaration("let", name, undefined, ctx.runtimeType(complexClass(type))));
    return arrow(parameters, member(assignTo(name, codeOf(ctx, standIns)), "re"));
  });
  return [re, callOut(k, [], result, () => arrow([], member(name, "im")))];
}

/** An intrinsic as its rule's TypeScript computes it. */
export function imported(k: Compilation, { name, args }: IntrinsicInvocation, type: Type, values?: Scalar[]): Scalar {
  const order = ["x", "y", "a", "p"];
  const given = [...args].filter(([keyword]) => keyword !== "kind");
  given.sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
  const actuals = given.map(([, expr], n) => ({
    type: expr.type,
    value: values?.[n] ?? scalarOf(k, expr).map((part) => k.builder.share(part)),
  }));
  const codeOf = (ctx: Context, standIns: Expr[]): Expression => {
    const own = new Map([...args, ...given.map(([keyword], n) => [keyword, standIns[n]] as const)]);
    return ctx.expression(() => byRule(ctx, { name, args: own }, type, 0));
  };
  // A rule that refuses must do so now.
  codeOf(
    k.ctx,
    actuals.map((own) => standIn(named("value"), own.type)),
  );
  const result = representationOf(type).type;
  const byRuntime = (): Node =>
    callOut(k, actuals, result, (ctx, parameters, standIns) => arrow(parameters, codeOf(ctx, standIns)));
  if (type.category === "complex") {
    const parts = (): Scalar => complexByRuntime(k, actuals, type, codeOf);
    return name === "exp" && kindOf(type) === 8 ? complexExp(k, actuals[0].value, parts) : parts();
  }
  const real = realFunctionOf(name, actuals, type);
  if (!real) return [byRuntime()];
  const { holds, value } = ordinaryCase(
    k,
    real,
    actuals.flatMap((own) => own.value.map(toDouble)),
  );
  return [k.builder.either(holds, convert(k, [value], DOUBLE, type)[0], byRuntime)];
}
