import { binary, literal, type Operand } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { expressionText } from "../../tree/print/index.js";
import { integerIn } from "./code.js";

interface Term {
  code: Expression;
  factor: number;
}

/** An integer as a constant plus multiples of pieces of code, so that index arithmetic simplifies before it is written. */
export class Affine {
  private constructor(
    readonly constant: number,
    /** By their printed text, so that equal pieces are added together. */
    private readonly terms: ReadonlyMap<string, Term>,
  ) {}

  static of(value: Operand): Affine {
    if (typeof value === "number") return new Affine(value, new Map());
    const known = integerIn(value);
    if (known !== undefined) return new Affine(Number(known), new Map());
    return new Affine(0, new Map([[expressionText(value), { code: value, factor: 1 }]]));
  }

  /** The pieces of code that it holds multiples of. */
  get pieces(): Expression[] {
    return [...this.terms.values()].map(({ code }) => code);
  }

  /** Its value where that is known. */
  get known(): number | undefined {
    return this.terms.size === 0 ? this.constant : undefined;
  }

  plus(other: Affine | number): Affine {
    if (typeof other === "number") return new Affine(this.constant + other, this.terms);
    const terms = new Map(this.terms);
    for (const [key, { code, factor }] of other.terms) {
      const sum = (terms.get(key)?.factor ?? 0) + factor;
      if (sum === 0) terms.delete(key);
      else terms.set(key, { code, factor: sum });
    }
    return new Affine(this.constant + other.constant, terms);
  }

  minus(other: Affine): Affine {
    return this.plus(other.times(Affine.of(-1)));
  }

  times(other: Affine): Affine {
    const factor = other.known;
    if (factor === undefined) {
      return this.known === undefined ? Affine.of(binary(this.code, "*", other.code)) : other.times(this);
    }
    if (factor === 0) return Affine.of(0);
    return new Affine(
      this.constant * factor + 0,
      new Map([...this.terms].map(([key, own]) => [key, { ...own, factor: own.factor * factor }])),
    );
  }

  /** With each piece of code replaced. */
  map(replace: (code: Expression) => Expression): Affine {
    return [...this.terms.values()].reduce(
      (sum, { code, factor }) => sum.plus(Affine.of(replace(code)).times(Affine.of(factor))),
      Affine.of(this.constant),
    );
  }

  get code(): Expression {
    const parts = [...this.terms.values()].map(({ code, factor }) => ({
      negative: factor < 0,
      code: Math.abs(factor) === 1 ? code : binary(Math.abs(factor), "*", code),
    }));
    if (this.constant !== 0) parts.push({ negative: this.constant < 0, code: literal(Math.abs(this.constant)) });
    if (parts.length === 0 || this.known !== undefined) return literal(this.constant);
    const lead = parts.findIndex((part) => !part.negative);
    const first = lead < 0 ? literal(0) : parts.splice(lead, 1)[0].code;
    return parts.reduce((sum, part) => binary(sum, part.negative ? "-" : "+", part.code), first);
  }
}
