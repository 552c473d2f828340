import { LIMITS } from "../source/limits.js";
import type * as ast from "./ast/index.js";
import type { ShapeNode } from "./grammar.js";
import { OperatorChain, checkDepth } from "./operators.js";
import { Fault, type Atom, type Token } from "./tokens.js";

/** Fills the parse of a shape with the names and literals of one statement. */
export class ExpressionBuilder {
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    /** The index of the shape's first token. */
    private readonly offset: number,
    /** Reads the type of an array constructor, which the shape shows as one atom. */
    private readonly typeAt: (index: number) => ast.TypeSpec,
  ) {}

  build(node: ShapeNode): ast.ListItem {
    const item = this.item(node);
    if (node.to - node.from > LIMITS.expressionDepth) checkDepth(item);
    return item;
  }

  /** Builds a node that the grammar has parsed as an expression, which rules out an implied do. */
  value(node: ShapeNode): ast.Expr {
    return this.build(node) as ast.Expr;
  }

  private item(node: ShapeNode): ast.ListItem {
    if (node.kind !== "implied_do") return this.expression(node);
    const [variable, first, last, step] = node.children[node.children.length - 1].children;
    const control: ast.LoopControl = {
      variable: this.name(variable),
      first: this.expression(first),
      last: this.expression(last),
      step: step && this.expression(step),
      start: this.first(variable).start,
      end: this.last(step ?? last).end,
    };
    const items = node.children.slice(0, -1).map((child) => this.item(child));
    return { kind: "implied-do", items, control, start: this.first(node).start, end: this.last(node).end };
  }

  private expression(node: ShapeNode): ast.Expr {
    const { kind, children } = node;
    const opening = this.first(node);
    if (kind === "atom") return opening.atom as Atom;
    const { start } = opening;
    const { end } = this.last(node);
    switch (kind) {
      case "operation":
        return this.operation(node);
      case "apply":
      case "coindexed": {
        const base = this.base(children[0], kind === "apply");
        const args: ast.Argument[] = [];
        for (let index = 1; index < children.length; index++) args.push(this.argument(children[index]));
        return { kind, base, args, start, end };
      }
      case "member":
        return { kind, base: this.base(children[0], false), name: this.name(children[1]), start, end };
      case "parenthesised":
        return { kind, operand: this.expression(children[0]), start, end };
      case "complex":
        return { kind, re: this.complexPart(children[0]), im: this.complexPart(children[1]), start, end };
      case "array": {
        const typeSpec = children[0].kind === "type_spec" ? this.typeAt(this.indexOf(children[0])) : undefined;
        const items = children.slice(typeSpec ? 1 : 0).map((child) => this.item(child));
        return { kind, typeSpec, items, start, end };
      }
      default:
        throw new Fault("An expression is expected here", { start, end });
    }
  }

  private complexPart(node: ShapeNode): ast.Expr {
    const part = this.expression(node);
    const isSigned = node.kind === "operation" && node.children[0].from > node.from;
    if (node.kind === "atom" || isSigned) return part;
    throw new Fault("A part of a complex constant is a number or a named constant; for other values use cmplx()", part);
  }

  private operation({ from, to, children }: ShapeNode): ast.Expr {
    const items: (Token | ast.Expr)[] = [];
    let next = 0;
    for (let index = from; index < to;) {
      if (next < children.length && children[next].from === index) {
        index = children[next].to;
        items.push(this.expression(children[next++]));
      } else items.push(this.tokens[this.offset + index++]);
    }
    return new OperatorChain(items).group();
  }

  /** Builds what subscripts or a component are taken from. It is checked here, since the grammar cannot tell a literal from a name. */
  private base(node: ShapeNode, mayBeString: boolean): ast.Expr {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new Fault(
        `This name has more parts than the limit of ${LIMITS.expressionDepth}`,
        this.first(node),
        "limit",
      );
    }
    const base = this.expression(node);
    this.depth--;
    const { kind } = base;
    if (kind === "name" || kind === "apply" || kind === "member" || kind === "coindexed") return base;
    if (kind === "string" && mayBeString) return base;
    throw new Fault("An operator is missing after this", base);
  }

  private argument(node: ShapeNode): ast.Argument {
    const keyword = node.kind === "keyword_argument" ? this.name(node.children[0]) : undefined;
    const operand = keyword ? node.children[1] : node;
    if (keyword && operand.kind === "range" && operand.children.length === 0) {
      throw new Fault("A value must follow this keyword", keyword);
    }
    const value = operand.kind === "range" ? this.range(operand) : this.expression(operand);
    return { keyword, value, start: (keyword ?? value).start, end: value.end };
  }

  private range(node: ShapeNode): ast.Range {
    const parts: (ast.Expr | undefined)[] = [undefined, undefined, undefined];
    let part = 0;
    let index = node.from;
    for (const child of node.children) {
      for (; index < child.from; index++) part += this.tokens[this.offset + index].key.length;
      parts[part] = this.expression(child);
      index = child.to;
    }
    const [lower, upper, stride] = parts;
    return { kind: "range", lower, upper, stride, start: this.first(node).start, end: this.last(node).end };
  }

  name(node: ShapeNode): ast.Name {
    const { atom } = this.first(node);
    if (node.kind !== "atom" || atom?.kind !== "name") throw new Fault("A name is expected here", this.first(node));
    return atom;
  }

  /** The index of the node's first token in the statement. */
  indexOf(node: ShapeNode): number {
    return this.offset + node.from;
  }

  first(node: ShapeNode): Token {
    return this.tokens[this.offset + node.from];
  }

  last(node: ShapeNode): Token {
    return this.tokens[this.offset + node.to - 1];
  }
}
