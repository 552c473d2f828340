// Visits the nodes of a tree.
import type { Expression, Node, Pattern, Signature, Statement } from "./nodes.js";

function defaultsOf({ parameters }: Signature): Expression[] {
  return parameters.flatMap(({ value }) => value ?? []);
}

function present(...nodes: (Node | undefined)[]): Node[] {
  return nodes.filter((node) => node !== undefined);
}

/** The nodes right below a node, in the order in which they are written. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "unary":
    case "spread":
    case "cast":
    case "non-null":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.test, node.yes, node.no];
    case "assign":
      return [node.target, node.value];
    case "update":
      return [node.target];
    case "member":
      return [node.object];
    case "index":
      return [node.object, node.index];
    case "call":
    case "new":
      return [node.callee, ...node.args];
    case "list":
      return node.items;
    case "record":
      return node.fields.map(({ value }) => value);
    case "arrow":
      return [...defaultsOf(node), ...[node.body].flat()];
    case "expression":
      return [node.expression];
    case "declaration":
      return node.declarators.flatMap(({ value }) => value ?? []);
    case "block":
      return node.body;
    case "if":
      return [node.test, ...node.yes, ...(node.no ?? [])];
    case "for":
      return [...present(node.start, node.test, node.step), ...node.body];
    case "for-of":
      return [node.values, ...node.body];
    case "while":
      return [node.test, ...node.body];
    case "do-while":
      return [...node.body, node.test];
    case "switch":
      return [node.subject, ...node.clauses.flatMap(({ test, body }) => [...present(test), ...body])];
    case "labelled":
      return [node.statement];
    case "return":
    case "throw":
    case "field":
      return present(node.value);
    case "try":
      return [...node.body, ...(node.caught?.body ?? []), ...(node.finally ?? [])];
    case "function":
    case "method":
    case "get":
    case "set":
      return [...defaultsOf(node), ...(node.body ?? [])];
    case "class":
      return [...present(node.parent), ...node.members];
    default:
      return [];
  }
}

/** Visits a node and all below it, parents first. Where `visit` gives false, what lies below that node is passed over. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  if (visit(node) !== false) for (const child of childrenOf(node)) walk(child, visit);
}

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someNode(child, test));
}

export function namesIn(pattern: Pattern): string[] {
  if (pattern.kind === "name") return [pattern.name];
  return (pattern.kind === "list" ? pattern.items : pattern.fields.map(({ target }) => target)).flatMap(namesIn);
}

/** An expression without the casts and assertions around it, which have no effect when it runs. */
export function withoutTypes(expression: Expression): Expression {
  return expression.kind === "cast" || expression.kind === "non-null" ? withoutTypes(expression.operand) : expression;
}

export function isLoop(node: Node): node is Statement & { kind: "for" | "for-of" | "while" | "do-while" } {
  return node.kind === "for" || node.kind === "for-of" || node.kind === "while" || node.kind === "do-while";
}
