// Drops `defined(x, "x")`, `given(x, "x")` and `x!` where a test or an assignment has shown that `x` has a value.
// TypeScript narrows the type of `x` in the same places. Unlike TypeScript, this forgets what a call may have changed.
import type { Expression, ExpressionOf, Module, Node, Statement } from "../nodes.js";
import { withChildren } from "../rewrite.js";
import { namesIn, someNode, walk } from "../walk.js";
import type { Declared, Site, Survey } from "../survey.js";

/** Each fact is a path such as "a.b", then a blank, and then what it is not: "null" or "undefined". */
type Facts = Set<string>;

/** The runtime's functions that give a string, a number or a boolean, and assign nothing. */
const PRIMITIVE_FUNCTIONS = new Set(
  `trim substring withSubstring fit blanks repeat char adjustl adjustr utf8 lenTrim sameText compareStrings index scan
  verify f32 i8 i16 i64 narrow truncate truncateToBigInt nint anint mod modulo quotient square allocated`.split(/\s+/),
);
const CHECKS: Partial<Record<string, string>> = { defined: "null", given: "undefined" };

function pathOf(node: Expression): string | undefined {
  if (node.kind === "name") return node.name;
  if (node.kind === "this") return "this";
  const object = node.kind === "member" && !node.optional ? pathOf(node.object) : undefined;
  return object && `${object}.${(node as ExpressionOf<"member">).name}`;
}

function forget(facts: Facts, isLost: (fact: string) => boolean): void {
  for (const fact of facts) if (isLost(fact)) facts.delete(fact);
}

function forgetPath(facts: Facts, path: string): void {
  forget(facts, (fact) => fact.startsWith(`${path} `) || fact.startsWith(`${path}.`));
}

function common(a: Facts, b: Facts): Facts {
  return new Set([...a].filter((fact) => b.has(fact)));
}

function become(facts: Facts, other: Facts): void {
  if (facts === other) return;
  facts.clear();
  for (const fact of other) facts.add(fact);
}

function leaves(body: readonly Statement[] = []): boolean {
  return ["return", "break", "continue", "throw"].includes(body.findLast(({ kind }) => kind !== "empty")?.kind ?? "");
}

function mayTeach(node: Node): boolean {
  return (
    node.kind === "assign" || node.kind === "arrow" || (node.kind === "binary" && absenceIn(node.right) !== undefined)
  );
}

function absenceIn(node: Expression): string | undefined {
  return node.kind === "null" ? "null" : node.kind === "name" && node.name === "undefined" ? node.name : undefined;
}

class Narrowing {
  hasDropped = false;
  constructor(
    private readonly survey: Survey,
    /** The paths that are checked somewhere. Nothing is worth knowing about the others. */
    private readonly checked: ReadonlySet<string>,
    /** The names that a call can assign. */
    private readonly shared: ReadonlySet<string>,
  ) {}

  statements(list: Statement[], facts: Facts): Statement[] {
    this.forgetDeclared(list, facts);
    const result = list.map((statement) => this.statement(statement, facts));
    this.forgetDeclared(list, facts);
    return result;
  }

  private forgetDeclared(list: readonly Statement[], facts: Facts): void {
    for (const statement of list) if (statement.kind === "declaration") this.forgetChangesBy(statement, facts);
  }

  statement(node: Statement, facts: Facts): Statement {
    if (node.kind === "if") {
      const [test, yes, no] = this.test(node.test, facts);
      const copy = {
        ...node,
        test,
        yes: this.statements(node.yes, yes),
        ...(node.no && { no: this.statements(node.no, no) }),
      };
      become(facts, leaves(node.yes) ? no : leaves(node.no) ? yes : common(yes, no));
      return copy;
    }
    if (["expression", "declaration", "return", "throw", "block"].includes(node.kind)) return this.inOrder(node, facts);
    if (node.kind === "function" || node.kind === "class") return this.apart(node, new Set());
    // The parts of a loop, a switch or a try run in many orders, so only what none of them changes holds in each.
    if (facts.size > 0) walk(node, (part) => this.forgetChangesBy(part, facts));
    if (node.kind !== "while") return this.apart(node, facts);
    const [test, yes] = this.test(node.test, new Set(facts));
    return { ...node, test, body: this.statements(node.body, yes) };
  }

