import { Linear } from "../../analysis/linear.js";
import { binary, literal, type Operand } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import { expressionText } from "../../tree/print/index.js";
import { integerIn } from "./code.js";

/** A linear expression whose unknowns are pieces of code, so that index arithmetic simplifies before it is written. */
export class Affine {
  private constructor(
    /** Each unknown is the printed text of a piece, so that equal pieces are added together. */
    private readonly value: Linear,
    private readonly codes: ReadonlyMap<string, Expression> = new Map(),
  ) {}

  static of(value: Operand): Affine {
    if (typeof value === "number") return new Affine(Linear.of(value));
    const known = integerIn(value);
    if (known !== undefined) return new Affine(Linear.of(Number(known)));
    const text = expressionText(value);
    return new Affine(Linear.of(text), new Map([[text, value]]));
  }

  get constant(): number {
    return this.value.constant;
  }

  /** Its value where that is known. */
  get known(): number | undefined {
    return this.value.known;
  }

  /** The pieces of code that it holds multiples of. */
  get pieces(): Expression[] {
    return this.terms.map(({ code }) => code);
  }

  private get terms(): { code: Expression; factor: number }[] {
    return this.value.terms.map(({ unknown, factor }) => ({ code: this.codes.get(unknown)!, factor }));
  }

  plus(other: Affine | number): Affine {
    if (typeof other === "number") return new Affine(this.value.plus(other), this.codes);
    return new Affine(this.value.plus(other.value), new Map([...this.codes, ...other.codes]));
  }

  minus(other: Affine): Affine {
    return this.plus(other.times(Affine.of(-1)));
  }

  times(other: Affine): Affine {
    if (other.known !== undefined) return new Affine(this.value.times(other.known), this.codes);
    return this.known === undefined ? Affine.of(binary(this.code, "*", other.code)) : other.times(this);
  }

  /** With each piece of code replaced. */
  map(replace: (code: Expression) => Expression): Affine {
    return this.terms.reduce(
      (sum, { code, factor }) => sum.plus(Affine.of(replace(code)).times(Affine.of(factor))),
      Affine.of(this.constant),
    );
  }

  get code(): Expression {
    const parts = this.terms.map(({ code, factor }) => ({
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
