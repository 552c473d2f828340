// The Matrix Market exchange format.
import type { FortranArray } from "../../arrays/fortran-array.js";
import { FortranError } from "../../errors.js";
import { arithmeticOf } from "../../intrinsics/arrays/arithmetic.js";
import { Complex } from "../../values/complex.js";
import type { ElementType } from "../../values/element-type.js";
import type { ArrayKind, Scalar } from "../array-kind.js";
import { Matrix } from "../matrix.js";
import type { CompressedMatrix } from "../sparse/compressed-matrix.js";
import { isZero, SparseMatrix } from "../sparse/sparse-matrix.js";

const BANNER =
  /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|real|complex)\s+(general|symmetric|skew-symmetric|hermitian)\s*$/i;
/** Each can be read into those after it. */
const FIELDS = ["pattern", "integer", "real", "complex"];

/** Whether an integer, a real or one part of a complex number is within the type's range. */
function fits(value: number | bigint, { category, kind }: ElementType<Scalar>): boolean {
  if (category === "integer") return BigInt.asIntN(8 * kind, BigInt(value)) === BigInt(value);
  return Number.isFinite(kind === 4 ? Math.fround(Number(value)) : value);
}

/** An infinity that the file spells out is no overflow. */
function sumFits(a: Scalar, b: Scalar, type: ElementType<Scalar>): boolean {
  if (a instanceof Complex && b instanceof Complex) return sumFits(a.re, b.re, type) && sumFits(a.im, b.im, type);
  if (typeof a === "bigint") return fits(a + (b as bigint), type);
  return !Number.isFinite(a) || !Number.isFinite(b) || fits(Number(a) + Number(b), type);
}

/** The lines that hold data, as words. */
class Records {
  private line = 0;
  private readonly lines: string[];

  constructor(
    text: string,
    private readonly name: string,
  ) {
    this.lines = text.split(/\r\n?|\n/);
  }

  banner(): string[] {
    const words = BANNER.exec(this.lines[this.line++])?.slice(1);
    if (!words) this.fail("expected a banner such as '%%MatrixMarket matrix coordinate real general'");
    return words.map((word) => word.toLowerCase());
  }

  /** Undefined at the end. */
  next(): string[] | undefined {
    while (this.line < this.lines.length) {
      const text = this.lines[this.line++].trim();
      if (text !== "" && !text.startsWith("%")) return text.split(/\s+/);
    }
    return undefined;
  }

  take(count: number, what: string): string[] {
    const words = this.next() ?? this.fail(`the file ends before ${what}`);
    return words.length === count ? words : this.fail(`expected ${count} numbers for ${what}, not ${words.length}`);
  }

  count(word: string, least = 0, most = Number.MAX_SAFE_INTEGER): number {
    if (!/^\+?\d+$/.test(word)) this.fail(`'${word}' is no size or subscript`);
    const count = Number(word);
    return count >= least && count <= most ? count : this.fail(`${word} is outside ${least}:${most}`);
  }

  real(word: string, type: ElementType<Scalar>): number {
    if (/^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(word)) {
      const value = Number(word.replace(/d/i, "e"));
      return fits(value, type) ? value : this.fail(`${word} does not fit in ${type.name}`);
    }
    if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
    return /^[+-]?nan$/i.test(word) ? NaN : this.fail(`'${word}' is no number`);
  }

  value(words: string[], type: ElementType<Scalar>, one: Scalar): Scalar {
    if (words.length === 0) return one;
    if (one instanceof Complex) return one.like(this.real(words[0], type), this.real(words[1] ?? "0", type));
    if (type.category === "real") return this.real(words[0], type);
    const integer = /^[+-]?\d+$/.test(words[0]) ? BigInt(words[0]) : this.fail(`'${words[0]}' is no integer`);
    if (!fits(integer, type)) this.fail(`${integer} does not fit in ${type.name}`);
    return typeof one === "number" ? Number(integer) : integer;
  }

  fail(cause: string): never {
    throw new FortranError(`${this.name}, line ${this.line}: ${cause}`);
  }
}

function mirrored(value: Scalar, symmetry: string): Scalar {
  if (symmetry === "skew-symmetric") return value instanceof Complex ? value.negated() : -value;
  return symmetry === "hermitian" && value instanceof Complex ? value.conjugate() : value;
}

/**
 * Reads a matrix of any layout, field and symmetry. Both halves of a symmetric matrix are stored, repeated entries
 * are summed, and the zeros of a dense file are left out. Errors start with `name`.
 */
export function readMatrixMarket<T extends Scalar, A extends FortranArray<T>>(
  kind: ArrayKind<T, A>,
  text: string,
  name = "sparse",
): SparseMatrix<T, A> {
  const records: Records = new Records(text, name);
  const [layout, field, symmetry] = records.banner();
  const matrix = new SparseMatrix<T, A>(kind, 0, 0, name);
  const { type } = matrix.values;
  if (FIELDS.indexOf(field) > FIELDS.indexOf(type.category)) records.fail(`${field} values do not fit in ${type.name}`);
  const dense = layout === "array";
  if (dense && field === "pattern") records.fail("an array cannot be a pattern");
  const [rows, columns, entries] = records.take(dense ? 2 : 3, "the sizes").map((word) => records.count(word));
  if (symmetry !== "general" && rows !== columns) records.fail(`a ${symmetry} matrix must be square`);
  matrix.resize(rows, columns);

  const width = field === "pattern" ? 0 : field === "complex" ? 2 : 1;
  const { one } = arithmeticOf(type);
  const add = (i: number, j: number, value: Scalar): void => {
    if (!sumFits(matrix.get(i, j), value, type)) records.fail(`element (${i}, ${j}) does not fit in ${type.name}`);
    matrix.add(i, j, value as T);
  };
  const store = (i: number, j: number, words: string[]): void => {
    const value = records.value(words, type, one);
    if (dense && isZero(value)) return;
    add(i, j, value);
    if (symmetry !== "general" && i !== j) add(j, i, mirrored(value, symmetry));
  };
  for (let j = 1; dense && rows > 0 && j <= columns; j++) {
    const first = symmetry === "general" ? 1 : symmetry === "skew-symmetric" ? j + 1 : j;
    for (let i = first; i <= rows; i++) store(i, j, records.take(width, `element (${i}, ${j})`));
  }
  for (let n = 1; !dense && n <= entries; n++) {
    const [i, j, ...words] = records.take(2 + width, `entry ${n} of ${entries}`);
    store(records.count(i, 1, rows), records.count(j, 1, columns), words);
  }
  if (records.next()) records.fail("there are more entries than the sizes announce");
  return matrix;
}

/** The shortest text that reads back as the same double. */
function spell(value: Scalar): string {
  if (value instanceof Complex) return `${spell(value.re)} ${spell(value.im)}`;
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").toLowerCase();
}

/** A sparse matrix in the coordinate layout, or a dense one in the array layout. */
export function writeMatrixMarket(matrix: SparseMatrix<Scalar> | CompressedMatrix<Scalar> | Matrix<Scalar>): string {
  const dense = matrix instanceof Matrix;
  const values = dense ? matrix.array : matrix.values;
  const lines = [
    `%%MatrixMarket matrix ${dense ? "array" : "coordinate"} ${values.type.category} general`,
    `${matrix.rows} ${matrix.columns}${dense ? "" : ` ${values.size}`}`,
  ];
  if (dense) values.forEachIndex((index) => lines.push(spell(values.load(index))));
  else matrix.forEach((i, j, value) => lines.push(`${i} ${j} ${spell(value)}`));
  return `${lines.join("\n")}\n`;
}
