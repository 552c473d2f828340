// What the parts of the reader share.
import type * as ts from "typescript";
import type { Foreign } from "../nodes.js";

/** TypeScript's own API. The caller loads it, so that no bundle of Farport's has to hold it. */
export type TypeScriptApi = typeof ts;

/** Thrown where a part of a node is outside the subset. The nearest expression, statement or member becomes foreign. */
export class OutsideSubset extends Error {}

export interface ReadContext {
  api: TypeScriptApi;
  file: ts.SourceFile;
}

export function outsideSubset(): never {
  throw new OutsideSubset();
}

export function spanOf({ file }: ReadContext, node: ts.Node): { start: number; end: number } {
  return { start: node.getStart(file), end: node.end };
}

/** The result of `read`, or the node as foreign code where it is outside the subset. */
export function orForeign<T>({ api, file }: ReadContext, node: ts.Node, read: () => T): T | Foreign {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof OutsideSubset)) throw error;
    const names = new Set<string>();
    const gather = (part: ts.Node): void => {
      if (api.isIdentifier(part)) names.add(part.text);
      else if (api.isPropertyAccessExpression(part)) gather(part.expression);
      else api.forEachChild(part, gather);
    };
    gather(node);
    return { kind: "foreign", text: node.getText(file), names: [...names] };
  }
}

/** Leaves out the fields that are undefined or false, so that equal trees have equal fields. */
export function sparse<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined && value !== false),
  ) as Partial<T>;
}
