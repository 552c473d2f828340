import ts from "typescript";
import { readModule } from "../../server/src/tree/read/index.js";

export const read = (text: string) => readModule(ts, "test.ts", text);

/** A tree as plain data, without its origins and spans. */
export function withoutPlaces(tree: unknown): unknown {
  if (Array.isArray(tree)) return tree.map(withoutPlaces);
  if (typeof tree !== "object" || tree === null) return tree;
  const fields = Object.entries(tree).filter(
    ([key, value]) => key !== "origin" && key !== "span" && value !== undefined,
  );
  return Object.fromEntries(fields.map(([key, value]) => [key, withoutPlaces(value)]));
}
