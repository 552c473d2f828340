// Random expressions of mixed kinds whose value the standard defines: nothing overflows, and no divisor is zero.
import fc from "fast-check";

type Category = "integer" | "real" | "complex";

/** `bound` is at least its magnitude. */
interface Term {
  text: string;
  category: Category;
  kind: number;
  bound: number;
}

const KINDS = { integer: [1, 2, 4, 8], real: [4, 8], complex: [4, 8] };
const ORDER = Object.keys(KINDS) as Category[];
const LARGEST_REAL = 1e15;

export class Generator {
  private readonly stream: number[];
  private readonly variables: Term[] = [];
  /** The declarations and assignments that the expressions rely on. */
  readonly prologue: string[];

  constructor(seed: number) {
    this.stream = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 60_000 });
    const assignments: string[] = [];
    const declarations = ORDER.flatMap((category) =>
      KINDS[category].flatMap((kind) =>
        [1, 2, 3].map((n) => {
          const value = this.literal(category, kind);
          const text = `${category[0]}${kind}_${n}`;
          this.variables.push({ ...value, text });
          assignments.push(`${text} = ${value.text}`);
          return `${category}(${kind}) :: ${text}`;
        }),
      ),
    );
    this.prologue = [...declarations, ...assignments];
  }

  expression(): string {
    const [a, b] = [this.term(this.pick(ORDER), 3), this.term(this.pick(ORDER), 1)];
    if (this.below(8) > 0) return a.text;
    const isOrdered = a.category !== "complex" && b.category !== "complex";
    return `${a.text} ${this.pick(isOrdered ? ["<", ">=", "=="] : ["==", "/="])} ${b.text}`;
  }

  private below(limit: number): number {
    return this.stream.pop()! % limit;
  }

  private pick<T>(choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  private literal(category: Category, kind: number): Term {
    const sign = this.pick(["", "-"]);
    if (category === "integer") {
      const bound = 1 + this.below(this.pick([9, 2 ** Math.min(4 * kind, 30)])) * (kind === 8 ? this.pick([1, 999_983]) : 1);
      return { text: `(${sign}${bound}_${kind})`, category, kind, bound };
    }
    const part = () => `${this.below(40)}.${this.pick([5, 1 + this.below(99_999)])}_${kind}`;
    const text = category === "real" ? `(${sign}${part()})` : `(${sign}${part()}, ${this.pick(["", "-"])}${part()})`;
    return { text, category, kind, bound: 60 };
  }

  private term(category: Category, depth: number): Term {
    if (depth === 0) {
      // gfortran works out complex constants exactly, and Farport as it does variables.
      if (this.below(4) === 0 && category !== "complex") return this.literal(category, this.pick(KINDS[category]));
      return this.pick(this.variables.filter((variable) => variable.category === category));
    }
    const a = this.term(category, depth - 1);
    const made = this.below(2) === 0 ? this.operation(a, depth - 1) : this[category](a, depth - 1);
    return made.bound < (category === "integer" ? 2 ** (8 * made.kind - 1) : LARGEST_REAL) ? made : a;
  }

  private operation(a: Term, depth: number): Term {
    const b = this.term(this.pick(ORDER.slice(0, ORDER.indexOf(a.category) + 1)), depth);
    const kind = b.category === "integer" && a.category !== "integer" ? a.kind : Math.max(a.kind, b.kind);
    const [x, y] = this.below(2) === 0 ? [a, b] : [b, a];
    const power = this.below(4);
    const [text, bound, own = kind] = this.pick<[string, number, number?]>([
      [`(${x.text} + ${y.text})`, x.bound + y.bound],
      [`(${x.text} - ${y.text})`, x.bound + y.bound],
      [`(${x.text} * ${y.text})`, x.bound * y.bound],
      [`(${x.text} / ${nonzero(y)})`, 2 * x.bound],
      [`(${x.text} * ${y.text} - ${a.text})`, x.bound * y.bound + a.bound],
      [`(-${a.text})`, a.bound, a.kind],
      [`(${a.text} ** ${power}_1)`, Math.max(1, a.bound ** power), a.kind],
    ]);
    return { text, bound, kind: own, category: a.category };
  }

  /** The functions that integers and reals share. */
  private ordered(a: Term, depth: number): [string, number][] {
    const other = this.term(a.category, depth);
    const fits = a.category === "real" || other.bound < 2 ** (8 * a.kind - 1);
    const b = fits ? { ...other, kind: a.kind, text: `${a.category === "real" ? "real" : "int"}(${other.text}, ${a.kind})` } : a;
    const either = Math.max(a.bound, b.bound);
    return [
      ...["max", "min", "sign"].map((name): [string, number] => [`${name}(${a.text}, ${b.text})`, either]),
      ...["mod", "modulo"].map((name): [string, number] => [`${name}(${a.text}, ${nonzero(b)})`, b.bound + 1]),
      [`dim(${a.text}, ${b.text})`, a.bound + b.bound],
      [`abs(${a.text})`, a.bound],
      [`merge(${a.text}, ${b.text}, ${a.text} > 0)`, either],
    ];
  }

  private integer(a: Term, depth: number): Term {
    const { text, kind } = a;
    const bits = 8 * kind;
    const at = this.below(bits);
    const x = this.term("real", depth);
    // Setting the lowest bit keeps out the most negative value, which has no negation.
    const odd = (call: string): [string, number] => [`ior(${call}, 1_${kind})`, 2 ** (bits - 1) * (1 - 2 ** -50)];
    const [made, bound, own = kind] = this.pick<[string, number, number?]>([
      ...this.ordered(a, depth),
      ...["int", "nint", "floor", "ceiling"].map((name): [string, number] => [`${name}(${x.text}, ${kind})`, 1.01 * x.bound + 1]),
      ...["shiftl", "shiftr", "shifta", "ishftc", "ibset", "ibclr"].map((name) => odd(`${name}(${text}, ${at})`)),
      odd(`ishft(${text}, ${at - bits / 2} + mod(i4_1, 2))`),
      odd(`ibits(${text}, ${at}, ${this.below(bits - at + 1)})`),
      odd(`dshiftl(${text}, not(${text}), ${at})`),
      odd(`ieor(${text}, maskr(${at}, ${kind}))`),
      ...["popcnt", "leadz", "trailz", "poppar"].map((name): [string, number, number] => [`${name}(${text})`, 64, 4]),
      [`exponent(${x.text})`, 1100, 4],
    ]);
    return { text: made, bound, kind: own, category: "integer" };
  }

  private real(a: Term, depth: number): Term {
    const [n, z] = [this.term("integer", depth), this.term("complex", depth)];
    const [text, bound, kind = a.kind] = this.pick<[string, number, number?]>([
      ...this.ordered(a, depth),
      ...["aint", "anint", "fraction", "spacing"].map((name): [string, number] => [`${name}(${a.text})`, a.bound + 1]),
      [`sqrt(abs(${a.text}))`, a.bound + 1],
      [`nearest(${nonzero(a)}, -1.0)`, a.bound + 2],
      [`scale(${a.text}, ${this.below(9) - 4})`, 16 * a.bound],
      [`real(${n.text}, ${a.kind})`, n.bound],
      [`dble(${a.text})`, a.bound, 8],
      [`aimag(${z.text})`, z.bound, z.kind],
      [`real(${z.text})`, z.bound, z.kind],
    ]);
    return { text, bound, kind, category: "real" };
  }

  private complex(a: Term, depth: number): Term {
    const [x, n, kind] = [this.term("real", depth), this.term("integer", depth), this.pick(KINDS.complex)];
    return this.pick<Term>([
      { ...a, text: `conjg(${a.text})` },
      { ...a, text: `cmplx(${a.text}, kind=${kind})`, kind },
      { ...a, text: `cmplx(${x.text}, ${n.text}, ${kind})`, kind, bound: x.bound + n.bound },
    ]);
  }
}

function nonzero({ text, category, kind }: Term): string {
  if (category === "integer") return `ior(${text}, 1_${kind})`;
  return category === "real" ? `sign(abs(${text}) + 1, ${text})` : `cmplx(abs(real(${text})) + 1, aimag(${text}), ${kind})`;
}
