// After `if (info !== 0) return`, TypeScript takes `info` to stay 0, even past a call that assigns it, and rejects a
// comparison with 1. The same goes for a pointer that was null. This finds the uses that need their type restated.
import { constantOf } from "../../semantics/index.js";
import type { Block, Expr, Scope, Statement, Variable } from "../../semantics/model/index.js";
import { blocksOf, expressionsOf, operandsOf } from "../../semantics/walk.js";
import { isDeferred, routineOf, variablesOf, wholeOf } from "./facts.js";

/** The one value that TypeScript believes each name to have. */
type Pins = ReadonlyMap<string, string>;

const NULL = "null";
const SEVERAL = "several";
const EQUALITIES = new Set(["==", "/=", ".eqv.", ".neqv."]);
const JUMPS = new Set<Statement["kind"]>(["stop", "return", "goto", "exit", "cycle"]);

const bare = (expr: Expr): Expr =>
  expr.kind === "parenthesised" || expr.kind === "conversion" ? bare(expr.operand) : expr;

/** For what is written as a name or a chain of fields, which is all that TypeScript follows. */
function nameOf(written: Expr | undefined): string | undefined {
  const expr = written && bare(written);
  if (expr?.kind === "variable") return expr.symbol.key;
  const isField = expr?.kind === "intrinsic" && (expr.name === "size" || expr.name === "len") && expr.args.size === 1;
  const owner = isField || expr?.kind === "component" ? nameOf(operandsOf(expr)[0]) : undefined;
  return owner && `${owner}%${expr?.kind === "component" ? expr.component.key : "#"}`;
}

function valueOf(expr: Expr, pins: Pins): string | undefined {
  const constant = expr.rank === 0 ? constantOf(expr) : undefined;
  return constant === undefined ? pins.get(nameOf(expr) ?? "") : String(constant);
}

function pinned(pins: Pins, expr: Expr | undefined, value: string | undefined): Pins {
  const name = nameOf(expr);
  if (name === undefined || pins.get(name) === value) return pins;
  const changed = new Map(pins);
  if (value === undefined) changed.delete(name);
  else changed.set(name, value);
  return changed;
}

function joined(a: Pins, b: Pins): Pins {
  return new Map(
    [...a].filter(([name]) => b.has(name)).map(([name, value]) => [name, b.get(name) === value ? value : SEVERAL]),
  );
}

function assuming(pins: Pins, written: Expr, holds: boolean): Pins {
  const test = bare(written);
  if (test.kind === "unary") return assuming(pins, test.operand, !holds);
  if (test.kind === "intrinsic" && (test.name === "allocated" || test.name === "associated"))
    return holds || test.args.size > 1 ? pins : pinned(pins, operandsOf(test)[0], NULL);
  if (test.kind !== "binary") return pins.has(nameOf(test) ?? "") ? pins : pinned(pins, test, String(holds));
  const { operator, left, right } = test;
  if (operator === (holds ? ".and." : ".or.")) return assuming(assuming(pins, left, holds), right, holds);
  if (operator === ".and." || operator === ".or.")
    return joined(assuming(pins, left, holds), assuming(pins, right, holds));
  if (operator !== (holds ? "==" : "/=")) return pins;
  const [first, second] = [valueOf(left, pins), valueOf(right, pins)];
  return first === undefined ? pinned(pins, left, second) : second === undefined ? pinned(pins, right, first) : pins;
}

function mark(expr: Expr, pins: Pins, found: Set<Expr>): void {
  if (wholeOf(expr) && pins.get(nameOf(expr) ?? "") === NULL) found.add(expr);
  if (expr.kind === "binary" && (expr.operator === ".and." || expr.operator === ".or.")) {
    mark(expr.left, pins, found);
    return mark(expr.right, assuming(pins, expr.left, expr.operator === ".and."), found);
  }
  if (expr.kind === "binary" && EQUALITIES.has(expr.operator)) {
    const values = [expr.left, expr.right].map((operand) => valueOf(operand, pins));
    if (values[0] !== values[1] && !values.includes(undefined) && !values.includes(NULL)) found.add(expr);
  }
  for (const operand of operandsOf(expr)) mark(operand, pins, found);
}

function afterAction(statement: Statement, pins: Pins): Pins {
  const all = (exprs: Expr[], value?: string): Pins => exprs.reduce((each, expr) => pinned(each, expr, value), pins);
  switch (statement.kind) {
    case "assignment":
      return all(
        [statement.target],
        statement.value.type.category === "logical" ? valueOf(statement.value, pins) : undefined,
      );
    case "pointer-assignment":
      return all([statement.pointer], statement.target.kind === "intrinsic" ? NULL : valueOf(statement.target, pins));
    case "allocate":
      // With `stat=` it happens in a callback, which TypeScript does not follow.
      return statement.stat ? pins : all(statement.allocations.map(({ object }) => object));
    case "deallocate":
    case "nullify":
      return all(statement.kind === "nullify" ? statement.pointers : statement.objects, NULL);
    case "intrinsic-call":
      return statement.name === "move_alloc"
        ? pinned(all([...statement.args.values()]), statement.args.get("from"), NULL)
        : pins;
    default:
      return pins;
  }
}

/** Undefined where the end of the block is not reached. */
function afterBlock({ statements }: Block, pins: Pins, found: Set<Expr>): Pins | undefined {
  for (const statement of statements) pins = afterStatement(statement, pins, found);
  return JUMPS.has(statements.at(-1)?.kind ?? "continue") ? undefined : pins;
}

function afterStatement(statement: Statement, pins: Pins, found: Set<Expr>): Pins {
  if (statement.kind === "if") {
    let remaining: Pins | undefined = pins;
    const ends = statement.clauses.map(({ condition, body }) => {
      const before = remaining ?? pins;
      if (condition) mark(condition, before, found);
      remaining = condition && assuming(before, condition, false);
      return afterBlock(body, condition ? assuming(before, condition, true) : before, found);
    });
    const reached = [...ends, remaining].filter((end) => end !== undefined);
    return reached.length === 0 ? pins : reached.reduce(joined);
  }
  for (const expr of expressionsOf(statement)) mark(expr, pins, found);
  if (statement.kind === "select-case") {
    if (valueOf(statement.selector, pins) !== undefined) found.add(statement.selector);
    for (const { values, body } of statement.clauses)
      afterBlock(body, values ? pinned(pins, statement.selector, SEVERAL) : pins, found);
    return pins;
  }
  const inside = statement.kind === "do" && statement.condition ? assuming(pins, statement.condition, true) : pins;
  const ends = blocksOf(statement).map((block) => afterBlock(block, inside, found) ?? pins);
  if (statement.kind === "do") return statement.condition ? assuming(pins, statement.condition, false) : pins;
  return ends.length === 1 ? ends[0] : afterAction(statement, pins);
}

function atStart(variable: Variable): [string, string][] {
  const { key, intent, type, rank, role, initializer } = variable;
  if (isDeferred(variable)) return intent === "out" ? [[key, NULL]] : [];
  if (type.category !== "logical" || rank !== 0 || role === "dummy") return [];
  return [[key, String((initializer && constantOf(initializer)) ?? false)]];
}

function pinnedIn(routine: Scope): Set<Expr> {
  const found = new Set<Expr>();
  afterBlock(routine.body, new Map(variablesOf(routine).flatMap(atStart)), found);
  return found;
}

/** Whether a comparison, the selector of a `select case`, or a use of a pointer or an allocatable is such a use. */
export function isPinned(scope: Scope, expr: Expr): boolean {
  return routineOf(scope).memo.get(pinnedIn).has(expr);
}
