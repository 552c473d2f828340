export interface Term<Unknown> {
  readonly unknown: Unknown;
  /** It is never 0. */
  readonly factor: number;
}

const NO_TERMS: readonly Term<never>[] = [];

/**
 * An integer written as a constant plus multiples of unknowns, such as `2 * n - i + 1`. Each user chooses what an unknown is:
 * the key of an expression, a value of the flow analysis, or a piece of translated code. Unknowns are compared with `===`.
 */
export class Linear<Unknown = string> {
  constructor(
    readonly constant: number,
    /** Each unknown appears at most once. */
    readonly terms: readonly Term<Unknown>[] = NO_TERMS,
  ) {}

  /** A number, or one unknown. */
  static of<Unknown = string>(value: number | NoInfer<Unknown>): Linear<Unknown> {
    return typeof value === "number" ? new Linear(value) : new Linear(0, [{ unknown: value, factor: 1 }]);
  }

  /** Its value, if it has no unknowns. */
  get known(): number | undefined {
    return this.terms.length === 0 ? this.constant : undefined;
  }

  get unknowns(): Unknown[] {
    return this.terms.map(({ unknown }) => unknown);
  }

  factorOf(unknown: Unknown): number {
    return this.terms.find((term) => term.unknown === unknown)?.factor ?? 0;
  }

  /** `this + factor * other`. The terms keep their order, and new ones come last. */
  plus(other: Linear<Unknown> | number, factor = 1): Linear<Unknown> {
    if (typeof other === "number") return new Linear(this.constant + factor * other, this.terms);
    const constant = this.constant + factor * other.constant;
    if (other.terms.length === 0 || factor === 0) return new Linear(constant, this.terms);
    const terms = [...this.terms];
    for (const { unknown, factor: own } of other.terms) {
      const index = terms.findIndex((term) => term.unknown === unknown);
      const sum = own * factor + (index < 0 ? 0 : terms[index].factor);
      if (index < 0) terms.push({ unknown, factor: sum });
      else if (sum === 0) terms.splice(index, 1);
      else terms[index] = { unknown, factor: sum };
    }
    return new Linear(constant, terms);
  }

  minus(other: Linear<Unknown> | number): Linear<Unknown> {
    return this.plus(other, -1);
  }

  times(factor: number): Linear<Unknown> {
    return new Linear<Unknown>(0).plus(this, factor);
  }

  equals(other: Linear<Unknown> | number): boolean {
    return this.minus(other).known === 0;
  }

  /** Where the unknowns are strings, equal values give equal text. */
  toString(): string {
    return [this.constant, ...this.terms.map(({ unknown, factor }) => `${factor}*${unknown}`).sort()].join("+");
  }
}