  private inOrder<T extends Expression | Statement>(node: T, facts: Facts): T {
    return withChildren(node, {
      expression: (part) => this.expression(part, facts),
      statement: (part) => this.statement(part, facts),
      statements: (list) => this.statements(list, facts),
    });
  }

  /** Each child starts from the same facts, and adds none. */
  private apart<T extends Expression | Statement>(node: T, facts: Facts): T {
    return withChildren(node, {
      expression: (part) => this.expression(part, new Set(facts)),
      statement: (part) => this.statement(part, new Set(facts)),
      statements: (list) => this.statements(list, new Set(facts)),
    });
  }

  /** The test, with what is known when it holds and when it fails. */
  private test(node: Expression, facts: Facts): [Expression, Facts, Facts] {
    if (node.kind === "unary" && node.operator === "!") {
      const [operand, yes, no] = this.test(node.operand, facts);
      return [{ ...node, operand }, no, yes];
    }
    if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||")) {
      const [left, yes, no] = this.test(node.left, facts);
      const [right, alsoYes, alsoNo] = this.test(node.right, node.operator === "&&" ? yes : no);
      const copy = { ...node, left, right };
      return node.operator === "&&" ? [copy, alsoYes, common(no, alsoNo)] : [copy, common(yes, alsoYes), alsoNo];
    }
    const copy = this.expression(node, facts);
    const [yes, no] = [new Set(facts), new Set(facts)];
    if (copy.kind !== "binary" || (copy.operator !== "===" && copy.operator !== "!==")) return [copy, yes, no];
    const [path, absence] = [pathOf(copy.left), absenceIn(copy.right)];
    if (path && absence && this.checked.has(path)) (copy.operator === "!==" ? yes : no).add(`${path} ${absence}`);
    return [copy, yes, no];
  }

  private expression(node: Expression, facts: Facts): Expression {
    // Most expressions have nothing to lose and nothing to teach, and are not worth copying.
    if (facts.size === 0 && !someNode(node, mayTeach)) return node;
    if (node.kind === "arrow") return this.apart(node, new Set());
    if (node.kind === "conditional") {
      const [test, yes, no] = this.test(node.test, facts);
      const copy = { ...node, test, yes: this.expression(node.yes, yes), no: this.expression(node.no, no) };
      become(facts, common(yes, no));
      return copy;
    }
    if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||")) {
      const [copy, yes, no] = this.test(node, facts);
      become(facts, common(yes, no));
      return copy;
    }
    const copy = this.inOrder(node, facts);
    this.forgetChangesBy(node, facts);
    if (copy.kind === "assign" && node.kind === "assign") {
      const path = pathOf(copy.target);
      if (path && !node.operator && this.checked.has(path) && this.isPrimitive(node.value)) facts.add(`${path} null`);
      return withCompoundOperator(copy, node);
    }
    if (facts.size === 0) return copy;
    const checked = copy.kind === "call" ? copy.args[0] : copy.kind === "non-null" ? copy.operand : undefined;
    const absence = checked && (copy.kind === "call" ? CHECKS[this.survey.runtimeCalleeOf(node) ?? ""] : "null");
    if (!checked || !absence || !facts.has(`${pathOf(checked)} ${absence}`)) return copy;
    this.hasDropped = true;
    return checked;
  }

  private isPrimitive(value: Expression): boolean {
    if (value.kind === "binary") return ["+", "-", "*", "/", "|"].includes(value.operator);
    if (value.kind === "call") return this.isPrimitiveCall(value);
    return ["string", "number", "bigint", "boolean"].includes(value.kind);
  }

  private isPrimitiveCall(node: ExpressionOf<"call" | "new">): boolean {
    if (this.survey.calleeOf(node)) return PRIMITIVE_FUNCTIONS.has(this.survey.runtimeCalleeOf(node) ?? "");
    return node.kind === "call" && /^(?:Number|BigInt|Math\.\w+)$/.test(pathOf(node.callee) ?? "");
  }

  private forgetChangesBy(node: Node, facts: Facts): void {
    if (facts.size === 0) return;
    const isShared = (fact: string): boolean => fact.includes(".") || this.shared.has(fact.split(" ")[0]);
    if (node.kind === "foreign") facts.clear();
    else if (node.kind === "declaration" || node.kind === "for-of") {
      const targets = node.kind === "for-of" ? [node.target] : node.declarators.map(({ target }) => target);
      for (const name of targets.flatMap(namesIn)) forgetPath(facts, name);
    } else if (node.kind === "call" || node.kind === "new") {
      if (!this.isPrimitiveCall(node) && !CHECKS[this.survey.runtimeCalleeOf(node) ?? ""]) forget(facts, isShared);
    } else if (
      node.kind === "assign" &&
      !this.isPrimitive(node.value) &&
      (!node.operator || !"+-*/".includes(node.operator))
    ) {
      // A `Ref` or a field may be another name for any shared variable.
      const { target } = node;
      if (target.kind !== "name" && target.kind !== "member" && target.kind !== "index") facts.clear();
      if (target.kind !== "name" || this.shared.has(target.name)) forget(facts, isShared);
      if (target.kind === "name") forgetPath(facts, target.name);
    }
  }
}

