// Bit operations on integers of any kind. `bits` is the size of the kind: by default 32, or 64 for a `bigint`.

type Integer = number | bigint;
/** @internal `number` or `bigint`, without the literal type of an argument. */
export type SameKind<N extends Integer> = N extends number ? number : bigint;

function sizeOf(i: Integer): number {
  return typeof i === "number" ? 32 : 64;
}

/** The lowest `count` bits of an `integer(4)`, for a count up to 32. */
function lowest(i: number, count: number): number {
  return count >= 32 ? i : i & ~(-1 << count);
}

/** Extends the sign of an integer of so many bits. */
function signed(i: number, bits: number): number {
  return (i << (32 - bits)) >> (32 - bits);
}

/** @internal The bits read as a number with no sign, as `bge` and its kin compare them. */
export function unsigned(i: Integer, bits = sizeOf(i)): Integer {
  return typeof i === "number" ? lowest(i, bits) >>> 0 : BigInt.asUintN(bits, i);
}

// The engine shifts a `bigint` about ten times slower than it shifts the two halves of one.
const whole = new BigInt64Array(1);
const halves = new Int32Array(whole.buffer);

/** Rotates 64 bits to the left by 1 to 63 places, and keeps those that the two halves of a mask have. */
function rotated(i: bigint, left: number, lowMask = -1, highMask = -1): bigint {
  whole[0] = i;
  const low = halves[left >> 5];
  const high = halves[1 - (left >> 5)];
  const count = left & 31;
  halves[0] = (count === 0 ? low : (low << count) | (high >>> (32 - count))) & lowMask;
  halves[1] = (count === 0 ? high : (high << count) | (low >>> (32 - count))) & highMask;
  return whole[0];
}

/** A logical shift of 64 bits by 1 to 63 places in either direction. */
function shifted(i: bigint, shift: number): bigint {
  if (shift > 0) return shift < 32 ? rotated(i, shift, -1 << shift) : rotated(i, shift, 0, -1 << (shift - 32));
  return shift > -32 ? rotated(i, 64 + shift, -1, -1 >>> -shift) : rotated(i, 64 + shift, -1 >>> (-shift - 32), 0);
}

/** @internal A logical shift: to the left for a positive count, else to the right. */
export function ishft<N extends Integer>(i: N, shift: number, bits?: number): SameKind<N>;
export function ishft(i: Integer, shift: number, bits = sizeOf(i)): Integer {
  const gone = Math.abs(shift) >= bits;
  if (typeof i === "number") return gone ? 0 : signed(shift >= 0 ? i << shift : lowest(i, bits) >>> -shift, bits);
  if (bits === 64 && shift !== 0 && !gone) return shifted(i, shift);
  return gone ? 0n : BigInt.asIntN(bits, BigInt.asUintN(bits, i) << BigInt(shift));
}

/** @internal A shift to the right that keeps the sign. */
export function shifta<N extends Integer>(i: N, shift: number): SameKind<N>;
export function shifta(i: Integer, shift: number): Integer {
  return typeof i === "number" ? i >> Math.min(shift, 31) : i >> BigInt(shift);
}

/** @internal Rotates the lowest `size` bits to the left. */
export function ishftc<N extends Integer>(i: N, shift: number, size?: number, bits?: number): SameKind<N>;
export function ishftc(i: Integer, shift: number, size?: number, bits = sizeOf(i)): Integer {
  size ??= bits;
  const left = shift < 0 ? shift + size : shift;
  if (left === 0 || left === size) return i;
  if (typeof i === "number") {
    const field = lowest(i, size);
    return signed((i ^ field) | lowest((field << left) | (field >>> (size - left)), size), bits);
  }
  if (size === 64 && bits === 64) return rotated(i, left & 63);
  const field = BigInt.asUintN(size, i);
  const turned = BigInt.asUintN(size, (field << BigInt(left)) | (field >> BigInt(size - left)));
  return BigInt.asIntN(bits, (i ^ field) | turned);
}

