import { wholeEntityOf } from "../../semantics/index.js";
import type { Expr, IntrinsicCall, Statement } from "../../semantics/model/index.js";
import { isUncertain, quote } from "../../analysis/designators.js";
import { deferredShape } from "../modules/element-types.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

function makeAllocatable(context: RuleContext, expr: Expr): Fix | undefined {
  const entity = wholeEntityOf(expr);
  if (!entity || entity.scope.source !== context.scope.source || entity.pointer || entity.common || entity.initializer)
    return undefined;
  const edit = context.edit();
  const shape = entity.rank > 0 ? deferredShape(entity.rank) : undefined;
  return edit
    .redeclare(entity, { add: [edit.code`allocatable`], shape })
    .fix(`Declare '${entity.name}' allocatable`, false);
}

function askAssociated(context: RuleContext, inquiry: IntrinsicCall, pointer: Expr): Fix | undefined {
  const edit = context.edit();
  return edit
    .replace(inquiry, edit.code`associated(${edit.text(pointer)})`)
    .fix("Change allocated to associated", false);
}

function check(context: RuleContext): void {
  const { outline, scope } = context;
  const need = (at: Statement, expr: Expr, user: string, allowsPointer = false, inquiry?: IntrinsicCall): void => {
    const entity = wholeEntityOf(expr);
    if (
      expr.type.category === "unknown" ||
      expr.kind === "unknown" ||
      (expr.kind === "intrinsic" && expr.name === "null")
    )
      return;
    if (
      entity &&
      (entity.allocatable || (allowsPointer && entity.pointer) || isUncertain(entity) || entity.selector?.rank === -1)
    )
      return;
    const what = allowsPointer
      ? "neither allocatable nor a pointer"
      : entity?.pointer
        ? "a pointer, not allocatable"
        : "not allocatable";
    context.report({
      at,
      message: `${quote(scope, expr)} is ${what}, so it cannot be given to ${user}`,
      related:
        entity && !entity.scope.builtIn
          ? [{ message: "declared here", at: entity.scope.source.locate(entity.span) }]
          : [],
      fixes: [inquiry && entity?.pointer ? askAssociated(context, inquiry, expr) : makeAllocatable(context, expr)],
    });
  };
  for (const statement of outline.ofKind("allocate"))
    for (const { object } of statement.allocations) need(statement, object, "allocate", true);
  for (const statement of outline.ofKind("deallocate"))
    for (const object of statement.objects) need(statement, object, "deallocate", true);
  for (const call of outline.ofKind("intrinsic-call")) {
    if (call.name !== "move_alloc") continue;
    for (const [keyword, value] of call.args)
      if (keyword === "from" || keyword === "to") need(call, value, "move_alloc");
  }
  for (const { expr, statement } of outline.expressionsOfKind("intrinsic")) {
    if (expr.name === "allocated")
      for (const value of expr.args.values()) need(statement, value, "allocated", false, expr);
  }
  for (const { expr, statement } of outline.invocations()) {
    expr.procedure.dummies.forEach((dummy, index) => {
      const actual = expr.args[index]?.value;
      if (!actual || !expr.procedure.explicit || dummy.kind !== "variable" || !dummy.allocatable) return;
      need(statement, actual, `the allocatable dummy '${dummy.name}' of '${expr.procedure.name}'`);
    });
  }
}

export const notAllocatable: Rule = {
  name: "not-allocatable",
  level: "error",
  summary:
    "`allocate` or `deallocate` gets something that is neither allocatable nor a pointer, or `allocated`, `move_alloc` or an allocatable dummy gets something that is not allocatable.",
  details: "An array does not stay allocatable when it is passed to a plain dummy, sliced, or named in an `associate`.",
  example: `
subroutine more_rounds(n)
  integer, intent(in) :: n
  integer :: scores(10)
  allocate(scores(n))
end subroutine more_rounds`,
  fix: "Declares it `allocatable` with a deferred shape; for a pointer, changes `allocated` to `associated`. It is offered one at a time.",
  check,
};
