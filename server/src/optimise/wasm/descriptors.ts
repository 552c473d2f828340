// Reads the descriptor of `blocks(b)%values` before a loop that does not change `b`, and not in each pass.
import { assignedIn } from "./addresses.js";
import { forEachStep, isRisky, type Local, type Node, someNode, type Step } from "./nodes.js";

const readsDescriptor = (node: Node): boolean => node.kind === "load" && Boolean(node.ofDescriptor);

/** What is moved has no effect and cannot fail, since every address is in memory. */
export function hoistDescriptors(steps: Step[], counter: Local): { before: Step[]; body: Step[] } {
  let [isWanted, isOpaque] = [false, false];
  forEachStep(steps, (step) => {
    isWanted ||= step.kind === "set" && someNode(step.value, readsDescriptor);
    isOpaque ||= step.kind === "loop" && Boolean(step.opaque);
  });
  const before: Step[] = [];
  if (!isWanted || isOpaque) return { before, body: steps };
  const assigned = assignedIn(steps).add(counter);
  const varies = (node: Node): boolean =>
    isRisky(node) || (node.kind === "load" && !node.ofDescriptor) || (node.kind === "local" && assigned.has(node));
  const rest = (own: Step[]): Step[] =>
    own.flatMap((step): Step | Step[] => {
      if (step.kind === "if") return { ...step, yes: rest(step.yes), no: rest(step.no) };
      if ("body" in step) return { ...step, body: rest(step.body) };
      if (step.kind !== "set" || !step.local.kept || someNode(step.value, varies)) return step;
      before.push(step);
      assigned.delete(step.local);
      return [];
    });
  return { before, body: rest(steps) };
}
