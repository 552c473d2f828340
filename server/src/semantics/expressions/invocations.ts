// References to a specific procedure. A call of a subroutine is an expression of unknown type until it is a statement.
import { isFromSource } from "../context.js";
import { hasUnseenInterface, variable } from "../symbols.js";
import { callIntrinsic } from "./intrinsic-calls.js";
import { valueType } from "../intrinsics/results.js";
import type { Dummy, Expr, FunctionCall, ProcedureSymbol, Type } from "../model/index.js";
import { unknownExpr } from "../nodes.js";
import { UNKNOWN } from "../types.js";
import { asArgument, associate, type Associated, mismatch, operandsAt, type Passed, type Site } from "./arguments.js";
import { withTypeOfPointer } from "./conversions.js";
import { callSupplied } from "./supplied.js";

/** `args` are in the order of the dummies. */
export function invocation(procedure: ProcedureSymbol, args: Associated, { span, form }: Site): FunctionCall {
  const result = form === "function" ? procedure.result : undefined;
  const rank = procedure.elemental
    ? Math.max(0, ...args.map((argument) => argument?.value.rank ?? 0))
    : (result?.rank ?? 0);
  const { dummies } = procedure;
  for (const [index, argument] of args.entries()) {
    const dummy: Dummy | undefined = dummies[index];
    if (argument?.value.kind !== "intrinsic" || !dummy || dummy.kind === "alternate-return") continue;
    const pointer =
      dummy.kind === "variable" ? dummy : { type: { category: "procedure", procedure: dummy } as Type, rank: 0 };
    argument.value = withTypeOfPointer(argument.value, pointer);
  }
  return {
    kind: "call",
    procedure,
    args,
    type: valueType(result?.type ?? UNKNOWN),
    rank,
    start: span.start,
    end: span.end,
  };
}

/** The first use of a name that is only `external` shows what it is. */
function settleForm(procedure: ProcedureSymbol, { form, context, span }: Site): void {
  procedure.form = form;
  if (form === "subroutine") return;
  const scope = isFromSource(procedure.scope) ? procedure.scope : context.scope;
  const type = scope.incomplete ? UNKNOWN : scope.table.implicitType(procedure.key);
  if (!type) context.error(span, `The function '${procedure.name}' has no type, and 'implicit none' applies`);
  procedure.result = { ...variable(procedure, "result", type ?? UNKNOWN), implicit: true };
}

/** Compilers have directives that turn the checks of a dummy off, for MPI's buffers and their like. */
function isUnchecked({ inner }: ProcedureSymbol): boolean {
  return inner !== undefined && /no_arg_check|ignore_tkr/i.test(inner.source.file.text);
}

export function callSpecific(procedure: ProcedureSymbol, site: Site, passed?: Passed): Expr {
  const { context, span, form } = site;
  const operands = (): Expr[] => [...(passed ? [passed.object] : []), ...operandsAt(site)];
  if (procedure.origin === "intrinsic") {
    return callIntrinsic(procedure.key, passed ? { ...site, args: [asArgument(passed.object), ...site.args] } : site);
  }
  const mayBeSupplied = procedure.origin === "external" && !procedure.defined && !procedure.separate;
  const supplied = mayBeSupplied ? callSupplied(procedure.key, site, procedure.result?.type) : undefined;
  if (supplied) return supplied;
  if (hasUnseenInterface(procedure)) return unknownExpr(span, operands());
  if (procedure.form === "unknown") settleForm(procedure, site);
  if (procedure.form !== form)
    return context.fail(span, `'${procedure.name}' is a ${procedure.form}, not a ${form}`, operands());
  if (!procedure.explicit) {
    if (!site.args.some(({ keyword }) => keyword)) return invocation(procedure, site.args, site);
    return context.fail(span, `'${procedure.name}' has no explicit interface, so it takes no keywords`, operands());
  }
  const args = associate(procedure, site.args, passed);
  if (typeof args === "string") return context.fail(span, `'${procedure.name}' ${args}`, operands());
  for (const [index, dummy] of procedure.dummies.entries()) {
    const value = args[index]?.value;
    const fault = value && index !== passed?.index && mismatch(dummy, value, procedure.elemental === true);
    if (fault && !isUnchecked(procedure)) context.error(value, `'${procedure.name}' ${fault}`, value);
  }
  return invocation(procedure, args, site);
}
