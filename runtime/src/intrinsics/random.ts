// The generators are gfortran's, so that a given seed gives the same numbers.
import type { FortranArray } from "../arrays/fortran-array.js";
import { FortranError } from "../errors.js";

/** The size of a seed in default integers. */
const SEED_SIZE = 8;
/** gfortran mixes a seed with these words, so that a poor one still works. */
const SCRAMBLE = [0x50c2df49, 0xbd0c5b6e, 0x46e1df38, 0xd46061cd, 0xd6103544, 0xbb4f4d4e, 0x0756ad39, 0x114a583d];
const REPEATABLE_SEED = [516270050, 1116796470, 991196510, 1009093791, 1160984978, 638108604, 157974310, 784440478];

/** The four 64-bit words of xoshiro256**, each as its low and its high half. */
const state = new Int32Array(SEED_SIZE);

/** @internal Seeds the generator unpredictably, or with `repeatable` always alike. */
export function randomInit(repeatable = false): void {
  seedWith(repeatable ? REPEATABLE_SEED : SCRAMBLE.map(() => Math.random() * 2 ** 32));
}

function seedWith(words: number[]): void {
  for (let i = 0; i < SEED_SIZE; i++) state[i] = words[SEED_SIZE - 1 - i] ^ SCRAMBLE[i];
}

randomInit();

function checkSeed(seed: FortranArray): number {
  const size = seed.type.kind === 8 ? SEED_SIZE / 2 : SEED_SIZE;
  if (seed.size < size) throw new FortranError(`random_seed: the seed has ${seed.size} elements, but needs ${size}`);
  return size;
}

/** @internal `call random_seed(put=seed)`. */
export function putRandomSeed(seed: FortranArray<number | bigint> | undefined): void {
  if (!seed) return;
  const values = seed.toArray().slice(0, checkSeed(seed));
  seedWith(values.flatMap((n) => (typeof n === "number" ? n : [Number(n >> 32n), Number(BigInt.asIntN(32, n))])));
}

/** @internal `call random_seed(get=seed)`. */
export function getRandomSeed(seed: FortranArray<number | bigint> | undefined): void {
  if (!seed) return;
  const words = SCRAMBLE.map((key, i) => state[i] ^ key).reverse();
  const pair = (i: number): bigint => (BigInt(words[2 * i]) << 32n) | BigInt(words[2 * i + 1] >>> 0);
  seed.setAll(checkSeed(seed) === SEED_SIZE ? words : [0, 1, 2, 3].map(pair));
}

const WORD = 2 ** 32;

/** The leading 53 bits of the next output, as a fraction. */
function nextFraction(): number {
  const low = state[2];
  const high = state[3];
  // The output is rotl(s1 * 5, 7) * 9, worked in halves.
  const fiveLow = (low >>> 0) * 5;
  const fiveHigh = (Math.imul(high, 5) + ((fiveLow / WORD) | 0)) | 0;
  const nineLow = (((fiveLow << 7) | (fiveHigh >>> 25)) >>> 0) * 9;
  const nineHigh = Math.imul((fiveHigh << 7) | (fiveLow >>> 25), 9) + ((nineLow / WORD) | 0);
  const s2Low = state[4] ^ state[0];
  const s2High = state[5] ^ state[1];
  const s3Low = state[6] ^ low;
  const s3High = state[7] ^ high;
  state[0] ^= s3Low;
  state[1] ^= s3High;
  state[2] = low ^ s2Low;
  state[3] = high ^ s2High;
  state[4] = s2Low ^ (low << 17);
  state[5] = s2High ^ ((high << 17) | (low >>> 15));
  state[6] = (s3High << 13) | (s3Low >>> 19);
  state[7] = (s3Low << 13) | (s3High >>> 19);
  return ((nineHigh >>> 0) + (nineLow >>> 11) / 2 ** 21) / WORD;
}

/** @internal A number in [0, 1) for a real of this kind. */
export function randomNumber(kind = 8): number {
  const fraction = nextFraction();
  if (kind === 16) nextFraction();
  return kind === 4 ? Math.floor(fraction * 2 ** 24) / 2 ** 24 : fraction;
}

/** @internal `call random_number(harvest)` for an array. */
export function fillRandom(harvest: FortranArray<number>): void {
  const { kind } = harvest.type;
  harvest.forEachIndex((index) => harvest.store(index, randomNumber(kind)));
}

const MODULUS = 2 ** 31 - 1;
let legacyState = 1;

/** @internal Seeds `rand` and `irand`, the "minimal standard" generator of Park and Miller. */
export function srand(seed: number): void {
  legacyState = seed === 0 ? 123459876 : seed;
}

/** The next integer. A flag of 1 restarts the sequence, and any other but 0 is a new seed. */
export function irand(flag = 0): number {
  if (flag !== 0) srand(flag === 1 ? 0 : flag);
  // A negative seed counts as an unsigned 64-bit integer.
  if (legacyState < 0) return (legacyState = Number(BigInt.asUintN(64, BigInt(legacyState * 16807)) % BigInt(MODULUS)));
  return (legacyState = (legacyState * 16807) % MODULUS);
}

/** The same as a `real(4)` in [0, 1). */
export function rand(flag = 0): number {
  return ((irand(flag) - 1) >>> 9) / 2 ** 22;
}
