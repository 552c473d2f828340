// The numeric models of gfortran's kinds on x86-64.
import type { ScalarConstant, Type } from "../model/index.js";
import { kindOf, KINDS } from "../types.js";

const INTEGER_RANGES: Record<number, number> = { 1: 2, 2: 4, 4: 9, 8: 18, 16: 38 };

type RealModel = Record<"digits" | "precision" | "range" | "maxexponent" | "minexponent", number> &
  Record<"huge" | "tiny" | "epsilon", number>;

/** Kinds 10 and 16 are computed as doubles, so the values that they hand out are those of a double. */
const DOUBLE_VALUES = { huge: Number.MAX_VALUE, tiny: 2 ** -1022, epsilon: 2 ** -52 };
const SINGLE_VALUES = { huge: (2 - 2 ** -23) * 2 ** 127, tiny: 2 ** -126, epsilon: 2 ** -23 };
const WIDE_EXPONENTS = { range: 4931, maxexponent: 16384, minexponent: -16381 };

const REAL_MODELS: Record<number, RealModel> = {
  4: { digits: 24, precision: 6, range: 37, maxexponent: 128, minexponent: -125, ...SINGLE_VALUES },
  8: { digits: 53, precision: 15, range: 307, maxexponent: 1024, minexponent: -1021, ...DOUBLE_VALUES },
  10: { digits: 64, precision: 18, ...WIDE_EXPONENTS, ...DOUBLE_VALUES },
  16: { digits: 113, precision: 33, ...WIDE_EXPONENTS, ...DOUBLE_VALUES },
};

export function selectedIntKind(range: number): number {
  return KINDS.integer.find((kind) => INTEGER_RANGES[kind] >= range) ?? -1;
}

export function selectedRealKind(precision: number, range: number, radix: number): number {
  if (radix !== 2) return -5;
  const found = KINDS.real.find((kind) => REAL_MODELS[kind].precision >= precision && REAL_MODELS[kind].range >= range);
  return found ?? -(Number(precision > REAL_MODELS[16].precision) + 2 * Number(range > REAL_MODELS[16].range));
}

export function selectedCharKind(name: string): number {
  return /^(ascii|default)$/i.test(name) ? 1 : /^iso_10646$/i.test(name) ? 4 : -1;
}

/** The answer of `huge`, `digits` and the other inquiries that depend on a type alone. */
export function modelValue(name: string, type: Type): ScalarConstant | undefined {
  const kind = kindOf(type);
  if (kind === 0) return undefined;
  if (name === "kind") return kind;
  if (name === "radix") return 2;
  if (name === "new_line") return "\n";
  if (type.category !== "integer") return REAL_MODELS[kind]?.[name as keyof RealModel];
  const bits = 8 * kind;
  return { bit_size: bits, digits: bits - 1, range: INTEGER_RANGES[kind], huge: 2n ** BigInt(bits - 1) - 1n }[name];
}
