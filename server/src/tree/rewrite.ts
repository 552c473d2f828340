// Makes changed copies of trees.
import type { Expression, Member, Module, Node, Parameter, Pattern, Statement } from "./nodes.js";

/** What becomes of the nodes right below a node. */
export interface Rewriter {
  expression(node: Expression): Expression;
  /** A whole list at once, so that statements can be dropped, added and joined. */
  statements(list: Statement[]): Statement[];
  /** A statement that stands alone: the start of a `for`, or what a label names. */
  statement(node: Statement): Statement;
  pattern?(pattern: Pattern): Pattern;
}

function rewriteParameters(parameters: Parameter[], to: Rewriter): Parameter[] {
  return parameters.map((parameter) => rewriteBinding(parameter, to));
}

function rewriteBinding<T extends { target: Pattern; value?: Expression }>(binding: T, to: Rewriter): T {
  const copy = { ...binding };
  if (to.pattern) copy.target = to.pattern(copy.target);
  if (copy.value) copy.value = to.expression(copy.value);
  return copy;
}

function rewriteMember(member: Member, to: Rewriter): Member {
  const copy = { ...member };
  if (copy.kind === "field") copy.value &&= to.expression(copy.value);
  else if (copy.kind !== "foreign") {
    copy.parameters = rewriteParameters(copy.parameters, to);
    copy.body &&= to.statements(copy.body);
  }
  return copy;
}

/** A copy of a node, with what `to` makes of each child. The children are met in the order in which they are written. */
export function withChildren<T extends Expression | Statement>(original: T, to: Rewriter): T {
  const node: Expression | Statement = { ...original };
  switch (node.kind) {
    case "unary":
    case "spread":
    case "cast":
    case "non-null":
      node.operand = to.expression(node.operand);
      break;
    case "binary":
      node.left = to.expression(node.left);
      node.right = to.expression(node.right);
      break;
    case "conditional":
      node.test = to.expression(node.test);
      node.yes = to.expression(node.yes);
      node.no = to.expression(node.no);
      break;
    case "assign":
      node.target = to.expression(node.target);
      node.value = to.expression(node.value);
      break;
    case "update":
      node.target = to.expression(node.target);
      break;
    case "member":
      node.object = to.expression(node.object);
      break;
    case "index":
      node.object = to.expression(node.object);
      node.index = to.expression(node.index);
      break;
    case "call":
    case "new":
      node.callee = to.expression(node.callee);
      node.args = node.args.map((arg) => to.expression(arg));
      break;
    case "list":
      node.items = node.items.map((item) => to.expression(item));
      break;
    case "record":
      node.fields = node.fields.map(({ name, value }) => ({ name, value: to.expression(value) }));
      break;
    case "arrow":
      node.parameters = rewriteParameters(node.parameters, to);
      node.body = Array.isArray(node.body) ? to.statements(node.body) : to.expression(node.body);
      break;
    case "expression":
      node.expression = to.expression(node.expression);
      break;
    case "declaration":
      node.declarators = node.declarators.map((declarator) => rewriteBinding(declarator, to));
      break;
    case "block":
      node.body = to.statements(node.body);
      break;
    case "if":
      node.test = to.expression(node.test);
      node.yes = to.statements(node.yes);
      node.no &&= to.statements(node.no);
      break;
    case "for":
      node.start &&= to.statement(node.start);
      node.test &&= to.expression(node.test);
      node.step &&= to.expression(node.step);
      node.body = to.statements(node.body);
      break;
    case "for-of":
      if (to.pattern) node.target = to.pattern(node.target);
      node.values = to.expression(node.values);
      node.body = to.statements(node.body);
      break;
    case "while":
      node.test = to.expression(node.test);
      node.body = to.statements(node.body);
      break;
    case "do-while":
      node.body = to.statements(node.body);
      node.test = to.expression(node.test);
      break;
    case "switch":
      node.subject = to.expression(node.subject);
      node.clauses = node.clauses.map((clause) => ({
        ...clause,
        ...(clause.test && { test: to.expression(clause.test) }),
        body: to.statements(clause.body),
      }));
      break;
    case "labelled":
      node.statement = to.statement(node.statement);
      break;
    case "return":
    case "throw":
      node.value &&= to.expression(node.value);
      break;
    case "try":
      node.body = to.statements(node.body);
      node.caught &&= { ...node.caught, body: to.statements(node.caught.body) };
      node.finally &&= to.statements(node.finally);
      break;
    case "function":
      node.parameters = rewriteParameters(node.parameters, to);
      node.body &&= to.statements(node.body);
      break;
    case "class":
      node.parent &&= to.expression(node.parent);
      node.members = node.members.map((member) => rewriteMember(member, to));
      break;
  }
  return node as T;
}

/** Changes that are made from the leaves upward. Each gets a copy whose children are done, and the node as it was. */
export interface Changes {
  expression?(copy: Expression, original: Expression): Expression;
  statement?(copy: Statement, original: Statement): Statement;
  statements?(copies: Statement[], originals: Statement[]): Statement[];
}

function copyOfPattern(pattern: Pattern): Pattern {
  if (pattern.kind === "name") return { ...pattern };
  if (pattern.kind === "list") return { kind: "list", items: pattern.items.map(copyOfPattern) };
  return {
    kind: "record",
    fields: pattern.fields.map(({ name, target }) => ({ name, target: copyOfPattern(target) })),
  };
}

/** Copies whatever it is given, and makes the changes on the way. */
export function rewriter({ expression, statement, statements }: Changes): Rewriter {
  const to: Rewriter = {
    expression: expression ? (node) => expression(withChildren(node, to), node) : (node) => withChildren(node, to),
    statement: statement ? (node) => statement(withChildren(node, to), node) : (node) => withChildren(node, to),
    statements: statements ? (list) => statements(list.map(to.statement), list) : (list) => list.map(to.statement),
    pattern: copyOfPattern,
  };
  return to;
}

/** A copy in which no node stands in two places, as tables that are keyed by nodes need it. */
export function unshared(statements: Statement[]): Statement[] {
  return rewriter({}).statements(statements);
}

export function isSameNode(a: Node, b: Node): boolean {
  return isSameData(a, b);
}

export function isSameModule(a: Module, b: Module): boolean {
  return isSameData(a, b);
}

/** Compares plain data, without its origins and spans. */
function isSameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  for (const key in left) if (key !== "origin" && key !== "span" && !isSameData(left[key], right[key])) return false;
  for (const key in right)
    if (key !== "origin" && key !== "span" && !(key in left) && right[key] !== undefined) return false;
  return true;
}