/** @internal `len` bits from position `pos`, moved to the right. */
export function ibits<N extends Integer>(i: N, pos: number, len: number, bits?: number): SameKind<N>;
export function ibits(i: Integer, pos: number, len: number, bits = sizeOf(i)): Integer {
  if (typeof i === "number") return signed(lowest(i >> pos, len), bits);
  return BigInt.asIntN(bits, BigInt.asUintN(len, i >> BigInt(pos)));
}

/** @internal */
export function btest(i: Integer, pos: number): boolean {
  return typeof i === "number" ? ((i >> pos) & 1) !== 0 : ((i >> BigInt(pos)) & 1n) !== 0n;
}

/** @internal */
export function ibset<N extends Integer>(i: N, pos: number, bits?: number): SameKind<N>;
export function ibset(i: Integer, pos: number, bits = sizeOf(i)): Integer {
  return typeof i === "number" ? signed(i | (1 << pos), bits) : BigInt.asIntN(bits, i | (1n << BigInt(pos)));
}

/** @internal */
export function ibclr<N extends Integer>(i: N, pos: number, bits?: number): SameKind<N>;
export function ibclr(i: Integer, pos: number, bits = sizeOf(i)): Integer {
  return typeof i === "number" ? signed(i & ~(1 << pos), bits) : BigInt.asIntN(bits, i & ~(1n << BigInt(pos)));
}

/** @internal The bits of `i` where `mask` is set, and of `j` elsewhere. */
export function mergeBits<N extends Integer>(i: N, j: SameKind<N>, mask: SameKind<N>): SameKind<N>;
export function mergeBits(i: Integer, j: Integer, mask: Integer): Integer {
  if (typeof i === "number") return (i & Number(mask)) | (Number(j) & ~Number(mask));
  return (i & BigInt(mask)) | (BigInt(j) & ~BigInt(mask));
}

/** A result of the same representation as `model`. */
function like(model: Integer, value: bigint, bits: number): Integer {
  const wrapped = BigInt.asIntN(bits, value);
  return typeof model === "number" ? Number(wrapped) : wrapped;
}

/** @internal Shifts the bits of `i` followed by those of `j` to the right, and keeps the right half. */
export function dshiftr<N extends Integer>(i: N, j: SameKind<N>, shift: number, bits?: number): SameKind<N>;
export function dshiftr(i: Integer, j: Integer, shift: number, bits = sizeOf(i)): Integer {
  return like(i, ((BigInt(i) << BigInt(bits)) | BigInt.asUintN(bits, BigInt(j))) >> BigInt(shift), bits);
}

/** @internal Shifts them to the left, and keeps the left half. */
export function dshiftl<N extends Integer>(i: N, j: SameKind<N>, shift: number, bits = sizeOf(i)): SameKind<N> {
  return dshiftr(i, j, bits - shift, bits);
}

/** @internal `to` after `len` of its bits are replaced with bits of `from`. */
export function mvbits<N extends Integer>(
  from: N,
  frompos: number,
  len: number,
  to: SameKind<N>,
  topos: number,
  bits?: number,
): SameKind<N>;
export function mvbits(
  from: Integer,
  frompos: number,
  len: number,
  to: Integer,
  topos: number,
  bits = sizeOf(to),
): Integer {
  const mask = BigInt.asUintN(len, -1n) << BigInt(topos);
  return like(to, mergeBits(BigInt(from) << BigInt(topos - frompos), BigInt(to), mask), bits);
}

/** @internal How many bits are set. */
export function popcnt(i: Integer, bits = sizeOf(i)): number {
  let count = 0;
  if (typeof i === "number") for (let rest = lowest(i, bits); rest !== 0; rest &= rest - 1) count++;
  else for (let at = 0; at < bits; at += 32) count += popcnt(Number(BigInt.asIntN(32, i >> BigInt(at))));
  return count;
}

/** @internal */
export function leadz(i: Integer, bits = sizeOf(i)): number {
  if (i <= 0) return i < 0 ? 0 : bits;
  return typeof i === "number" ? Math.clz32(i) - (32 - bits) : bits - i.toString(2).length;
}

/** @internal */
export function trailz(i: Integer, bits = sizeOf(i)): number {
  return typeof i === "number" ? popcnt(~i & (i - 1), bits) : popcnt(~i & (i - 1n), bits);
}
