import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  allocatable,
  allocate,
  AllocationError,
  append,
  type Bound,
  Integer32Array,
  ObjectArray,
  pointer,
  pointTo,
  Real64Array,
  reallocate,
  startProfiler,
} from "../../runtime/src/index.js";
import { finalised, KINDS, Particle, particle, SEEDED, subscriptsIn, valuesOf } from "./element-kinds.js";

/** Each dimension stays as it is, gets an extent, or gets both bounds. */
function dimensionChange(longest: number) {
  const extent = fc.integer({ min: -1, max: longest });
  return fc.oneof(fc.constant(undefined), extent, fc.tuple(fc.integer({ min: -3, max: 3 }), extent));
}

describe.each(KINDS)("reallocate of $label", (kind) => {
  const history = fc.integer({ min: 1, max: 5 }).chain((rank) => {
    const changes = fc.tuple(...Array.from({ length: rank }, () => dimensionChange([0, 70, 30, 6, 4, 3][rank])));
    const step = fc.record({ changes, fill: fc.option(valuesOf(kind), { nil: undefined }), write: fc.boolean() });
    return fc.tuple(fc.constantFrom(allocatable(rank), pointer(rank)), fc.array(step, { minLength: 1, maxLength: 8 }));
  });

  test("agrees with a map from subscripts to values", () => {
    const property = fc.property(history, ([shape, steps]) => {
      const array = kind.mold.like(shape, "a");
      let lower = new Array<number>(shape.rank).fill(1);
      let extents = new Array<number>(shape.rank).fill(2);
      let model = new Map<string, number>();
      let counter = 0;
      for (const { changes, fill, write } of steps) {
        const asked = changes.map((change, d) => (Array.isArray(change) ? change[1] : (change ?? extents[d])));
        lower = changes.map((change, d) => (Array.isArray(change) ? change[0] : lower[d]));
        extents = asked.map((extent) => Math.max(0, extent));
        const bounds = asked.map((n, d): Bound => (Array.isArray(changes[d]) ? [lower[d], lower[d] + n - 1] : n));
        finalised.length = 0;
        reallocate(array, ...bounds, { fill: fill === undefined ? undefined : kind.make(fill) });

        const places = subscriptsIn(lower, extents);
        const before = model;
        model = new Map(places.map((place) => [place.join(), before.get(place.join()) ?? fill ?? 0]));
        expect(array.shape).toEqual(extents);
        expect(places.map((place) => kind.read(array.ref(...place).value))).toEqual([...model.values()]);
        const dropped = [...before].filter(([key]) => !model.has(key)).map(([, value]) => value);
        expect(finalised).toEqual(array instanceof ObjectArray ? dropped : []);
        for (const place of write ? places : []) {
          model.set(place.join(), ++counter % (kind.most + 1));
          array.ref(...place).value = kind.make(counter % (kind.most + 1));
        }
      }
    });
    fc.assert(property, SEEDED);
  });

  test("keeps many short columns apart when they grow at both ends", () => {
    const valueAt = ([i, j, k]: number[]) => 1 + ((i + 7 * j + 3 * k) % kind.most);
    const array = allocate(kind.mold.like(allocatable(3), "a"), 40, 110, 2);
    for (const place of subscriptsIn([1, 1, 1], [40, 110, 2])) array.ref(...place).value = kind.make(valueAt(place));
    reallocate(array, [0, 42], 111, 2);
    const places = subscriptsIn([0, 1, 1], [43, 111, 2]);
    const isKept = ([i, j]: number[]) => i >= 1 && i <= 40 && j <= 110;
    expect(array.toArray().map(kind.read)).toEqual(places.map((place) => (isKept(place) ? valueAt(place) : 0)));
  });
});

test("growing the last dimension moves the storage a logarithmic number of times", () => {
  const array = new Real64Array(allocatable(2));
  const storages = new Set();
  for (let columns = 1; columns <= 4096; columns++) {
    reallocate(array, 3, columns);
    storages.add(array.data);
  }
  expect(storages.size).toBe(13);
});

test("a resize that memory cannot hold names the array and the bytes, and changes nothing", () => {
  const array = allocate(new Real64Array(allocatable(2), "grid"), 2, 2).setAll([1, 2, 3, 4]);
  for (const extents of [
    [2, 2 ** 45],
    [2 ** 45, 2],
  ]) {
    const resize = () => reallocate(array, extents[0], extents[1]);
    expect(resize).toThrow(AllocationError);
    expect(resize).toThrow(`cannot allocate ${2 ** 49} bytes for 'grid'`);
    expect([array.shape, array.toArray()]).toEqual([
      [2, 2],
      [1, 2, 3, 4],
    ]);
  }
});

test("so does a fixed array that memory cannot hold", () => {
  expect(() => new Real64Array([2 ** 45], "work")).toThrow(`cannot allocate ${2 ** 48} bytes for 'work'`);
});

test("refuses a fixed array and the wrong number of extents", () => {
  expect(() => reallocate(new Real64Array([3], "a"), 4)).toThrow("'a' is neither allocatable nor a pointer");
  expect(() => reallocate(new Real64Array(allocatable(2), "b"), 4)).toThrow("'b' has rank 2, not 1");
});

test("a pointer to a strided section keeps its values", () => {
  const strided = new Integer32Array(pointer(1));
  pointTo(strided, Integer32Array.from([1, 2, 3, 4, 5]).section([5, 1, -2]));
  reallocate(strided, 4);
  expect(strided.toArray()).toEqual([5, 3, 1, 0]);
});

test("append starts at 1 afterwards, and copies objects in", () => {
  const array = allocate(new ObjectArray(Particle, allocatable(1)), [0, 0]);
  const added = particle(7);
  append(array, [added, added]);
  added.track.fill(0);
  expect([array.lbound(1), array.ubound(1), array.get(3).track.toArray()]).toEqual([1, 3, [7, 7]]);
});

test("the components of dropped objects are released, and those of kept ones are not copied", () => {
  const profiler = startProfiler();
  const array = allocate(new ObjectArray(Particle, allocatable(2), "cells"), 3, 2);
  for (const cell of array) allocate(cell.track, 10);
  reallocate(array, 1, 4);
  const tracks = profiler.stop();
  expect(tracks.sites.find(({ name }) => name === "track")?.blocks).toBe(6);
  expect(tracks.liveAtExit.find(({ name }) => name === "track")?.blocks).toBe(2);
});
