import type { BinaryOperator, Expression } from "../nodes.js";

/** How tightly each kind of expression binds. A cast binds more tightly than this says, but is then easy to misread. */
export const LEVEL = {
  comma: 0,
  assignment: 1,
  conditional: 2,
  logical: 3,
  shift: 11,
  unary: 15,
  postfix: 16,
  primary: 17,
};

const OPERATORS: BinaryOperator[][] = [
  ["??"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["===", "!==", "==", "!="],
  ["<", "<=", ">", ">=", "instanceof", "in"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const OPERATOR_LEVELS = new Map(OPERATORS.flatMap((row, index) => row.map((each) => [each, LEVEL.logical + index])));

export function levelOf(node: Expression): number {
  switch (node.kind) {
    case "binary":
      return OPERATOR_LEVELS.get(node.operator) ?? LEVEL.comma;
    case "assign":
    case "arrow":
    case "cast":
    case "spread":
    case "foreign":
      return LEVEL.assignment;
    case "conditional":
      return LEVEL.conditional;
    case "unary":
      return LEVEL.unary;
    case "update":
      return node.prefix ? LEVEL.unary : LEVEL.postfix;
    default:
      return LEVEL.primary;
  }
}

/** The least levels that the left and the right operand can have without parentheses. */
export function operandLevels(operator: BinaryOperator): [number, number] {
  if (operator === "**") return [LEVEL.postfix, LEVEL.unary];
  // These are easy to misread, and `??` may not be mixed with its neighbours at all.
  if (operator === "|" || operator === "&" || operator === "^" || operator === "??") return [LEVEL.unary, LEVEL.unary];
  const level = OPERATOR_LEVELS.get(operator) ?? LEVEL.comma;
  return [level, level + 1];
}

/** Whether the text begins with a brace, which at the start of a statement or of an arrow's body would open a block. */
export function startsWithBrace(node: Expression): boolean {
  switch (node.kind) {
    case "record":
      return true;
    case "foreign":
      return node.text.startsWith("{");
    case "binary":
      return startsWithBrace(node.left);
    case "conditional":
      return startsWithBrace(node.test);
    case "assign":
    case "update":
      return startsWithBrace(node.target);
    case "member":
    case "index":
      return startsWithBrace(node.object);
    case "call":
      return startsWithBrace(node.callee);
    case "cast":
    case "non-null":
      return startsWithBrace(node.operand);
    default:
      return false;
  }
}
