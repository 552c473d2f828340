import { wholeEntityOf } from "../../semantics/index.js";
import type { Allocate, Allocation, Deallocate, Do, Expr, Statement } from "../../semantics/model/index.js";
import { operandsOf } from "../../semantics/walk.js";
import { accessesTo, allAccessesTo, dummyOf, mentionsIn, mentionsOf } from "../../analysis/accesses.js";
import { bare, contains, isSame, partsOf, pathOf, pathsOverlap, quote } from "../../analysis/designators.js";
import { Effects, isPure, jumpsOutOf, withNested } from "../../analysis/effects.js";
import { hasDirectives, isOwnLocal } from "../../analysis/liveness.js";
import { isInitialised, isPlainData } from "../../analysis/types.js";
import type { Fix, Rule, RuleContext } from "../rule.js";

/** The `deallocate` of an array that a statement is, or holds under a test of its status. */
function releaseIn(statement: Statement, array: Expr): Deallocate | undefined {
  if (statement.kind === "deallocate")
    return statement.objects.some((object) => isSame(object, array)) ? statement : undefined;
  if (statement.kind !== "if" || statement.clauses.length > 1) return undefined;
  const [{ condition, body }] = statement.clauses;
  const test = bare(condition!);
  const isStatus = test.kind === "intrinsic" && ["allocated", "associated"].includes(test.name);
  return isStatus ? body.statements.map((inner) => releaseIn(inner, array)).find(Boolean) : undefined;
}

interface Repeat {
  statement: Allocate;
  loop: Do;
  /** The arrays that each pass allocates alike, each with the statement of the loop's body that releases it. */
  arrays: { allocation: Allocation; release?: Statement }[];
}

function repeatOf({ program, outline }: RuleContext, statement: Allocate): Repeat | undefined {
  const around = outline.ancestorsOf(statement);
  const depth = around.findIndex(({ kind }) => kind !== "block" && kind !== "associate");
  const loop = around[depth];
  if (loop?.kind !== "do") return undefined;
  const effects = new Effects(program, [loop]);
  const siblings = [statement, ...around.slice(0, depth)].flatMap((inner) => outline.placeOf(inner)!.block.statements);
  const isLocalToPass = (expr: Expr): boolean =>
    mentionsIn(expr).accesses.some(({ path }) => path[0].role === "associate" && contains(loop, path[0].span));
  // A bound may be worked out on each pass, so long as it comes out the same.
  const varies = (expr: Expr, before: Statement = statement): boolean => {
    if (!effects.mayChange(expr)) return false;
    if (expr.kind !== "variable")
      return (
        "base" in expr ||
        !isPure(expr) ||
        expr.kind === "call" ||
        expr.rank > 0 ||
        operandsOf(expr).some((operand) => varies(operand, before))
      );
    const setter = siblings.find(
      (other) => other.kind === "assignment" && other.start < before.start && isSame(other.target, expr),
    );
    if (setter?.kind !== "assignment" || expr.rank > 0 || !loop.body.statements.includes(setter)) return true;
    const others = loop.body.statements.filter((other) => other !== setter);
    return new Effects(program, others).mayChange(expr) || varies(setter.value, setter);
  };
  const arrays = statement.allocations.flatMap((allocation) => {
    const { object, bounds } = allocation;
    const [model, path] = [statement.source ?? statement.mold, pathOf(object)];
    const release = siblings.find((sibling) => releaseIn(sibling, object));
    const endsWithBlock =
      path &&
      contains(loop, path[0].span) &&
      path[0].scope.kind === "block" &&
      !path[0].saved &&
      !path.some(({ pointer }) => pointer);
    if (!path || !wholeEntityOf(object)?.rank || (!release && !endsWithBlock)) return [];
    const inputs = [
      ...bounds.flatMap(({ lower, upper }) => [lower, upper]),
      ...partsOf(object).flatMap((part) => operandsOf(part).slice(1)),
    ];
    const modelPath = model && model.kind !== "subscripted" ? pathOf(model) : undefined;
    if (bounds.length === 0 && (!modelPath || effects.mayWrite(modelPath, true))) return [];
    if (inputs.some((input) => input && (varies(input) || isLocalToPass(input)))) return [];
    const isHandedOn = withNested([loop]).some((other) =>
      mentionsOf(other).accesses.some((access) => {
        if (access.path.length > path.length || !pathsOverlap(access.path, path)) return false;
        if (other.kind === "allocate") return access.mode === "reshape" && other !== statement;
        return other.kind === "pointer-assignment"
          ? access.mode === "reshape"
          : other.kind === "intrinsic-call" && access.mode === "reshape";
      }),
    );
    return isHandedOn ? [] : { allocation, release };
  });
  return arrays.length > 0 ? { statement, loop, arrays } : undefined;
}

