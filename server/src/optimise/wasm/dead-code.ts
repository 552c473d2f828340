// Removes the steps that set variables which nothing reads.
import { forEachStep, nodesOf, someNode, type Local, type Node, type Step } from "./nodes.js";

/** No node may have an effect. Only variables for which `isOwn` holds are removed, since others may be read elsewhere. */
export function withoutUnusedLocals(steps: readonly Step[], isOwn: (local: Local) => boolean): Step[] {
  const values = new Map<Local, Node[]>();
  const used = new Set<Local>();
  const use = (node: Node): void => void someNode(node, (part) => part.kind === "local" && !used.add(part));
  forEachStep(steps, (step) => {
    if (step.kind !== "set") nodesOf(step).forEach(use);
    else if (!isOwn(step.local)) use(step.value);
    else values.set(step.local, [...(values.get(step.local) ?? []), step.value]);
  });
  for (const local of used) values.get(local)?.forEach(use);
  // A step that loses nothing keeps its identity, by which a caller may know it.
  const filtered = (own: readonly Step[]): Step[] => {
    const kept = own.flatMap((step): Step | Step[] => {
      if (step.kind === "set") return isOwn(step.local) && !used.has(step.local) ? [] : step;
      if (step.kind === "if") {
        const [yes, no] = [filtered(step.yes), filtered(step.no)];
        return yes === step.yes && no === step.no ? step : { ...step, yes, no };
      }
      if (!("body" in step)) return step;
      const body = filtered(step.body);
      return body === step.body ? step : { ...step, body };
    });
    return kept.length === own.length && kept.every((step, index) => step === own[index]) ? (own as Step[]) : kept;
  };
  return filtered(steps);
}
