// Finds the names that a piece of a tree mentions, whatever they refer to.
import type { Node, Signature, Type } from "./nodes.js";
import { someNode, walk } from "./walk.js";

export function mentions(node: Node, name: string): boolean {
  return someNode(node, (part) =>
    part.kind === "name" ? part.name === name : part.kind === "foreign" && part.names.includes(name),
  );
}

function addSignature(names: Set<string>, { parameters, result }: Signature): void {
  for (const { type } of parameters) addType(names, type);
  addType(names, result);
}

function addType(names: Set<string>, type: Type | undefined): void {
  if (!type) return;
  if (type.kind === "named" || type.kind === "typeof") names.add(type.name);
  if (type.kind === "named") type.args?.forEach((arg) => addType(names, arg));
  else if (type.kind === "union") type.members.forEach((member) => addType(names, member));
  else if (type.kind === "tuple") type.elements.forEach((element) => addType(names, element));
  else if (type.kind === "list") addType(names, type.element);
  else if (type.kind === "record") type.fields.forEach((field) => addType(names, field.type));
  else if (type.kind === "callable") addSignature(names, type);
  else if (type.kind === "spelled") type.text.match(/[\w$]+/g)?.forEach((word) => names.add(word));
}

/** The names in some nodes, as values and in types. */
export function namesMentionedIn(nodes: readonly Node[]): { values: Set<string>; types: Set<string> } {
  const [values, types] = [new Set<string>(), new Set<string>()];
  const visit = (node: Node): void => {
    switch (node.kind) {
      case "name":
        return void values.add(node.name);
      case "foreign":
        return node.names.forEach((name) => values.add(name));
      case "export":
        return node.names.forEach(({ local }) => values.add(local));
      case "call":
      case "new":
        return node.typeArgs?.forEach((type) => addType(types, type));
      case "declaration":
        return node.declarators.forEach(({ type }) => addType(types, type));
      case "cast":
      case "field":
      case "type":
        return addType(types, node.type);
      case "arrow":
      case "function":
      case "method":
      case "get":
      case "set":
        return addSignature(types, node);
    }
  };
  for (const node of nodes) walk(node, visit);
  return { values, types };
}
