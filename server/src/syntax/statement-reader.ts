import { isDigit } from "../source/line.js";
import type { Source, Span } from "../source/source.js";
import type * as ast from "./ast/index.js";
import { Cursor } from "./cursor.js";
import { ExpressionBuilder } from "./expressions.js";
import type { Grammar, Keyword, ShapeNode } from "./grammar.js";
import type { Section } from "./parts.js";
import { constructorType } from "./statements/type-spec.js";
import * as T from "./tokens.js";

/** A cursor that can also read what the grammar parses: expressions, and the statements that manage storage. */
export class StatementReader extends Cursor {
  /** The `end` that the statement will need, known as soon as its keyword is. It helps to recover from an error. */
  opens?: string;
  /** How many `if`, `where` and `forall` heads have been read. */
  guards = 0;

  constructor(
    source: Source,
    tokens: T.Token[],
    statement: Span,
    readonly place: Section,
    private readonly grammar: Grammar,
  ) {
    super(source, tokens, statement);
  }

  /** Parses the parenthesised list at `open` as that of a statement. The result is undefined if the grammar rejects it. */
  shapeOfList(keyword: Keyword, open: number): [ShapeNode, ExpressionBuilder] | undefined {
    const shape = this.grammar.shapeOf(keyword, this.tokens, open, this.after(open));
    return shape ? [shape, this.builderAt(open)] : undefined;
  }

  expression(to = this.operandEnd()): ast.Expr {
    const item = this.item(to);
    if (item.kind === "implied-do") throw new T.Fault("An implied do cannot stand here", item);
    return item;
  }

  /** Undefined where a comma, a colon or a closing bracket comes first. */
  optionalExpression(): ast.Expr | undefined {
    const to = this.operandEnd();
    return to > this.index ? this.expression(to) : undefined;
  }

  /** A variable, or a function reference that may stand for one. */
  designator(to = this.operandEnd()): ast.Expr {
    const from = this.index;
    return this.requireVariable(this.expression(to), from);
  }

  /** `from` is the index of the value's first token. */
  requireVariable(value: ast.Expr, from: number): ast.Expr {
    return /^(name|apply|member|coindexed)$/.test(value.kind) ? value : this.fail("a variable", from);
  }

  item(to = this.operandEnd()): ast.ListItem {
    const from = this.index;
    if (to <= from || this.done) this.fail("an expression");
    const { atom, key } = this.peek();
    if (isDigit(key.charCodeAt(0))) this.fail("an expression");
    const item = to === from + 1 && atom ? atom : this.parsed(from, to);
    this.moveTo(to);
    return item;
  }

  /** The index of the first token that no expression can hold. */
  operandEnd(): number {
    const { tokens } = this;
    let index = this.index;
    while (index < tokens.length) {
      const { type, close } = tokens[index];
      if (close) index = close;
      else if (type >= T.CLOSE && type <= T.ARROW) break;
      index++;
    }
    return index;
  }

  private parsed(from: number, to: number): ast.ListItem {
    const shape = this.grammar.shapeOf("", this.tokens, from, to) ?? this.explain(from, to);
    return this.builderAt(from).build(shape);
  }

  private builderAt(offset: number): ExpressionBuilder {
    return new ExpressionBuilder(this.tokens, offset, (index) => this.typeAt(index));
  }

  private typeAt(index: number): ast.TypeSpec {
    this.index = index;
    return constructorType(this);
  }

  /** Reports the likely reason why the grammar rejected an expression. */
  private explain(from: number, to: number): never {
    for (let index = from; index <= to; index++) {
      const before = index > from ? this.token(index - 1).type : T.EQUALS;
      const { type, typeEnd } = this.token(index);
      const afterOperand = before === T.ATOM || before === T.CLOSE || before === T.CLOSE_SQUARE;
      const afterOperator = before >= T.PERCENT || before === T.EQUALS || before === T.COMMA;
      const starts = [T.ATOM, T.OPEN, T.OPEN_SQUARE, T.SIGN, T.NEGATION, T.DEFINED].includes(type);
      const isRange = before === T.COMMA && (type === T.COLON || type === T.DOUBLE_COLON);
      if (afterOperand && index < to && (type === T.ATOM || type === T.OTHER))
        this.fail("an operator or a comma", index);
      if (!starts && !isRange && (afterOperator || (before === T.OPEN && (type === T.COMMA || type === T.PRODUCT))))
        this.fail("an expression", index);
      if (typeEnd) index = typeEnd;
    }
    throw new T.Fault("This is not a valid expression", { start: this.token(from).start, end: this.token(to - 1).end });
  }
}
