// Which variables some statements read before they give them a value.
import { baseVariableOf, writesArgument } from "../../semantics/index.js";
import type {
  Expr,
  IntrinsicInvocation,
  Invocation,
  ListItem,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import { blocksOf, expressionsOf, operandsOf } from "../../semantics/walk.js";
import type { Span } from "../../source/source.js";

const STATUS_SPECIFIERS = ["iostat", "iomsg", "newunit", "size"];
const NEED_NO_VALUE = ["allocated", "associated", "kind", "epsilon", "huge", "tiny", "precision", "digits"];

function loopVariables(items: readonly ListItem[]): Variable[] {
  return items.flatMap((item) => (item.kind === "implied-do" ? [item.variable, ...loopVariables(item.items)] : []));
}

function listed(items: readonly ListItem[]): Expr[] {
  return items.flatMap((item) => (item.kind === "implied-do" ? listed(item.items) : item));
}

/** An argument whose intent is not declared may be a result, so it does not count as read. */
function writtenArguments(call: Invocation | IntrinsicInvocation): Expr[] {
  if ("name" in call) {
    const unread = ([keyword]: [string, Expr]): boolean =>
      writesArgument(call.name, keyword) || NEED_NO_VALUE.includes(call.name);
    return [...call.args].filter(unread).map(([, value]) => value);
  }
  if (call.procedure.form === "function" && !call.procedure.explicit) return [];
  return call.args.flatMap((argument, index) => {
    const dummy = call.procedure.dummies[index];
    const isRead = dummy?.kind === "variable" && (dummy.value || dummy.intent === "in" || dummy.intent === "inout");
    return argument && !isRead && (call.procedure.form !== "function" || dummy?.kind !== "variable" || dummy.intent)
      ? argument.value
      : [];
  });
}

function writtenBy(statement: Statement): (Expr | undefined)[] {
  switch (statement.kind) {
    case "assignment":
      return [statement.target];
    case "pointer-assignment":
      return [statement.pointer, statement.target];
    case "call":
    case "intrinsic-call":
      return writtenArguments(statement);
    case "allocate":
      return [...statement.allocations.map(({ object }) => object), statement.stat, statement.errmsg];
    case "deallocate":
      return [statement.stat, statement.errmsg];
    case "nullify":
      return statement.pointers;
    case "assign-label":
      return [statement.variable];
    case "io": {
      const { operation, specifiers, unit, items } = statement;
      const isResult = (keyword: string): boolean =>
        operation === "inquire" ? keyword !== "file" : STATUS_SPECIFIERS.includes(keyword);
      const results = [...specifiers].filter(([keyword]) => isResult(keyword)).map(([, value]) => value);
      const internalFile = operation === "write" && unit?.type.category === "character" ? [unit] : [];
      return [...results, ...internalFile, ...(operation === "read" ? listed(items) : [])];
    }
    default:
      return [];
  }
}

export class Inputs {
  /** Each with its first use. */
  readonly unset = new Map<Variable, Span>();
  readonly written = new Set<Variable>();

  constructor(statements: readonly Statement[]) {
    for (const statement of statements) this.visit(statement);
  }

  private visit(statement: Statement): void {
    const targets = writtenBy(statement).filter((expr) => expr !== undefined);
    if (statement.kind === "io") {
      for (const variable of loopVariables(statement.items)) this.written.add(variable);
      if (statement.operation === "read") {
        targets.forEach((target) => this.write(target));
        for (const { variable } of statement.namelist?.members ?? []) this.written.add(variable);
      }
    }
    for (const expr of expressionsOf(statement)) if (!targets.includes(expr)) this.read(expr);
    targets.forEach((target) => this.write(target));
    if (statement.kind === "do" && statement.control) this.written.add(statement.control.variable);
    for (const block of blocksOf(statement)) for (const inner of block.statements) this.visit(inner);
  }

  private read(expr: Expr): void {
    if (expr.kind === "variable" && !this.written.has(expr.symbol) && !this.unset.has(expr.symbol)) {
      if (["local", "dummy", "result"].includes(expr.symbol.role)) this.unset.set(expr.symbol, expr);
    }
    const targets = expr.kind === "call" || expr.kind === "intrinsic" ? writtenArguments(expr) : [];
    for (const operand of operandsOf(expr)) {
      if (targets.includes(operand)) this.write(operand);
      else this.read(operand);
    }
  }

  private write(target: Expr): void {
    const variable = baseVariableOf(target);
    if (!variable) return this.read(target);
    for (let part = target; "base" in part; part = part.base)
      operandsOf(part)
        .slice(1)
        .forEach((index) => this.read(index));
    this.written.add(variable);
  }
}
