import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  FortranError,
  Integer32Array,
  Integer8Array,
  objectsOf,
  readMatrixMarket,
  readNpy,
  Real64Array,
  SparseMatrix,
  writeMatrixMarket,
  writeNpy,
} from "../../runtime/src/index.js";
import { KINDS, Particle, SEEDED } from "./element-kinds.js";

describe(".npy", () => {
  const kinds = KINDS.filter(({ mold }) => mold.type.category !== "derived" && mold.type.name !== "integer(16)");

  test("every type and shape comes back as it was written", () => {
    const property = fc.property(fc.constantFrom(...kinds), fc.array(fc.nat(4), { maxLength: 4 }), (kind, shape) => {
      const array = kind.mold.like(shape);
      array.forEachIndex((index) => array.store(index, kind.make((index + 1) % (kind.most + 1))));
      const backwards = array.section(...shape.map((extent) => [extent, 1, -1] as const));
      const read = readNpy(writeNpy(backwards));
      expect([read.type.name, read.shape, read.toArray()]).toEqual([kind.label, shape, backwards.toArray()]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 200 });
  });

  test("a file that is cut short or damaged gives an error of ours, or an array", () => {
    const file = writeNpy(new Real64Array([3, 2]));
    for (let length = 0; length < file.length; length++) {
      expect(() => readNpy(file.subarray(0, length), { name: "a.npy" })).toThrow(/^cannot read 'a.npy': /);
    }
    const property = fc.property(fc.nat(127), fc.nat(255), (at, byte) => {
      try {
        expect(readNpy(file.with(at, byte)).size).toBeLessThanOrEqual(48);
      } catch (error) {
        expect(error).toBeInstanceOf(FortranError);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  test("refuses another type than the one asked for, and types that NumPy lacks", () => {
    const file = writeNpy(new Integer32Array([2]));
    expect(() => readNpy(file, { as: Real64Array })).toThrow(
      "it holds integer(4), which is not what Real64Array holds",
    );
    expect(() => writeNpy(objectsOf(Particle))).toThrow("NumPy has no type for type(Particle)");
  });
});

describe("Matrix Market", () => {
  test("every double comes back exactly", () => {
    const entry = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 7 }), fc.double());
    const property = fc.property(fc.array(entry), (entries) => {
      const matrix = new SparseMatrix(Real64Array, 9, 7);
      for (const [i, j, value] of entries) matrix.set(i, j, value);
      expect([...readMatrixMarket(Real64Array, writeMatrixMarket(matrix))]).toEqual([...matrix]);
    });
    fc.assert(property, SEEDED);
  });

  test("reads comments, blank lines, CRLF, Fortran exponents and repeated entries", () => {
    const text = "%%MatrixMarket MATRIX Coordinate Real General\r\n% by hand\r\n\r\n 2 2 2\r\n1 2 1.5D+1\r\n1 2 .5";
    expect([...readMatrixMarket(Real64Array, text)]).toEqual([[1, 2, 15.5]]);
  });

  test.each([
    ["1 1 1", "line 1: expected a banner"],
    ["coordinate real general\n1 1 0", "line 1: real values do not fit in integer(1)"],
    ["coordinate integer symmetric\n2 3 0", "line 2: a symmetric matrix must be square"],
    ["coordinate integer general\n2 2 1\n3 1 5", "line 3: 3 is outside 1:2"],
    ["coordinate integer general\n2 2 1\n1 1 128", "line 3: 128 does not fit in integer(1)"],
    ["coordinate integer general\n2 2 1\n1 1", "line 3: expected 3 numbers for entry 1 of 1, not 2"],
    ["coordinate integer general\n2 2 2\n1 1 1", "line 3: the file ends before entry 2 of 2"],
    ["array integer general\n1 1\n1\n2", "line 4: there are more entries than the sizes announce"],
  ])("names the line of a fault in %j", (text, message) => {
    expect(() => readMatrixMarket(Integer8Array, `%%MatrixMarket matrix ${text}`, "a.mtx")).toThrow(
      `a.mtx, ${message}`,
    );
  });
});
