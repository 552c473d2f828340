import type { Statement } from "../../semantics/model/index.js";
import { type Access, mentionsOf, SHAPE_INQUIRIES } from "../accesses.js";
import { bare, isSame, partsOf } from "../designators.js";
import type { HandResize } from "./recognise.js";
import { actionsOf } from "./steps.js";

/** Where its condition fails, the steps under an `if` would have nothing to do. */
export function isIdleGuard(resize: HandResize, guard: Statement & { kind: "if" }): boolean {
  const { array, temporary, timeline, result } = resize;
  const inside = resize.items.filter((item) => item.guard === guard && item.steps.length > 0);
  const auxiliary = resize.items.filter((item) => item.guard === guard && item.isAuxiliary);
  if (
    inside.length + auxiliary.length !== actionsOf(guard.clauses[0].body.statements).length ||
    inside.some(({ shared }) => shared)
  )
    return false;
  const steps = inside.flatMap((item) => item.steps);
  const condition = bare(guard.clauses[0].condition!);
  if (condition.kind === "intrinsic" && condition.name === "allocated") {
    const [tested] = condition.args.values();
    if (isSame(tested, temporary)) return steps.every(({ kind }) => kind === "release");
    return (
      isSame(tested, array) &&
      steps.every(
        (step) => isSame(step.kind === "copy" ? step.from.array : step.array, array) && step.kind !== "allocate",
      )
    );
  }
  if (
    condition.kind !== "binary" ||
    ![">", ">="].includes(condition.operator) ||
    steps.some(({ kind }) => kind !== "copy")
  )
    return false;
  const [fact] = timeline.factsOf(condition, true, inside[0].time);
  const counts = result.kept.map(({ counts }, d) => counts.at(-1) ?? resize.storages.original.shape[d].size);
  return fact !== undefined && counts.some((count) => count.minus(1).equals(fact));
}

/** The old statements fail on an unallocated array. A loop or an `if` may do nothing at all. */
export function needsArray({ array, timeline, items }: HandResize): boolean {
  const own = items.filter(({ steps }) => steps.length > 0);
  const always = own.filter(({ guard }) => !guard);
  const steps = always.flatMap((item) => item.steps);
  const changed = timeline.lastReshape(array, own[0].time);
  const cause = timeline.statements[changed];
  const isSet =
    (cause?.kind === "allocate" || cause?.kind === "assignment") &&
    mentionsOf(cause).accesses.some(({ expr }) => isSame(expr, array));
  if (isSet || steps.some((step) => step.kind === "release" && isSame(step.array, array))) return true;
  if (steps.some((step) => step.kind === "copy" && step.indices.length === 0 && step.from.whole)) return true;
  const needs = ({ expr, mode, inquiry }: Access): boolean =>
    partsOf(expr).some((part) => isSame(part, array)) && (mode === "read" || SHAPE_INQUIRIES.has(inquiry?.name ?? ""));
  const certain = [...timeline.statements.slice(changed + 1, own[0].time), ...always.map(({ statement }) => statement)];
  return certain.some((statement) => mentionsOf(statement).accesses.some(needs));
}
