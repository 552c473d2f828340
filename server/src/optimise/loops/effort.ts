// Rough measures of a loop's work, by which the runtime decides whether to run it compiled, and how well to compile it.
import { nodesOf, partsOf, type Node, type Step } from "../wasm/nodes.js";

function loadsIn(node: Node): number {
  return partsOf(node).reduce((count, part) => count + loadsIn(part), Number(node.kind === "load"));
}

/** How many plain passes one pass with these steps is worth. A plain pass makes two accesses to arrays. */
export function weightOf(steps: readonly Step[]): number {
  const accessesOf = (own: readonly Step[]): number => {
    let count = 0;
    for (const step of own) {
      if (step.kind === "loop") continue;
      // The code of an exit is not a part of a usual pass.
      if (step.kind === "if" && step.yes.at(-1)?.kind === "branch" && step.no.length === 0) continue;
      if (step.kind === "if") count += (accessesOf(step.yes) + accessesOf(step.no)) / 2;
      else if (step.kind === "block") count += accessesOf(step.body);
      count += step.kind === "store" ? 1 : step.kind === "set" ? 0.25 : 0;
      for (const node of nodesOf(step)) count += loadsIn(node);
    }
    return count;
  };
  return Math.max(1, Math.round(accessesOf(steps) / 2));
}

/** How deeply loops are nested in these steps. */
export function nestingOf(steps: readonly Step[]): number {
  return steps.reduce((deepest, step) => {
    const inner =
      step.kind === "if"
        ? Math.max(nestingOf(step.yes), nestingOf(step.no))
        : "body" in step
          ? nestingOf(step.body)
          : 0;
    return Math.max(deepest, inner + Number(step.kind === "loop"));
  }, 0);
}
