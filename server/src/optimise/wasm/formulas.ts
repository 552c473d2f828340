// Floating-point code written as text, so that it can be read beside the TypeScript that it must equal to the last bit.
import type { Builder } from "./builder.js";
import { apply, cast, constant, type Node } from "./nodes.js";

/** From the loosest to the tightest. */
const LEVELS: Record<string, string>[] = [
  { "&&": "and" },
  { "<": "lt", "<=": "le", ">": "gt" },
  { "+": "add", "-": "sub" },
  { "*": "mul", "/": "div" },
];
const TOKEN = /\d[\d.]*(?:e-?\d+)?|\w+|&&|<=|\S/g;

export function toSingle(x: Node): Node {
  return cast("f64.promote_f32", cast("f32.demote_f64", x));
}

/** Named doubles. A function is `fround`, or an instruction such as `floor` and `max`. */
export class Formulas {
  private readonly names = new Map<string, Node>();
  private tokens: string[] = [];

  constructor(
    private readonly builder: Builder,
    values: Record<string, number | Node>,
  ) {
    this.bind(values);
  }

  bind(values: Record<string, number | Node>): void {
    for (const [name, value] of Object.entries(values))
      this.names.set(name, typeof value === "number" ? constant("f64", value) : this.builder.share(value));
  }

  /** Each line is `name = formula`. */
  define(lines: string): void {
    for (const line of lines.trim().split("\n")) {
      const [name, formula] = line.split(" = ");
      this.bind({ [name.trim()]: this.of(formula) });
    }
  }

  of(formula: string): Node {
    this.tokens = formula.match(TOKEN) ?? [];
    return this.operation(0);
  }

  private operation(level: number): Node {
    if (level === LEVELS.length) return this.operand();
    let node = this.operation(level + 1);
    for (let name; (name = LEVELS[level][this.tokens[0]]);) {
      this.tokens.shift();
      node = apply(name, node, this.operation(level + 1));
    }
    return node;
  }

  private operand(): Node {
    const token = this.tokens.shift() as string;
    if (token === "-") return apply("neg", this.operand());
    if (token === "(") return this.list()[0];
    if (/^\d/.test(token)) return constant("f64", Number(token));
    const known = this.names.get(token);
    if (known) return known;
    if (this.tokens.shift() !== "(") throw new Error(`a formula names '${token}', which has no value`);
    const args = this.list();
    return token === "fround" ? toSingle(args[0]) : apply(token, ...args);
  }

  private list(): Node[] {
    const items = [this.operation(0)];
    while (this.tokens.shift() === ",") items.push(this.operation(0));
    return items;
  }
}
