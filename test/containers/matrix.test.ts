import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Complex,
  Complex64Array,
  type FortranArray,
  Integer32Array,
  Integer64Array,
  Matrix,
  Real32Array,
  Real64Array,
  type Scalar,
  SparseMatrix,
  startProfiler,
} from "../../runtime/src/index.js";
import { SEEDED } from "./element-kinds.js";

type Rows = number[][];

const table = (rows: number, columns: number, element: (i: number, j: number) => number): Rows =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => element(i, j) + 0));
const product = (a: Rows, b: Rows, columns: number) =>
  table(a.length, columns, (i, j) => b.reduce((sum, row, k) => sum + a[i][k] * row[j], 0));
const rowsOf = (rows: number, columns: number, value: fc.Arbitrary<number>) =>
  fc.array(fc.array(value, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const small = fc.integer({ min: -9, max: 9 });

const NUMERIC: { mold: FortranArray<Scalar>; make: (n: number) => Scalar }[] = [
  { mold: new Real64Array([0]), make: Number },
  { mold: new Real32Array([0]), make: Number },
  { mold: new Integer32Array([0]), make: Number },
  { mold: new Integer64Array([0]), make: BigInt },
  { mold: new Complex64Array([0]), make: (n) => new Complex(n) },
];

describe.each(NUMERIC)("of $mold.type.name", ({ mold, make }) => {
  const read = (value: Scalar) => (value instanceof Complex ? value.re + value.im : Number(value)) + 0;
  const numbers = (matrix: Matrix<Scalar>) => matrix.toRows().map((row) => row.map(read));
  const dense = (rows: Rows, columns: number) => {
    const matrix = new Matrix(mold, rows.length, columns);
    rows.forEach((row, i) => matrix.row(i + 1).setAll(row.map(make)));
    return matrix;
  };
  const factors = fc
    .tuple(fc.nat(9), fc.nat(9), fc.nat(9))
    .chain(([m, k, n]) =>
      fc.tuple(
        rowsOf(m, k, fc.oneof(fc.constant(0), small)),
        rowsOf(k, n, fc.oneof(fc.constant(0), small)),
        fc.constant(n),
      ),
    );

  test("a matrix gains and loses rows and columns as nested Arrays do", () => {
    const name = fc.constantFrom("resize", "insertRow", "insertColumn", "removeRows", "removeColumns");
    const property = fc.property(fc.array(fc.tuple(name, fc.nat(7), fc.nat(7)), { size: "medium" }), (steps) => {
      const matrix = new Matrix(mold, 0, 0);
      let [model, columns, counter]: [Rows, number, number] = [[], 0, 0];
      for (const [step, a, b] of steps) {
        const [i, j] = [a % (model.length + 1), a % (columns + 1)];
        const fresh = (length: number) => Array.from({ length }, () => ++counter);
        if (step === "resize") {
          matrix.resize(a, b, make(++counter));
          [model, columns] = [table(a, b, (r, c) => model[r]?.[c] ?? counter), b];
        } else if (step === "insertRow") {
          model.splice(i, 0, fresh(columns));
          matrix.insertRow(i + 1, model[i].map(make));
        } else if (step === "insertColumn") {
          const column = fresh(model.length);
          model.forEach((row, r) => row.splice(j, 0, column[r]));
          matrix.insertColumn(j + 1, column.map(make));
          columns++;
        } else if (step === "removeRows") {
          matrix.removeRows(i + 1, model.splice(i, b % 3).length);
        } else {
          const count = Math.min(b % 3, columns - j);
          for (const row of model) row.splice(j, count);
          matrix.removeColumns(j + 1, count);
          columns -= count;
        }
        expect([numbers(matrix), matrix.columns]).toEqual([model, columns]);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 25 });
  });

  test("dense products, sums and transposes agree with loops", () => {
    const property = fc.property(factors, ([a, b, n]) => {
      const [left, right] = [dense(a, b.length), dense(b, n)];
      expect(numbers(left.times(right))).toEqual(product(a, b, n));
      expect(numbers(right.transpose())).toEqual(table(n, b.length, (i, j) => b[j][i]));
      expect(numbers(right.scaled(make(3)).plus(right))).toEqual(table(b.length, n, (i, j) => 4 * b[i][j]));
      if (n > 0)
        expect(left.times(right.column(n)).toArray().map(read)).toEqual(product(a, b, n).map((row) => row[n - 1]));
    });
    fc.assert(property, SEEDED);
  });

  test("a sparse matrix agrees with a dense model while it is assembled and resized", () => {
    const name = fc.constantFrom("add", "add", "add", "set", "set", "resize");
    const property = fc.property(
      fc.array(fc.tuple(name, fc.nat(11), fc.nat(11), small), { size: "medium" }),
      (steps) => {
        const sparse = new SparseMatrix(mold, 8, 8);
        let model = table(8, 8, () => 0);
        for (const [step, i, j, value] of steps) {
          if (step === "resize") {
            const compressed = [sparse.toCsr(), sparse.toCsc()];
            model = table(i + 4, j + 4, (r, c) => model[r]?.[c] ?? 0);
            for (const matrix of [sparse, ...compressed]) {
              matrix.resize(i + 4, j + 4);
              expect(numbers(matrix.toDense())).toEqual(model);
            }
          } else if (i < sparse.rows && j < sparse.columns) {
            sparse[step](i + 1, j + 1, make(value));
            model[i][j] = value + (step === "add" ? model[i][j] : 0);
          }
        }
        for (const matrix of [sparse, sparse.toCsr(), sparse.toCsc(), sparse.toCsr().toCsc()]) {
          expect(table(matrix.rows, matrix.columns, (i, j) => read(matrix.get(i + 1, j + 1)))).toEqual(model);
          expect(numbers(matrix.transpose().toDense().transpose())).toEqual(model);
        }
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  });

  test("sparse products agree with loops, in every pair of formats", () => {
    const property = fc.property(factors, ([a, b, n]) => {
      const [left, right] = [dense(a, b.length), dense(b, n)].map((matrix) => SparseMatrix.fromDense(matrix));
      const expected = product(a, b, n);
      for (const first of [left.toCsr(), left.toCsc()]) {
        expect(numbers(first.times(dense(b, n)))).toEqual(expected);
        for (const second of [right.toCsr(), right.toCsc()]) {
          const result = first.times(second);
          expect(table(a.length, n, (i, j) => read(result.get(i + 1, j + 1)))).toEqual(expected);
        }
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe("LU", () => {
  // Strong diagonals, with the rows turned round so that elimination must exchange them.
  const systems = fc
    .integer({ min: 1, max: 8 })
    .chain((n) => fc.tuple(rowsOf(n, n, small), rowsOf(n, 2, small)))
    .map(([a, x]) => [a.map((row, i) => row.map((value, j) => (i === j ? 200 : value))).reverse(), x]);

  test("solves real and complex systems", () => {
    const property = fc.property(systems, ([a, x]) => {
      const real = Matrix.fromRows(Real64Array, a);
      const found = real.solve(real.times(Matrix.fromRows(Real64Array, x)));
      found.toRows().forEach((row, i) => row.forEach((value, j) => expect(value).toBeCloseTo(x[i][j], 10)));

      const elements = a.map((row, i) => row.map((value, j) => new Complex(i - j, value)));
      const complex = Matrix.fromRows(Complex64Array, elements);
      const z = complex.solve(complex.times(Complex64Array.from(x.map(([re, im]) => new Complex(re, im)))));
      z.toArray().forEach(({ re, im }, i) => expect(Math.hypot(re - x[i][0], im - x[i][1])).toBeLessThan(1e-10));
    });
    fc.assert(property, SEEDED);
  });

  test("the determinant agrees with expansion by minors", () => {
    const expanded = ([first, ...rest]: Rows): number =>
      first?.reduce((sum, value, j) => sum + (-1) ** j * value * expanded(rest.map((row) => row.toSpliced(j, 1))), 0) ??
      1;
    const property = fc.property(
      fc.nat(4).chain((n) => rowsOf(n, n, small)),
      (a) => void expect(Matrix.fromRows(Real64Array, a).lu().determinant).toBeCloseTo(expanded(a), 8),
    );
    fc.assert(property, SEEDED);
  });

  test("says why it cannot solve", () => {
    const b = Real64Array.from([1, 2]);
    expect(() => new Matrix(Real64Array, 2, 2, "a").solve(b)).toThrow("'a' is singular: column 1 has no pivot");
    expect(() => new Matrix(Real64Array, 2, 3, "a").lu()).toThrow("cannot factor 'a': it is 2 by 3");
    expect(() => new Matrix(Integer32Array, 2, 2, "a").lu()).toThrow("cannot factor 'a': it holds integers");
    expect(() => Matrix.identity(Real64Array, 3, "a").solve(b)).toThrow("'a' has 3 rows, but 'array' has 2");
  });
});

test("a block writes through, and cannot be resized", () => {
  const matrix = new Matrix(Integer32Array, 2, 3, "m");
  const block = matrix.block(":", [1, 3, 2]);
  block.diagonal().fill(7);
  expect(matrix.array.toArray()).toEqual([7, 0, 0, 0, 0, 7]);
  expect(() => block.insertRow(1)).toThrow("'m' is neither allocatable nor a pointer");
  expect(() => matrix.insertRow(1, [1, 2])).toThrow("a row of 'm' needs 3 values, not 2");
  expect(matrix.rows).toBe(2);
});

test("the profiler sees matrices until they are released", () => {
  const profiler = startProfiler();
  const dense = Matrix.identity(Real64Array, 10, "dense");
  const sparse = SparseMatrix.fromDense(dense);
  const before = profiler.currentBytes;
  const [csr, csc] = [sparse.toCsr(), sparse.toCsc()];
  expect(profiler.currentBytes - before).toBe(2 * (11 * 4 + 10 * 4 + 10 * 8));
  for (const matrix of [csr.times(csc), dense.solve(dense), dense, sparse, csr, csc]) matrix.release();
  expect(profiler.stop().liveAtExit).toEqual([]);
  expect(() => csr.get(1, 1)).toThrow("'dense' is used, but is not allocated");
});
