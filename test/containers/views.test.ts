import fc from "fast-check";
import ndarray from "ndarray";
import { expect, test } from "vitest";
import {
  Complex,
  Complex64Array,
  fromNdarray,
  fromTypedArray,
  Integer32Array,
  Real64Array,
  stringsOf,
  toNdarray,
  toTypedArray,
} from "../../runtime/src/index.js";
import { SEEDED, subscriptsIn } from "./element-kinds.js";

const counting = (length: number) => Float64Array.from({ length }, (_, i) => i);

test("a view of any ndarray has the same elements, and so has the view of that", () => {
  const extents = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 1, max: 5 })));
  const steps = fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(1, -1, 2, -2)));
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const property = fc.property(extents, steps, order, (shape, step, axes) => {
    const whole = ndarray(counting(shape[0] * shape[1] * shape[2]), shape);
    const theirs = whole.step(...step).transpose(...axes);
    const ours = fromNdarray(Real64Array, theirs);
    const { data, shape: extents, stride, offset } = toNdarray(ours);
    const back = ndarray(data, extents, stride, offset);
    const places = subscriptsIn([0, 0, 0], theirs.shape);
    expect(ours.toArray()).toEqual(places.map((place) => theirs.get(...place)));
    expect(ours.toArray()).toEqual(places.map((place) => back.get(...place)));
    ours.set(1, 1, 1, -1);
    expect(theirs.get(0, 0, 0)).toBe(-1);
  });
  fc.assert(property, SEEDED);
});

test("writes go through to a typed array and back", () => {
  const data = new Int32Array(6);
  const array = fromTypedArray(Integer32Array, data, [[0, 1], 3]);
  array.set(1, 2, 7);
  toTypedArray(array.section(":", 3))[0] = 9;
  expect([...data]).toEqual([0, 0, 0, 7, 9, 0]);
});

test("complex numbers are pairs", () => {
  const array = fromTypedArray(Complex64Array, counting(8));
  const layout = toNdarray(array.section([4, 1, -2]));
  expect(layout).toMatchObject({ shape: [2, 2], stride: [-4, 1], offset: 6 });
  expect(fromNdarray(Complex64Array, layout).toArray()).toEqual([new Complex(6, 7), new Complex(2, 3)]);
});

test("an assignment between two views of one buffer goes as if through a temporary", () => {
  const data = counting(5);
  fromTypedArray(Real64Array, data.subarray(1)).assign(fromTypedArray(Real64Array, data.subarray(0, 4)));
  expect([...data]).toEqual([0, 0, 1, 2, 3]);
});

test("refuses what would need a copy or would reach outside", () => {
  const data = counting(4);
  expect(() => fromTypedArray(Integer32Array, data)).toThrow("an array of integer(4) cannot lie on a Float64Array");
  expect(() => fromTypedArray(Real64Array, data, [2, 3])).toThrow("needs 6 numbers, but the Float64Array has 4");
  expect(() => fromNdarray(Real64Array, { data, shape: [3], stride: [2], offset: 0 })).toThrow("reaches outside");
  expect(() => fromNdarray(Complex64Array, { data, shape: [4], stride: [1], offset: 0 })).toThrow("whole elements");
  expect(() => toTypedArray(fromTypedArray(Real64Array, data).section([1, 4, 2]))).toThrow("is not contiguous");
  expect(() => toTypedArray(stringsOf(2))).toThrow("do not lie in a typed array");
});