/** `x = x + y` as `x += y`, where dropping a check has made the two sides alike. */
function withCompoundOperator(copy: ExpressionOf<"assign">, original: ExpressionOf<"assign">): Expression {
  const { target, value, operator } = copy;
  if (operator || value.kind !== "binary" || value.operator !== "+" || original.value.kind !== "binary") return copy;
  const path = pathOf(target);
  const isNew = path !== undefined && pathOf(value.left) === path && pathOf(original.value.left) === undefined;
  return isNew ? { ...copy, operator: "+", value: value.right } : copy;
}

/** The checks of a module, by the statement of its own list that they stand in. */
function checksOf(survey: Survey): Map<Statement, Set<string>> {
  const checks = new Map<Statement, Set<string>>();
  const add = (site: Site, checked: Expression | undefined): void => {
    if (site.parent) return add(site.parent, checked);
    const path = checked && pathOf(checked);
    if (path) checks.set(site.statement, (checks.get(site.statement) ?? new Set<string>()).add(path));
  };
  for (const { site, operand } of survey.assertions) add(site, operand);
  for (const { uses } of survey.all) {
    if (uses.length === 0 || !CHECKS[survey.runtimeCalleeOf(uses[0].parent) ?? ""]) continue;
    for (const { site, parent } of uses) if (parent.kind === "call") add(site, parent.args[0]);
  }
  return checks;
}

export function narrowByTests(module: Module, survey: Survey): Module {
  const checks = checksOf(survey);
  if (checks.size === 0) return module;
  const isShared = ({ owner, uses }: Declared): boolean =>
    !owner || uses.some(({ isWrite, closure }) => isWrite && closure);
  const shared = new Set(survey.all.filter(isShared).map(({ name }) => name));
  const body = module.body.map((statement) => {
    const checked = checks.get(statement);
    const narrowing = checked && new Narrowing(survey, checked, shared);
    const narrowed = narrowing?.statement(statement, new Set());
    return narrowed && narrowing?.hasDropped ? narrowed : statement;
  });
  return body.every((statement, index) => statement === module.body[index]) ? module : { ...module, body };
}
