import type { FunctionCall, Invocation } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { call, literal, method, unary, UNDEFINED } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Context } from "../emit/context.js";
import { Parameter } from "../plan/conventions.js";
import { isPolymorphic } from "../plan/facts.js";
import { methodName } from "../plan/names.js";
import { takesResultLength } from "./signatures.js";
import { passArgument } from "./arguments.js";
import { procedureName, procedureValue } from "./procedures.js";
import { declaredLength } from "./types.js";
import { valueOf } from "./values.js";

/** A call, and the statements that must follow it. */
export function invocationOf(
  ctx: Context,
  { procedure, args, binding, pointer }: Invocation,
): { code: Expression; afterwards: Expression[] } {
  const { conventions } = ctx.plan;
  const definition = binding || pointer ? undefined : conventions.definitionOf(procedure);
  const parameters = conventions.parametersOf(procedure);
  // A stub may take fewer arguments than it is given. The others are evaluated, since a function may have effects.
  const taken = definition?.dummies.length ?? args.length;
  for (const extra of args.slice(taken))
    if (extra && someExpression(extra.value, ({ kind }) => kind === "call"))
      ctx.statement(unary("void", valueOf(ctx, extra.value)));
  const passIndex = binding?.binding.passIndex;
  const passed = passIndex === undefined ? undefined : procedure.dummies[passIndex];
  // A method needs a plain scalar object; anything else is resolved here and called by its own name.
  const object =
    binding && binding.object.rank === 0 && (passed?.kind !== "variable" || isPolymorphic(passed.type))
      ? binding.object
      : undefined;
  const receiver = object && valueOf(ctx, passIndex === undefined ? object : (args[passIndex]?.value ?? object));
  const afterwards: Expression[] = [];
  const codes = args.slice(0, taken).flatMap((argument, index): Expression | [] => {
    if (argument?.value.kind === "label" || (receiver && index === passIndex)) return [];
    if (!argument) return UNDEFINED;
    const parameter = parameters[index] ?? new Parameter();
    return passArgument(
      ctx,
      argument.value,
      (definition ?? procedure).dummies[index] ?? parameter.dummy,
      parameter,
      afterwards,
    );
  });
  if (takesResultLength(conventions.signatureOf(procedure)))
    codes.unshift((procedure.result && declaredLength(ctx, procedure.result.type)) ?? literal(0));
  if (binding && receiver) return { code: method(receiver, methodName(binding.binding), ...codes), afterwards };
  const callee = pointer ? procedureValue(ctx, pointer) : procedureName(ctx, procedure);
  return { code: call(callee, ...codes), afterwards };
}

/** A function's result as it returns it: a pointer is not followed. */
export function functionValue(ctx: Context, expr: FunctionCall): Expression {
  const { code, afterwards } = invocationOf(ctx, expr);
  if (afterwards.length === 0) return code;
  const result = ctx.temporary("result", code);
  for (const statement of afterwards) ctx.statement(statement);
  return result;
}
