import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { objectsOf, RaggedArray, Real64Array, startProfiler, sum, Vector } from "../../runtime/src/index.js";
import { finalised, KINDS, Particle, particle, SEEDED, valuesOf } from "./element-kinds.js";

describe.each(KINDS)("of $label", (kind) => {
  const steps = <Name extends string>(...names: Name[]) =>
    fc.array(
      fc.record({
        name: fc.constantFrom(...names),
        at: fc.nat(1000),
        count: fc.nat(40),
        value: valuesOf(kind),
        values: fc.array(valuesOf(kind), { maxLength: 40, size: "max" }),
      }),
      { maxLength: 25, size: "max" },
    );
  const isDerived = kind.mold.type.category === "derived";

  test("a vector agrees with an Array", () => {
    const history = steps("push", "pop", "set", "insert", "erase", "resize", "fill", "reserve", "shrink", "release");
    const property = fc.property(history, (list) => {
      const vector = new Vector(kind.mold);
      const model: number[] = [];
      for (const { name, at, count, value, values } of list) {
        const index = at % (model.length + 1);
        let dropped: number[] = [];
        finalised.length = 0;
        if (name === "push") {
          vector.push(kind.make(value));
          model.push(value);
        } else if (name === "pop" && model.length > 0) {
          expect(kind.read(vector.pop())).toBe(model.pop());
        } else if (name === "set" && index < model.length) {
          vector.set(index + 1, kind.make((model[index] = value)));
        } else if (name === "insert") {
          vector.insertAll(index + 1, values.map(kind.make));
          model.splice(index, 0, ...values);
        } else if (name === "erase") {
          dropped = model.splice(index, count);
          vector.erase(index + 1, dropped.length);
        } else if (name === "resize" || name === "fill") {
          vector.resize(count, name === "fill" ? kind.make(value) : undefined);
          dropped = model.splice(count);
          while (model.length < count) model.push(name === "fill" ? value : 0);
        } else if (name === "reserve") {
          vector.reserve(count);
          expect(vector.capacity).toBeGreaterThanOrEqual(count);
        } else if (name === "shrink") {
          vector.shrinkToFit();
          expect(vector.capacity).toBe(model.length);
        } else if (name === "release") {
          vector.release();
          dropped = model.splice(0);
        }
        expect([...vector].map(kind.read)).toEqual(model);
        expect(finalised).toEqual(isDerived ? dropped : []);
      }
      expect(model.map((_, i) => kind.read(vector.get(i + 1)))).toEqual(model);
      expect(vector.clone().toArray().map(kind.read)).toEqual(model);
    });
    fc.assert(property, SEEDED);
  });

  test("a ragged array agrees with nested Arrays", () => {
    const property = fc.property(steps("insertRow", "removeRows", "resize", "push", "resizeRow"), (list) => {
      const ragged = new RaggedArray(kind.mold);
      const model: number[][] = [];
      for (const { name, at, count, value, values } of list) {
        const index = at % (model.length + 1);
        if (name === "insertRow") {
          ragged.insertRow(index + 1, values.map(kind.make));
          model.splice(index, 0, [...values]);
        } else if (name === "removeRows") {
          ragged.removeRows(index + 1, model.splice(index, count % 3).length);
        } else if (name === "resize") {
          ragged.resize(count % 6);
          model.splice(0, model.length, ...Array.from({ length: count % 6 }, (_, i) => model[i] ?? []));
        } else if (name === "push" && index < model.length) {
          ragged.push(index + 1, kind.make(value));
          model[index].push(value);
          expect(kind.read(ragged.get(index + 1, model[index].length))).toBe(value);
        } else if (name === "resizeRow" && index < model.length) {
          ragged.resizeRow(index + 1, count, kind.make(value));
          model[index] = Array.from({ length: count }, (_, j) => model[index][j] ?? value);
        }
      }
      const copy = ragged.clone();
      ragged.release();
      expect(copy.toRows().map((row) => row.map(kind.read))).toEqual(model);
      expect([copy.size, ragged.rows]).toEqual([model.flat().length, 0]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 30 });
  });
});

test("a vector can take its own elements", () => {
  const vector = Vector.from(objectsOf(Particle), [1, 2].map(particle));
  vector.insertAll(2, vector);
  vector.get(2).track.fill(9);
  expect(vector.toArray().map(({ track }) => track.get(1))).toEqual([1, 9, 2, 2]);
});

test("a view shares the elements, and leaves out the spare capacity", () => {
  const vector = Vector.from(Real64Array, [1, 2, 3]);
  vector.view().set(2, 10);
  expect([sum(vector.view()), vector.get(2), vector.capacity]).toEqual([14, 10, 8]);
});

test("errors name the container, the position and the bounds", () => {
  const vector = Vector.from(Real64Array, [1, 2, 3], "samples");
  expect(() => vector.get(0)).toThrow("'samples': position 0 is outside 1:3");
  expect(() => vector.set(1.5, 0)).toThrow("'samples': position 1.5 is outside 1:3");
  expect(() => vector.insert(5, 0)).toThrow("'samples': position 5 is outside 1:4");
  expect(() => vector.erase(3, 2)).toThrow("'samples': positions 3:4 are outside 1:3");
  expect(() => vector.resize(-1)).toThrow("'samples': -1 is no valid size");
  expect(() => vector.reserve(2 ** 45)).toThrow(`cannot allocate ${2 ** 48} bytes for 'samples'`);
  expect(vector.toArray()).toEqual([1, 2, 3]);
  expect(() => new Vector(Real64Array).pop()).toThrow("cannot pop from 'vector': it is empty");
  expect(() => RaggedArray.from(Real64Array, [[1], []], "r").get(2, 1)).toThrow("'r': in row 2, element 1 is outside");
});

test("the profiler sees a vector's capacity until it is released", () => {
  const profiler = startProfiler();
  const vector = new Vector(Real64Array, "samples");
  for (let i = 0; i < 100; i++) vector.push(i);
  expect(profiler.snapshot().live).toMatchObject([{ name: "samples", blocks: 1, bytes: 128 * 8 }]);
  expect(profiler.profile({ roots: [vector] }).lost).toEqual([]);
  vector.release();
  expect(profiler.stop()).toMatchObject({ currentBytes: 0, resizes: 4, peakBytes: (64 + 128) * 8 });
});
