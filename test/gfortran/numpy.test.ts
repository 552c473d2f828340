// NumPy and SciPy read the files that the runtime writes, and the other way round.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import * as runtime from "../../runtime/src/index.js";
import { KINDS, subscriptsIn } from "../containers/element-kinds.js";

const folder = mkdtempSync(join(tmpdir(), "farport-numpy-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a script in the folder, and gives the value that it leaves in `result`. */
function python(script: string) {
  const program = `import json, numpy as np, scipy.io, scipy.sparse\n${script}\nprint(json.dumps(result))`;
  // Debian's NumPy belongs to the system's own interpreter.
  return JSON.parse(execFileSync("/usr/bin/python3", ["-c", program], { cwd: folder, encoding: "utf8" }));
}

const parts = (value: unknown) =>
  value instanceof runtime.Complex ? [value.re + 0, value.im + 0] : [Number(value) + 0, 0];

test("NumPy reads every element type with the same subscripts", () => {
  const kinds = KINDS.filter(({ mold }) => mold.type.category !== "derived" && mold.type.name !== "integer(16)");
  const arrays = kinds.map(({ mold, make, most }, n) => {
    const array = mold.like([2, [0, 2], 4]).setAll(Array.from({ length: 24 }, (_, i) => make((i + 1) % (most + 1))));
    writeFileSync(join(folder, `${n}.npy`), runtime.writeNpy(array));
    return array;
  });
  const read = python(`
arrays = [np.load(f"{n}.npy") for n in range(${kinds.length})]
result = [[a.dtype.name, a.shape, [[z.real, z.imag] for z in map(complex, a.ravel("F").astype(int if a.dtype.kind == "S" else complex))]] for a in arrays]`);
  const names = "int8 int16 int32 int64 float32 float64 complex64 complex128 bool bytes24".split(" ");
  expect(read).toEqual(arrays.map((array, n) => [names[n], [2, 3, 4], array.toArray().map(parts)]));
});

test("every element type, byte order, memory order and version of NumPy is read", () => {
  const files: [string, string][] = python(`
result = []
for code in "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16 S3 U3".split():
    for endian, order, version in [("<", "C", 1), (">", "F", 2), (">", "C", 3), ("<", "F", 1)]:
        a = np.fromfunction(lambda i, j, k: 100 * i + 10 * j + k, (2, 3, 4), dtype=int)
        name = f"in{len(result)}.npy"
        with open(name, "wb") as file:
            np.lib.format.write_array(file, a.astype(endian + code, order=order), (version, 0))
        result.append([name, code])
np.save("scalar.npy", np.float64(2.5))
np.save("flags.npy", np.array([True, False]))
np.save("edges.npy", np.array([2**64 - 1], dtype="u8"))
np.save("halves.npy", np.array([-0.5, 2.0**-24, np.inf, np.nan], dtype="f2"))
np.save("record.npy", np.zeros(2, dtype=[("x", "f8")]))
np.save("objects.npy", np.array([{}]))`);
  const read = (name: string) => runtime.readNpy(readFileSync(join(folder, name)));
  const expected = subscriptsIn([0, 0, 0], [2, 3, 4]).map(([i, j, k]) => [100 * i + 10 * j + k, 0]);
  expect(files).toHaveLength(60);
  for (const [name, code] of files) expect([code, read(name).toArray().map(parts)]).toEqual([code, expected]);
  expect(read("scalar.npy").ref().value).toBe(2.5);
  expect(read("flags.npy").toArray()).toEqual([true, false]);
  expect(read("edges.npy").toArray()).toEqual([2n ** 64n - 1n]);
  expect(read("halves.npy").toArray()).toEqual([-0.5, 2 ** -24, Infinity, NaN]);
  expect(() => read("record.npy")).toThrow("structured arrays are not supported");
  expect(() => read("objects.npy")).toThrow("the element type '|O' is not supported");
});

test("SciPy reads sparse and dense matrices, and compresses them to the same arrays", () => {
  const real = new runtime.SparseMatrix(runtime.Real64Array, 4, 5);
  const complex = new runtime.SparseMatrix(runtime.Complex64Array, 4, 5);
  const integer = new runtime.SparseMatrix(runtime.Integer64Array, 4, 5);
  for (let n = 9; n > 0; n--) {
    const [i, j] = [1 + (n % 3), 1 + ((3 * n) % 5)];
    real.set(i, j, n * 1e-30 + 1 / n);
    complex.set(i, j, new runtime.Complex(1 / n, -n * 1e100));
    integer.set(i, j, BigInt(-n) * 2n ** 40n);
  }
  const matrices = [real, complex, integer] as runtime.SparseMatrix<runtime.Scalar>[];
  const written = matrices.flatMap((matrix) => [matrix, matrix.toCsc(), matrix.toDense()]);
  written.forEach((matrix, n) => writeFileSync(join(folder, `${n}.mtx`), runtime.writeMatrixMarket(matrix)));
  const read = python(`
def arrays(m):
    m.sort_indices()
    return [m.indptr.tolist(), m.indices.tolist(), [[z.real, z.imag] for z in map(complex, m.data)]]
matrices = [scipy.io.mmread(f"{n}.mtx") for n in range(${written.length})]
result = [[arrays(scipy.sparse.csr_matrix(m)), arrays(scipy.sparse.csc_matrix(m))] for m in matrices]`);
  const arraysOf = (matrix: runtime.SparseMatrix<runtime.Scalar>) =>
    [matrix.toCsr(), matrix.toCsc()].map((m) => [[...m.pointers], [...m.indices], m.values.toArray().map(parts)]);
  expect(read).toEqual(matrices.flatMap((matrix) => [matrix, matrix, matrix].map(arraysOf)));
});

test("every layout, field and symmetry of SciPy is read", () => {
  const files: [string, number[][]][] = python(`
a = np.array([[1, 0, 2], [0, 0, 7], [4, 5, 0]])
z = a / 4 + 1j * a.T
cases = [(a, None, "general"), (a / 8, None, "general"), (z, None, "general"), (a + a.T, None, "symmetric"),
         ((a - a.T) / 2, None, "skew-symmetric"), (z + z.conj().T, None, "hermitian"), (a[:2] * 1.5, None, "general")]
cases += [(scipy.sparse.coo_matrix(m), field, symmetry) for m, field, symmetry in cases]
cases.append((scipy.sparse.coo_matrix((a > 0) * 1), "pattern", "general"))
result = []
for m, field, symmetry in cases:
    name = f"in{len(result)}.mtx"
    scipy.io.mmwrite(name, m, comment="a comment", field=field, symmetry=symmetry)
    result.append([name, [[z.real + 0, z.imag + 0] for z in map(complex, scipy.sparse.coo_matrix(m).toarray().ravel("F"))]])`);
  expect(files).toHaveLength(15);
  for (const [name, expected] of files) {
    const text = readFileSync(join(folder, name), "utf8");
    const { array } = runtime.readMatrixMarket(runtime.Complex64Array, text).toDense();
    expect(array.toArray().map(parts), text).toEqual(expected);
  }
});
