import { linearOf } from "../../analysis/linear-values.js";
import { wholeEntityOf } from "../../semantics/index.js";
import type { Expr, ListItem, Statement } from "../../semantics/model/index.js";
import { branchTargetsOf } from "../../semantics/walk.js";
import { type Access, mentionsIn, mentionsOf } from "../../analysis/accesses.js";
import { bare, contains, isSame, partsOf, subscriptsOf } from "../../analysis/designators.js";
import type { Outline, StatementOf } from "../../analysis/outline.js";
import { regionOf } from "../../analysis/resize/steps.js";

/** An assignment that makes an array longer by some items. */
export interface Append {
  statement: StatementOf<"assignment">;
  array: Expr;
  /** Where the items go. With `inside`, the array is cut in two for them, or is given in a roundabout way. */
  side: "end" | "front" | "inside";
  items: ListItem[];
}

/** The sections follow one another from the first element on, and the last is open or ends at `size`. */
function holdsAll(sections: Expr[]): boolean {
  const ranges = sections.map((section) => regionOf(section)!.ranges[0]);
  const { upper } = ranges.at(-1)!;
  if (upper && !(upper.kind === "intrinsic" && ["size", "ubound"].includes(upper.name))) return false;
  return ranges.every(({ lower }, index) => {
    const before = ranges[index - 1]?.upper;
    return index === 0
      ? !lower || linearOf(lower).equals(1)
      : lower && before && linearOf(lower).minus(linearOf(before)).equals(1);
  });
}

export function appendOf(statement: Statement): Append | undefined {
  if (statement.kind !== "assignment") return undefined;
  const { target: array, value } = statement;
  const constructor = bare(value);
  if (constructor.kind !== "array" || array.rank !== 1 || !wholeEntityOf(array)?.allocatable) return undefined;
  const isOld = (item: ListItem): item is Expr => {
    const region = item.kind === "implied-do" ? undefined : regionOf(bare(item));
    return region !== undefined && isSame(region.array, array);
  };
  const all = constructor.items;
  const old = all.filter(isOld);
  const items = all.filter((item) => !isOld(item));
  // An array that is given twice doubles, which takes linear time in all.
  if (old.length === 0 || items.length === 0 || !holdsAll(old.map(bare))) return undefined;
  const isPlain = old.length === 1 && isSame(old[0], array) && constructor === value;
  const side = isPlain && old[0] === all[0] ? "end" : isPlain && old[0] === all.at(-1) ? "front" : "inside";
  return { statement, array, side, items };
}

/** The outermost construct that a statement always leaves, or with "all" the procedure. */
function leaves(outline: Outline, statement: Statement): Statement | "all" | undefined {
  if (statement.kind === "exit") return statement.construct;
  if (statement.kind === "goto") {
    const target = outline.statements.find(({ label }) => label === statement.target);
    return outline.ancestorsOf(statement).findLast((construct) => target && !contains(construct, target));
  }
  return statement.kind === "return" || (statement.kind === "stop" && statement.form !== "pause") ? "all" : undefined;
}

/** `a = a(2:)` and the like. */
function cuts(statement: Statement, array: Expr): boolean {
  if (statement.kind !== "assignment" || !isSame(statement.target, array)) return false;
  return statement.value.kind === "subscripted" && isSame(statement.value.base, array);
}

function resets(statement: Statement, array: Expr): boolean {
  if (appendOf(statement)) return false;
  if (statement.kind === "if") {
    const [{ condition, body }] = statement.clauses;
    return (
      condition?.kind === "intrinsic" &&
      condition.name === "allocated" &&
      body.statements.some((inner) => resets(inner, array))
    );
  }
  const isOld = ({ expr }: Access): boolean => partsOf(expr).some((part) => isSame(part, array));
  if (statement.kind === "assignment" && mentionsIn(statement.value).accesses.some(isOld)) return false;
  return mentionsOf(statement).accesses.some(({ mode, expr, argument }) => {
    const dummy = argument?.invocation.procedure.dummies[argument.index];
    const renews = mode === "reshape" || mode === "write" || (dummy?.kind === "variable" && dummy.intent === "out");
    return renews && partsOf(array).some((part) => isSame(part, expr)) && (mode !== "write" || !isSame(expr, array));
  });
}

/** The loops on whose passes the same array can grow again and again, innermost first. */
export function loopsGrowing(outline: Outline, { statement, array, items }: Append): Statement[] {
  const loops: Statement[] = [];
  const subscripts = subscriptsOf(array);
  const left = new Set<Statement>();
  for (const inner of [statement, ...outline.ancestorsOf(statement)]) {
    const { block, index, parent } = outline.placeOf(inner)!;
    // Within a construct that is being left, what follows does not run.
    const following = [...left].some((construct) => construct !== inner && contains(construct, inner))
      ? []
      : block.statements.slice(index + 1);
    const skips = following.findIndex((next) => next.kind === "cycle" || leaves(outline, next) !== undefined);
    const exit = following[skips] && leaves(outline, following[skips]);
    if (exit === "all") break;
    if (exit) left.add(exit);
    const slides = (other: Statement): boolean => inner === statement && items.length === 1 && cuts(other, array);
    if (block.statements.some((other) => resets(other, array) || slides(other))) break;
    if (parent?.kind === "block" && wholeEntityOf(partsOf(array).at(-1)!)?.scope === parent.scope) break;
    if (parent?.kind !== "do" && parent?.kind !== "do-concurrent") continue;
    if ([...left].some((construct) => contains(construct, parent))) continue;
    const indices = parent.kind === "do" ? [parent.control?.variable] : parent.controls.map(({ variable }) => variable);
    if (!subscripts.some((subscript) => subscript.kind === "variable" && indices.includes(subscript.symbol)))
      loops.push(parent);
  }
  return loops;
}

/** A `goto` after the statement leads back to a label before it, with nothing between that starts the array anew. */
export function isInGotoLoop(outline: Outline, { statement, array }: Append): boolean {
  return outline.statements.some(
    (branch) =>
      branch.start > statement.start &&
      branchTargetsOf(branch).some((label) => {
        const head = outline.statements.find((candidate) => candidate.label === label);
        const isBetween = (other: Statement): boolean => other.start >= head!.start && other.start < branch.start;
        return (
          head !== undefined &&
          head.start <= statement.start &&
          !outline.statements.some((other) => isBetween(other) && resets(other, array))
        );
      }),
  );
}
