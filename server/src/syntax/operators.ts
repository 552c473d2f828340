import { LIMITS } from "../source/limits.js";
import type { Span } from "../source/source.js";
import type * as ast from "./ast/index.js";
import * as T from "./tokens.js";

const NEGATED = 6;
const MULTIPLIED = 9;
const RAISED = 10;
const TIGHTEST = 11;

function binaryLevel({ type, key }: T.Token): number {
  switch (type) {
    case T.DEFINED:
      return 1;
    case T.CONNECTIVE:
      return key === ".and." ? 4 : key === ".or." ? 3 : 2;
    case T.RELATION:
      return NEGATED;
    case T.CONCATENATION:
      return 7;
    case T.SIGN:
      return 8;
    case T.PRODUCT:
      return MULTIPLIED;
    default:
      return RAISED;
  }
}

/** Groups a run of operators and operands by the standard's precedence. */
export class OperatorChain {
  private next = 0;

  constructor(private readonly items: (T.Token | ast.Expr)[]) {}

  group(level = 0, depth = 0): ast.Expr {
    const { items } = this;
    const first = items[this.next++];
    if (depth > LIMITS.expressionDepth) throw tooDeep(first);
    let left = "kind" in first ? first : this.unary(first, level, depth);
    while (this.next < items.length) {
      const operator = items[this.next] as T.Token;
      const found = binaryLevel(operator);
      if (found < level) break;
      this.next++;
      const right = this.group(found === RAISED ? RAISED : found + 1, depth + 1);
      left = { kind: "binary", operator: operator.key, left, right, start: left.start, end: right.end };
    }
    return left;
  }

  /** As in gfortran, a sign after another operator takes no more than that operator would: `a ** -b * c`. */
  private unary({ type, key, start }: T.Token, level: number, depth: number): ast.Unary {
    const own = type === T.SIGN ? MULTIPLIED : type === T.NEGATION ? NEGATED : TIGHTEST;
    const operand = this.group(Math.max(own, level), depth + 1);
    return { kind: "unary", operator: key, operand, start, end: operand.end };
  }
}

function tooDeep(span: Span): T.Fault {
  return new T.Fault(`This expression is nested past the limit of ${LIMITS.expressionDepth} operations`, span, "limit");
}

/** Later stages walk expressions by recursion. */
export function checkDepth(root: ast.ListItem): void {
  let level: object[] = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > LIMITS.expressionDepth) throw tooDeep(root);
    level = level.flatMap((node) => Object.values(node).flat()).filter((value) => typeof value === "object");
  }
}
