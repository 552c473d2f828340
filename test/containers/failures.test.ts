// An operation that throws leaves its array or container as it was.
import { describe, expect, test } from "vitest";
import * as runtime from "../../runtime/src/index.js";
import { KINDS, Particle, particle } from "./element-kinds.js";

const { allocatable, allocate, append, Integer64Array, Real32Array, Real64Array, reallocate, Vector } = runtime;
const TOO_MANY = 2 ** 40;

class Uncopyable extends Particle {
  override get id(): number {
    throw new Error("cannot be copied");
  }
}

function wrongValuesOf({ category, kind }) {
  if (category === "derived") return [null, Object.create(Uncopyable.prototype)];
  return [category === "integer" && kind >= 8 ? 5 : category === "integer" || category === "real" ? 5n : null];
}

const storable = KINDS.filter(({ mold }) => mold.type.category !== "logical" && mold.type.kind !== 16);

describe.each(storable)("with $label", ({ mold, make, read }) => {
  const values = [1, 2, 3].map(make);
  const good = make(4);

  test("an array is unchanged", () => {
    const attempts = wrongValuesOf(mold.type).flatMap((wrong) => [
      (a) => reallocate(a, 9, { fill: wrong }),
      (a) => reallocate(a, [0, 9], { fill: wrong }),
      (a) => append(a, [good, wrong]),
    ]);
    const [wrong] = wrongValuesOf(mold.type);
    attempts.push(
      (a) => a.setAll([good, wrong]),
      (a) => append(a, 5 as never),
      (a) => reallocate(a, TOO_MANY),
      (a) => runtime.ensureShape(a, TOO_MANY),
      (a) => runtime.ensureShape(a, 2, 2),
      (a) => runtime.reassign(a, mold.like([2, 2])),
    );
    for (const attempt of attempts) {
      const array = allocate(mold.like(allocatable(1)), [0, 2]).setAll(values);
      expect(() => attempt(array), String(attempt)).toThrow();
      expect([array.lbound(1), ...array.toArray().map(read)], String(attempt)).toEqual([0, 1, 2, 3]);
      reallocate(array, 5);
      expect(array.toArray().map(read), String(attempt)).toEqual([1, 2, 3, 0, 0]);
    }
  });

  test("an unallocated array stays so", () => {
    const array = mold.like(allocatable(1));
    for (const fill of wrongValuesOf(mold.type)) expect(() => reallocate(array, 2, { fill })).toThrow();
    expect(() => runtime.allocateFrom(array, mold.like([3]), 2)).toThrow();
    expect(runtime.allocated(array)).toBe(false);
  });

  test("a vector and a ragged array are unchanged", () => {
    for (const wrong of wrongValuesOf(mold.type)) {
      const vector = Vector.from(mold, values);
      expect(() => vector.insert(1, wrong)).toThrow();
      expect(() => vector.insertAll(2, [good, good, good, wrong])).toThrow();
      expect(() => vector.push(wrong)).toThrow();
      expect(() => vector.resize(40, wrong)).toThrow();
      vector.resize(vector.size + 4);
      expect(vector.toArray().map(read)).toEqual([1, 2, 3, 0, 0, 0, 0]);

      const ragged = runtime.RaggedArray.from(mold, [values]);
      expect(() => ragged.push(1, wrong)).toThrow();
      expect(() => ragged.insertRow(1, [good, wrong])).toThrow();
      expect(() => ragged.resizeRow(1, 7, wrong)).toThrow();
      expect(ragged.toRows().map((row) => row.map(read))).toEqual([[1, 2, 3]]);
    }
  });

  test("an array can be appended to itself, and given as values", () => {
    const array = allocate(mold.like(allocatable(1)), 3).setAll(values);
    append(array, array);
    expect(mold.like([6]).setAll(array).toArray().map(read)).toEqual([1, 2, 3, 1, 2, 3]);
  });
});

test("an array keeps its type and its elements where another type is assigned to it", () => {
  const array = allocate(new Integer64Array(allocatable(1)), 2).fill(7n);
  expect(() => runtime.reassign<unknown>(array, Real64Array.from([1.5, 2, 3]))).toThrow();
  expect([String(array), ...array]).toEqual([expect.stringMatching(/^integer.*\(1:2\)$/), 7n, 7n]);
});

test("matrices are unchanged", () => {
  const dense = runtime.Matrix.fromRows(Integer64Array, [[1n, 2n]]);
  const wrong = 5 as never;
  expect(() => dense.insertRow(1, [3n, wrong])).toThrow();
  expect(() => dense.insertColumn(3, [wrong])).toThrow();
  expect(() => dense.resize(1, 3, wrong)).toThrow();
  expect(dense.toRows()).toEqual([[1n, 2n]]);
  const sparse = runtime.SparseMatrix.fromDense(dense);
  sparse.resize(2, 2);
  expect(() => sparse.set(2, 1, wrong)).toThrow();
  expect(() => sparse.add(1, 1, wrong)).toThrow();
  expect([...sparse].flat()).toEqual([1, 1, 1n, 1, 2, 2n]);
});

test("rows stay where a finaliser throws", () => {
  const ragged = runtime.RaggedArray.from(runtime.objectsOf(Particle), [[particle(1)], [particle(2)]]);
  ragged.get(2, 1).finalize = () => {
    throw new Error("still in use");
  };
  expect(() => ragged.removeRows(1, 2)).toThrow("still in use");
  expect(ragged.toRows().map(([{ id }]) => id)).toEqual([1, 2]);
});

test.each([
  [Real32Array, "real general\n1 1 1\n1 1 1e300", "line 3: 1e300 does not fit"],
  [Real64Array, "real general\n1 1 1\n1 1 -1e999", "line 3: -1e999 does not fit"],
  [runtime.Complex32Array, "complex general\n1 1 1\n1 1 1 1e39", "line 3: 1e39 does not fit"],
  [Real32Array, "real general\n1 1 2\n1 1 3e38\n1 1 3e38", "line 4: element (1, 1) does not fit"],
  [runtime.Integer8Array, "integer general\n1 1 2\n1 1 100\n1 1 100", "line 4: element (1, 1) does not fit"],
  [runtime.Integer8Array, "integer skew-symmetric\n2 2 1\n2 1 -128", "line 3: element (1, 2) does not fit"],
])("Matrix Market refuses a value beyond the type's range: %#", (kind, text, message) => {
  expect(() => runtime.readMatrixMarket(kind as never, `%%MatrixMarket matrix coordinate ${text}`)).toThrow(message);
});