/** Each pass finds the array as the `allocate` would have left it, and nothing else can tell the difference. */
function keepsBehaviour(
  context: RuleContext,
  { statement, loop }: Repeat,
  { allocation, release }: Repeat["arrays"][number],
): boolean {
  const { program, scope } = context;
  const { object, bounds } = allocation;
  if (
    object.kind !== "variable" ||
    !isOwnLocal(object.symbol, scope) ||
    object.symbol.saved ||
    !object.symbol.allocatable
  )
    return false;
  if (
    !isPlainData(object.type) ||
    isInitialised(object.type) ||
    new Effects(program, [loop]).reachesUnseen([object.symbol])
  )
    return false;
  // The bounds are now evaluated also where the loop makes no pass.
  const inputs = bounds
    .flatMap(({ lower, upper }) => [lower, upper])
    .flatMap((bound) => (bound ? mentionsIn(bound).accesses : []));
  if (
    inputs.some(
      ({ path, expr }) =>
        expr.kind === "subscripted" || path.some((part) => part.optional || part.pointer || part.allocatable),
    )
  )
    return false;
  const inside = accessesTo(object.symbol, scope).filter((access) => contains(loop, access.statement));
  if (allAccessesTo(object.symbol).length > inside.length || statement.mold || statement.source?.rank) return false;
  return inside.every((access) => {
    const { statement: user, mode } = access;
    if (user === statement || contains(release!, user)) return true;
    if (
      mode === "unknown" ||
      user.start < statement.start ||
      (release!.start > statement.start && user.start > release!.start) ||
      dummyOf(access)?.allocatable
    )
      return false;
    // An assignment may give it another shape, which does no harm where each pass starts with one.
    const first = inside.find((other) => other.statement.start > statement.start)!;
    const isRenewed =
      first.mode === "reshape" &&
      loop.body.statements.includes(first.statement) &&
      inside.filter((other) => other.statement === first.statement).length === 1;
    return (
      mode !== "reshape" ||
      (user.kind === "assignment" && isRenewed && !statement.source && bounds.every(({ lower }) => !lower))
    );
  });
}

function hoist(context: RuleContext, repeat: Repeat): Fix | undefined {
  const { statement, loop, arrays } = repeat;
  const { allocations, source, stat } = statement;
  const body = loop.body.statements;
  if (stat || arrays.length < allocations.length || !body.includes(statement) || hasDirectives(context.scope))
    return undefined;
  if (
    arrays.some(({ release }) => !release || !body.includes(release)) ||
    (source && (source.rank > 0 || statement.typeSpec || !isPure(source)))
  )
    return undefined;
  const effects = new Effects(context.program, [loop]);
  const limits = allocations.flatMap(({ bounds }) => bounds.flatMap(({ lower, upper }) => [lower, upper]));
  if (limits.some((limit) => limit && effects.mayChange(limit))) return undefined;
  const edit = context.edit().claim("resize").requireUnconditional(loop);
  const isOurs = (object: Expr): boolean => allocations.some((allocation) => isSame(allocation.object, object));
  const names = allocations.map(({ object }) => edit.text(object));
  const before: string[] = [];
  const after: string[] = [];
  for (const release of new Set(arrays.map((array) => array.release!))) {
    const inner = withNested([release]).filter(({ kind }) => kind !== "if");
    if (inner.length !== 1 || inner[0].kind !== "deallocate" || inner[0].stat) return undefined;
    const own = inner[0].objects.filter(isOurs);
    if (own.length === inner[0].objects.length) edit.remove(release);
    else edit.removeItems(inner[0].objects, isOurs);
    const line = edit.code`deallocate(${own.map((object) => edit.text(object)).join(", ")})`;
    if (release.start > statement.start) after.push(line);
    else
      before.push(release.kind === "if" ? edit.code`if (${edit.text(release.clauses[0].condition!)}) ${line}` : line);
  }
  if (source) edit.replaceStatement(statement, ...names.map((name) => `${name} = ${edit.text(source)}`));
  else edit.remove(statement);
  before.push(
    source
      ? edit.code`allocate(${allocations.map((allocation) => edit.text(allocation)).join(", ")})`
      : edit.text(statement),
  );
  edit.insertBefore(loop, ...before);
  if (after.length > 0) edit.insertAfter(loop, ...after);
  const staysInside = jumpsOutOf([loop]).every(({ kind }) => kind === "return");
  return edit.fix(
    "Move the allocate out of the loop",
    staysInside && arrays.every((array) => keepsBehaviour(context, repeat, array)),
  );
}

export const allocateInLoop: Rule = {
  name: "allocate-in-loop",
  level: "hint",
  summary:
    "Each pass of a loop allocates an array and releases it (by `deallocate` or at the end of a `block`), and its bounds do not change within that loop.",
  details:
    "One allocation before the loop does the same work. For a large array, each pass also pays for fresh pages from the system.",
  example: `
subroutine cool(heat, steps)
  real, intent(inout) :: heat(:)
  integer, intent(in) :: steps
  real, allocatable :: loss(:)
  integer :: step
  do step = 1, steps
    allocate(loss(size(heat)))
    loss = 0.1*heat
    heat = heat - loss
    deallocate(loss)
  end do
end subroutine cool`,
  fix: `
Moves the \`allocate\` before the loop and the \`deallocate\` after it. It is safe for a local array that only the loop uses,
and otherwise offered one at a time. It is declined for an array of a \`block\`, with \`stat=\`, and in parallel code.`,
  check(context) {
    for (const statement of context.outline.ofKind("allocate")) {
      const repeat = repeatOf(context, statement);
      if (!repeat) continue;
      const names = repeat.arrays.map(({ allocation }) => quote(context.scope, allocation.object));
      context.report({
        at: statement,
        message: `${names.join(", ")} ${names.length > 1 ? "are" : "is"} allocated and released with the same bounds on each pass of the loop`,
        related: repeat.arrays
          .flatMap(({ release }) => (release ? { message: "released here", at: release } : []))
          .slice(0, 1),
        fixes: [hoist(context, repeat)],
      });
    }
  },
};
