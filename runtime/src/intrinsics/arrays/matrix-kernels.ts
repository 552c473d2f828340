// c += a b on column-major storage. Every element of c receives its terms in order, whatever the blocking.

export interface ProductSizes {
  rows: number;
  inner: number;
  columns: number;
  aStart: number;
  bStart: number;
}

/** So many columns of `a` stay in the cache while they meet every column of `b`. */
const DEPTH = 128;
/** Four rows of those columns, side by side. */
const panel = new Float64Array(4 * DEPTH);

/** Adds to four rows of two columns of `c`, whose sums stay in registers. */
function addTile(
  b: Float64Array,
  from: number,
  inner: number,
  c: Float64Array,
  to: number,
  rows: number,
  depth: number,
): void {
  const next = to + rows;
  let c0 = c[to],
    c1 = c[to + 1],
    c2 = c[to + 2],
    c3 = c[to + 3];
  let d0 = c[next],
    d1 = c[next + 1],
    d2 = c[next + 2],
    d3 = c[next + 3];
  for (let k = 0; k < depth; k++) {
    const at = (k & (DEPTH - 1)) << 2;
    const left = b[(from + k) | 0];
    const right = b[(from + inner + k) | 0];
    const a0 = panel[at],
      a1 = panel[at + 1],
      a2 = panel[at + 2],
      a3 = panel[at + 3];
    c0 += a0 * left;
    c1 += a1 * left;
    c2 += a2 * left;
    c3 += a3 * left;
    d0 += a0 * right;
    d1 += a1 * right;
    d2 += a2 * right;
    d3 += a3 * right;
  }
  c[to] = c0;
  c[to + 1] = c1;
  c[to + 2] = c2;
  c[to + 3] = c3;
  c[next] = d0;
  c[next + 1] = d1;
  c[next + 2] = d2;
  c[next + 3] = d3;
}

export function multiplyDoubles(a: Float64Array, b: Float64Array, c: Float64Array, sizes: ProductSizes): void {
  const { rows, inner, columns, aStart, bStart } = sizes;
  const tiledRows = rows & ~3;
  const tiledColumns = columns & ~1;
  for (let first = 0; first < inner && tiledColumns > 0; first += DEPTH) {
    const depth = Math.min(DEPTH, inner - first);
    for (let i = 0; i < tiledRows; i += 4) {
      for (let n = 0; n < 4 * depth; n++) panel[n] = a[aStart + i + (n & 3) + (first + (n >> 2)) * rows];
      for (let j = 0; j < tiledColumns; j += 2)
        addTile(b, bStart + first + j * inner, inner, c, i + j * rows, rows, depth);
    }
  }
  for (let j = 0; j < columns; j++) {
    const firstRow = j < tiledColumns ? tiledRows : 0;
    for (let k = 0; k < inner && firstRow < rows; k++) {
      const factor = b[bStart + k + j * inner];
      const from = aStart + k * rows;
      const to = j * rows;
      for (let i = firstRow; i < rows; i++) c[to + i] += a[from + i] * factor;
    }
  }
}

const f32 = Math.fround;

export function multiplySingles(a: Float32Array, b: Float32Array, c: Float32Array, sizes: ProductSizes): void {
  const { rows, inner, columns, aStart, bStart } = sizes;
  for (let j = 0; j < columns; j++) {
    const to = j * rows;
    let k = 0;
    for (; k + 3 < inner; k += 4) {
      const at = bStart + k + j * inner;
      const b0 = b[at],
        b1 = b[at + 1],
        b2 = b[at + 2],
        b3 = b[at + 3];
      for (let i = 0, from = aStart + k * rows; i < rows; i++, from++) {
        const half = f32(f32(c[to + i] + f32(a[from] * b0)) + f32(a[from + rows] * b1));
        c[to + i] = f32(half + f32(a[from + 2 * rows] * b2)) + f32(a[from + 3 * rows] * b3);
      }
    }
    for (; k < inner; k++) {
      for (let i = 0; i < rows; i++) c[to + i] += f32(a[aStart + i + k * rows] * b[bStart + k + j * inner]);
    }
  }
}
