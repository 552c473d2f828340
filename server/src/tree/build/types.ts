// Builds types.
import type { Name, Parameter, Type } from "../nodes.js";

export function namedType(name: string | Name, ...args: Type[]): Type {
  const type = { kind: "named", name: typeof name === "string" ? name : name.name } as const;
  return args.length === 0 ? type : { ...type, args };
}

export function unionOf(...types: Type[]): Type {
  return { kind: "union", members: types.flatMap((type) => (type.kind === "union" ? type.members : type)) };
}

export function orNull(type: Type): Type {
  return unionOf(type, namedType("null"));
}

export function listType(element: Type): Type {
  return { kind: "list", element };
}

export function callableType(parameters: Parameter[], result: Type): Type {
  return { kind: "callable", parameters, result };
}
