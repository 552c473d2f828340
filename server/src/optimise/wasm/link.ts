// Finds the functions that a kernel calls, and which of their variables must be globals.
import { forEachStep, type Local, type Node, nodesOf, partsOf, type Routine } from "./nodes.js";

export interface Linked {
  /** The exported one first. */
  routines: Routine[];
  globals: Map<Local, number>;
  /** The parameters first. A steady global also has a copy in each function that reads it. */
  locals: Map<Routine, Map<Local, number>>;
}

function numbered(locals: readonly Local[]): Map<Local, number> {
  return new Map(locals.map((local, index) => [local, index]));
}

export function link(run: Routine): Linked {
  const named = new Map([[run, new Set(run.parameters)]]);
  const [seen, shared] = [new Set<Local>(), new Set<Local>()];
  for (const [routine, locals] of named) {
    const visit = (node: Node): void => {
      if (node.kind === "local") locals.add(node);
      else if (node.kind === "call" && typeof node.callee === "object" && !named.has(node.callee))
        named.set(node.callee, new Set(node.callee.parameters));
      partsOf(node).forEach(visit);
    };
    forEachStep(routine.steps, (step) => nodesOf(step).forEach(visit));
    for (const local of locals) ((local.shared ?? seen.has(local)) ? shared : seen).add(local);
  }
  const hasCopy = (local: Local): boolean => !shared.has(local) || Boolean(local.steady);
  return {
    routines: [...named.keys()],
    globals: numbered([...shared]),
    locals: new Map([...named].map(([routine, locals]) => [routine, numbered([...locals].filter(hasCopy))])),
  };
}
