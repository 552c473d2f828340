import { wholeEntityOf } from "../../semantics/index.js";
import type { Allocate, DerivedTypeSymbol, Variable } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import type { Location } from "../../source/source.js";
import { outlineOf } from "../../analysis/outline.js";
import { scopesNaming } from "../../analysis/users.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** An `allocate` of a component somewhere in the project. */
function allocationOf({ program, file }: RuleContext, component: Variable): Location | undefined {
  for (const scope of scopesNaming(program, component) ?? file.units.flatMap(withProcedures)) {
    const allocates = ({ allocations }: Allocate): boolean =>
      allocations.some(({ object }) => wholeEntityOf(object) === component);
    const statement = outlineOf(scope).ofKind("allocate").find(allocates);
    if (statement) return scope.source.locate(statement);
  }
  return undefined;
}

function addFinal(context: RuleContext, type: DerivedTypeSymbol, owned: Variable[]): Fix | undefined {
  if (type.scope.kind !== "module" || type.abstract || type.components.some(({ typeParameter }) => typeParameter))
    return undefined;
  const edit = context.edit();
  const name = edit.freshName(`finalise_${type.key}`);
  const self = edit.code`self`;
  for (const component of owned.filter(({ initializer }) => !initializer)) {
    const entity = component.declaration?.entities.find(({ key }) => key === component.key);
    if (entity) edit.append(entity, edit.code` => null()`);
    else edit.decline();
  }
  edit.insertBefore(type.footer, ...(type.contains ? [] : [edit.code`contains`]), edit.code`\tfinal :: ${name}`);
  const releases = owned.map(
    ({ name: part }) => edit.code`\tif (associated(${self}%${part})) deallocate(${self}%${part})`,
  );
  const isRecursive = owned.some(({ type: held }) => held.category === "derived" && held.symbol === type);
  return edit
    .addProcedure(
      type.scope,
      [
        edit.code`${isRecursive ? edit.code`recursive` : edit.code`elemental`} subroutine ${name}(${self})`,
        edit.code`\ttype(${type.name}), intent(inout) :: ${self}`,
        ...releases,
        edit.code`end subroutine ${name}`,
      ].map((line, index) => (index === 0 && !isRecursive ? `${edit.code`impure`} ${line}` : line)),
    )
    .fix(`Generate a final subroutine for '${type.name}'`, false);
}

export const missingFinal: Rule = {
  name: "missing-final",
  level: "off",
  summary: "A derived type has no `final` procedure, although one of its pointer components is allocated.",
  details: `
The storage is lost whenever an object of the type goes out of scope, unless each user remembers to release it. An
allocatable component releases itself, and is the better cure where nothing else points at the storage.`,
  example: `
module line_indexes
  type :: line_index
    integer, pointer :: starts(:) => null()
  end type line_index
contains
  subroutine build(lines, n)
    type(line_index), intent(inout) :: lines
    integer, intent(in) :: n
    allocate(lines%starts(n))
  end subroutine build
end module line_indexes`,
  fix: `
Generates a \`final\` subroutine that deallocates those components. It is offered one at a time: an assignment copies the
pointers, so a type whose objects are copied also needs a defined assignment.`,
  check(context) {
    const { outline } = context;
    for (const type of outline.scopes.flatMap(({ symbols }) => [...symbols.values()])) {
      const symbol = type.kind === "generic" ? type.type : type;
      if (
        symbol?.kind !== "type" ||
        !outline.scopes.includes(symbol.scope) ||
        symbol.finals.length > 0 ||
        symbol.sequence
      )
        continue;
      const placeOf = (component: Variable): Location | undefined => allocationOf(context, component);
      const owned = symbol.components.filter(
        (component) => component.pointer && component.type.category !== "procedure" && placeOf(component),
      );
      if (owned.length === 0) continue;
      context.report({
        at: symbol.header,
        message: `'${symbol.name}' has no final procedure to release ${owned.map(({ name }) => `'${name}'`).join(", ")}`,
        related: owned.map((component) => ({
          message: `'${component.name}' is allocated here`,
          at: placeOf(component)!,
        })),
        fixes: [addFinal(context, symbol, owned)],
      });
    }
  },
};
