import type { Variable } from "../../semantics/model/index.js";
import { someExpression, withProcedures } from "../../semantics/walk.js";
import { allAccessesTo, dummyOf, type PlacedAccess } from "../../analysis/accesses.js";
import { declarationOf, timesSpecified } from "../../analysis/declarations.js";
import { contains, isModuleVariable, pathOf, unitOf, variablesOf } from "../../analysis/designators.js";
import { outlineOf } from "../../analysis/outline.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** The storage may come from elsewhere, or get another name. */
function shares(access: PlacedAccess): boolean {
  const { statement, expr, path, inquiry, mode } = access;
  if (statement.kind === "pointer-assignment") {
    return expr === statement.pointer
      ? path.length === 1
      : expr === statement.target && !path.slice(1).some(({ pointer }) => pointer);
  }
  const dummy = dummyOf(access);
  if (path.slice(1).some(({ pointer }) => pointer)) return false;
  if (
    mode === "unknown" ||
    dummy?.pointer ||
    dummy?.target ||
    (inquiry?.name === "associated" && inquiry.args.size > 1)
  )
    return true;
  return mode === "reshape" && path.length === 1 && !["allocate", "deallocate", "nullify"].includes(statement.kind);
}

/** It goes into a pointer component of a constructor, or its address is taken. */
function escapes(variable: Variable): boolean {
  return withProcedures(unitOf(variable.scope)).some((scope) => {
    const outline = outlineOf(scope);
    const values = [
      ...outline
        .expressionsOfKind("structure")
        .flatMap(({ expr }) => expr.values.filter(({ component }) => component.pointer).map(({ value }) => value)),
      ...outline
        .expressionsOfKind("intrinsic")
        .filter(({ expr }) => /^(c_)?loc$/.test(expr.name))
        .map(({ expr }) => expr),
    ];
    return values.some((value) => someExpression(value, (part) => pathOf(part)?.[0] === variable));
  });
}

function makeAllocatable(context: RuleContext, variable: Variable, accesses: PlacedAccess[]): Fix | undefined {
  const edit = context.edit();
  const attributes = variable.declaration?.attributes.map(({ keyword }) => keyword) ?? [];
  if (
    !attributes.includes("pointer") ||
    (timesSpecified(variable.scope, variable.key) > 1 && !isModuleVariable(variable))
  )
    return undefined;
  // `=> null()` implies `save`.
  const losesSave = variable.initializer && context.scope.kind === "procedure" && !attributes.includes("save");
  const add = [edit.code`allocatable`, ...(losesSave ? [edit.code`save`] : [])];
  edit.redeclare(variable, { add, drop: ["pointer", "contiguous"], withoutValue: true });
  for (const { inquiry, statement, expr, path } of accesses) {
    if (path.length > 1) continue;
    if (inquiry?.name === "associated") edit.replace(inquiry, edit.code`allocated(${edit.text(expr)})`);
    else if (statement.kind === "nullify" && statement.pointers.length === 1) edit.remove(statement);
    else if (statement.kind === "nullify") edit.removeItems(statement.pointers, (pointer) => contains(pointer, expr));
  }
  return edit.fix(`Declare '${variable.name}' allocatable`, false);
}

export const preferAllocatable: Rule = {
  name: "prefer-allocatable",
  level: "off",
  summary:
    "A local or private module pointer only ever owns storage from `allocate`: it is on neither side of a `=>` statement and never goes to a pointer dummy.",
  details:
    "An allocatable cannot leak or dangle, starts out unallocated, and is known to be contiguous and to have no other name.",
  example: `
subroutine drain(n)
  integer, intent(in) :: n
  real, pointer :: water(:)
  allocate(water(n), source=0.2)
  if (associated(water)) print *, sum(water)
  deallocate(water)
end subroutine drain`,
  fix: `
Declares it \`allocatable\`, changes \`associated\` to \`allocated\` and removes its \`nullify\`. It is offered one at a time,
because an \`allocate\` that used to leak the old storage becomes an error.`,
  check(context) {
    for (const variable of variablesOf(context.outline.scopes)) {
      if (!variable.pointer || variable.role !== "local" || variable.common) continue;
      if (variable.scope.kind === "module" && variable.access !== "private") continue;
      if (variable.initializer && variable.initializer.kind !== "intrinsic") continue;
      const accesses = allAccessesTo(variable);
      const allocation = accesses.find(
        ({ statement, mode, path }) => statement.kind === "allocate" && mode === "reshape" && path.length === 1,
      );
      if (!allocation || accesses.some(shares) || escapes(variable)) continue;
      context.report({
        at: declarationOf(variable),
        message: `the pointer '${variable.name}' only ever owns its storage, so it can be allocatable`,
        related: [{ message: "allocated here", at: allocation.statement }],
        fixes: [makeAllocatable(context, variable, accesses)],
      });
    }
  },
};
