import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function programsIn(name: "leaks" | "faults") {
  const folder = fileURLToPath(new URL(`fixtures/${name}/`, import.meta.url));
  return readdirSync(folder).map((name) => ({ name, path: folder + name, text: readFileSync(folder + name, "utf8") }));
}

/** The count on a program's first line. */
export function statedLoss(text: string): number {
  return Number(/^! lost-blocks: (\d+)/.exec(text)?.[1]);
}
