import type { Allocate, Allocation, Expr } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { type Access, asksOnlyType, mentionsIn } from "../../analysis/accesses.js";
import { contains, isSame, partsOf, quote } from "../../analysis/designators.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

interface Dependence {
  access: Access;
  on: Allocation;
}

function dependencesOf({ allocations, typeSpec, source, mold }: Allocate): Dependence[] {
  const length =
    typeSpec?.category === "character" && typeof typeSpec.length === "object" ? typeSpec.length : undefined;
  const own = ({ object, bounds }: Allocation): (Expr | undefined)[] => [
    ...bounds.flatMap(({ lower, upper }) => [lower, upper]),
    ...partsOf(object).flatMap((part) => operandsOf(part).slice(1)),
  ];
  const used = [length, source, mold, ...allocations.flatMap(own)].flatMap((expr) =>
    expr ? mentionsIn(expr).accesses : [],
  );
  return used.flatMap((access) => {
    const on = allocations.find(({ object }) => partsOf(access.expr).some((part) => isSame(part, object)));
    return on && !asksOnlyType(access) && access.inquiry?.name !== "present" ? { access, on } : [];
  });
}

function split(context: RuleContext, statement: Allocate, dependences: Dependence[]): Fix | undefined {
  const { allocations, typeSpec, source, mold, stat, errmsg } = statement;
  const userOf = ({ access }: Dependence): number =>
    allocations.findIndex((allocation) => contains(allocation, access.expr));
  if (typeSpec || !dependences.every((dependence) => userOf(dependence) > allocations.indexOf(dependence.on)))
    return undefined;
  const edit = context.edit();
  const options = Object.entries({ source, mold, stat, errmsg }).map(([key, value]) =>
    value ? `, ${edit.code([key])}=${edit.text(value)}` : "",
  );
  const lines = allocations.map((allocation, index) => {
    const line = edit.code`allocate(${edit.text(allocation)}${options.join("")})`;
    return stat && index > 0 ? edit.code`if (${edit.text(stat)} == 0) ${line}` : line;
  });
  return edit.replaceStatement(statement, ...lines).fix("Split into one statement for each object", false);
}

function saveSize(context: RuleContext, statement: Allocate, dependences: Dependence[]): Fix | undefined {
  const { block, index } = context.outline.placeOf(statement)!;
  const edit = context.edit();
  const saved = new Map<string, string>();
  for (const { access, on } of dependences) {
    const { inquiry } = access;
    const release = block.statements
      .slice(0, index)
      .findLast(
        (earlier) => earlier.kind === "deallocate" && earlier.objects.some((object) => isSame(object, on.object)),
      );
    if (!release || inquiry?.rank !== 0 || inquiry.type.category !== "integer") return undefined;
    const text = edit.text(inquiry);
    if (!saved.has(text)) {
      const name = edit.freshName(`old_${inquiry.name}`);
      saved.set(text, name);
      edit.declare([edit.code`integer :: ${name}`]).insertBefore(release, `${name} = ${text}`);
    }
    edit.replace(inquiry, saved.get(text)!);
  }
  return edit.fix("Save the old size before the deallocate", false);
}

export const allocateSelfReference: Rule = {
  name: "allocate-self-reference",
  level: "error",
  summary: "A bound, length or source in an `allocate` depends on an object that the same statement allocates.",
  details: `
The objects of one \`allocate\` are allocated in no particular order, and none exists while the bounds are evaluated. What
\`size\` gives there depends on the compiler and its options.`,
  example: `
subroutine make_particles(n)
  integer, intent(in) :: n
  real, allocatable :: mass(:), charge(:)
  allocate(mass(n), charge(size(mass)))
end subroutine make_particles`,
  fix: "Splits it into one statement for each object, or saves the old size in a scalar before the `deallocate`. It is offered one at a time.",
  check(context) {
    for (const statement of context.outline.ofKind("allocate")) {
      const dependences = dependencesOf(statement);
      if (dependences.length === 0) continue;
      const { access, on } = dependences[0];
      context.report({
        at: statement,
        message: `${quote(context.scope, access.inquiry ?? access.expr)} needs ${quote(context.scope, on.object)}, which this same statement allocates`,
        fixes: [saveSize(context, statement, dependences) ?? split(context, statement, dependences)],
      });
    }
  },
};
