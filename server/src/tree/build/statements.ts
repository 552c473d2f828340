// Builds statements.
import type { Expression, Pattern, Statement, StatementOf, Type } from "../nodes.js";
import { operandOf, type Operand } from "./expressions.js";

/** A statement, or an expression that stands as one. */
export type Action = Expression | Statement;

const EXPRESSION_KINDS = new Set(
  `name number bigint string boolean null this super unary binary conditional assign update member index call new list
  record spread arrow cast non-null`.split(/\s+/),
);

export function isExpression(action: Action): action is Expression {
  return EXPRESSION_KINDS.has(action.kind);
}

export function statementOf(action: Action): Statement {
  return isExpression(action) ? { kind: "expression", expression: action } : action;
}

export function declaration(
  keyword: "const" | "let",
  target: Pattern,
  value?: Operand,
  type?: Type,
): StatementOf<"declaration"> {
  const declarator = { target, ...(type && { type }), ...(value !== undefined && { value: operandOf(value) }) };
  return { kind: "declaration", keyword, declarators: [declarator] };
}

export function returning(value?: Expression): Statement {
  return value ? { kind: "return", value } : { kind: "return" };
}

export function throwing(value: Expression): Statement {
  return { kind: "throw", value };
}

export function blockOf(body: Statement[]): Statement {
  return { kind: "block", body };
}

/** An `if` on one line. */
export function guarded(test: Expression, action: Action): Statement {
  return { kind: "if", test, yes: [statementOf(action)], compact: true };
}

/** A loop over some values. A body that is one action stands on the loop's line. */
export function forOf(target: Pattern, values: Expression, body: Statement[] | Action): Statement {
  const loop = { kind: "for-of", keyword: "const", target, values } as const;
  return Array.isArray(body) ? { ...loop, body } : { ...loop, body: [statementOf(body)], compact: true };
}
