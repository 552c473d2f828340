import { binary } from "./code.js";

/** An integer as a constant plus multiples of pieces of code, so that index arithmetic simplifies before it is written. */
export class Affine {
  private constructor(
    readonly constant: number,
    readonly terms: ReadonlyMap<string, number>,
  ) {}

  static of(value: number | string): Affine {
    if (typeof value === "number" || /^-?\d+$/.test(value)) return new Affine(Number(value), new Map());
    return new Affine(0, new Map([[value, 1]]));
  }

  /** Its value where that is known. */
  get known(): number | undefined {
    return this.terms.size === 0 ? this.constant : undefined;
  }

  plus(other: Affine | number): Affine {
    if (typeof other === "number") return new Affine(this.constant + other, this.terms);
    const terms = new Map(this.terms);
    for (const [code, factor] of other.terms) {
      const sum = (terms.get(code) ?? 0) + factor;
      if (sum === 0) terms.delete(code);
      else terms.set(code, sum);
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
    return new Affine(this.constant * factor + 0, new Map([...this.terms].map(([code, own]) => [code, own * factor])));
  }

  /** With each piece of code replaced. */
  map(replace: (code: string) => string): Affine {
    return [...this.terms].reduce(
      (sum, [code, factor]) => sum.plus(Affine.of(replace(code)).times(Affine.of(factor))),
      Affine.of(this.constant),
    );
  }

  get code(): string {
    const parts = [...this.terms].map(([code, factor]) => ({
      negative: factor < 0,
      code: Math.abs(factor) === 1 ? code : binary(String(Math.abs(factor)), "*", code),
    }));
    if (this.constant !== 0) parts.push({ negative: this.constant < 0, code: String(Math.abs(this.constant)) });
    if (parts.length === 0 || this.known !== undefined) return String(this.constant);
    const lead = parts.findIndex((part) => !part.negative);
    const first = lead < 0 ? "0" : parts.splice(lead, 1)[0].code;
    return parts.reduce((sum, part) => binary(sum, part.negative ? "-" : "+", part.code), first);
  }
}
