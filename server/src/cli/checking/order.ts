import type { Workspace } from "../../workspace/workspace.js";

/**
 * The files in an order that spares parsing them twice: one that was parsed for another's sake comes next, and
 * otherwise they follow from `start` on. Only those are given for which `claim` holds.
 */
export function* workOrder(
  { reader }: Workspace,
  files: readonly string[],
  start = 0,
  claim: (index: number) => boolean = () => true,
): Generator<string> {
  const untried = new Map(files.map((path, index) => [path, index]));
  function* take(paths: string[]): Generator<string> {
    for (const path of paths) {
      const index = untried.get(path);
      if (index !== undefined && untried.delete(path) && claim(index)) yield path;
    }
  }
  const atHand = (): string[] => [...reader.readings.keys()].filter((path) => untried.has(path)).slice(0, 1);
  for (const path of [...files.slice(start), ...files.slice(0, start)]) {
    if (!untried.has(path)) continue;
    yield* take([path]);
    for (let next = atHand(); next.length > 0; next = atHand()) yield* take(next);
  }
}
