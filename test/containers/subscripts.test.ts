import fc from "fast-check";
import { expect, test } from "vitest";
import { allocatable, type Bound, Integer8Array, Real64Array } from "../../runtime/src/index.js";
import { KINDS, SEEDED, subscriptsIn } from "./element-kinds.js";

type Subscripts = [number, ...number[]];

test("get and set find each element at any rank, and refuse every step outside", () => {
  const dimension = fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: 1, max: 3 }));
  const dimensions = fc.array(dimension, { minLength: 1, maxLength: 5 });
  const property = fc.property(fc.constantFrom(...KINDS), dimensions, (kind, list) => {
    const [lower, extents] = [list.map(([low]) => low), list.map(([, extent]) => extent)];
    const array = kind.mold.like(list.map(([low, extent]): Bound => [low, low + extent - 1]));
    const places = subscriptsIn(lower, extents) as Subscripts[];
    const values = places.map((_, n) => n % (kind.most + 1));
    places.forEach((place, n) => array.set(...place, kind.make(values[n])));
    expect(array.toArray().map(kind.read)).toEqual(values);
    expect(places.map((place) => kind.read(array.get(...place)))).toEqual(values);

    const outside = lower.flatMap((low, d) => [low - 1, low + extents[d], low + 0.5, NaN].map((i) => lower.with(d, i)));
    const otherRanks = [[...lower, 1], ...(lower.length > 1 ? [lower.slice(0, -1)] : [])];
    for (const place of [...outside, ...otherRanks] as Subscripts[]) {
      expect(() => array.get(...place)).toThrow(`array(${place.join(", ")})`);
      expect(() => array.set(...place, kind.make(0))).toThrow(`array(${place.join(", ")})`);
    }
  });
  fc.assert(property, SEEDED);
});

test("errors name the array, the subscripts and the bounds", () => {
  expect(() => new Real64Array([2, [0, 3]], "a").get(1, 4)).toThrow("a(1, 4) is outside the bounds a(1:2, 0:3)");
  expect(() => new Real64Array([2, 2], "a").get(1)).toThrow("a(1): 'a' has rank 2");
  expect(() => new Real64Array(allocatable(1), "a").set(1, 0)).toThrow("a(1) is used, but 'a' is not allocated");
});

test("arrays that share a buffer start as zero, and leave each other alone", () => {
  const arrays = Array.from({ length: 400 }, (_, n) => new (n % 2 === 0 ? Real64Array : Integer8Array)([1 + n]));
  arrays.forEach((array, n) => {
    expect(new Set(array)).toEqual(new Set([0]));
    array.fill(1 + (n % 100));
  });
  arrays.forEach((array, n) => expect(new Set(array)).toEqual(new Set([1 + (n % 100)])));
});
