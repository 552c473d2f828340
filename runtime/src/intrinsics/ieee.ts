import type { FortranArray } from "../arrays/fortran-array.js";
import { host } from "../host/current.js";
import { DerivedType, type StorageField } from "../objects/derived-type.js";
import { INT32 } from "../values/element-type.js";
import { DOWN, IeeeModesType, IeeeStatusType, NEAREST, status, TO_ZERO } from "./floating-point.js";
import { binaryExponent, sign, signBit } from "./math/wide.js";
import { isSubnormal } from "./real-model.js";

/** A named value of one of the IEEE modules' types, numbered as in gfortran. */
abstract class IeeeValue extends DerivedType {
  static override readonly storageBytes: number = 4;
  static override readonly storageFields: readonly StorageField[] = [["value", 0, INT32]];
  value = 0;

  override copyFrom(source: IeeeValue): this {
    this.value = source.value;
    return this;
  }
}

/** @internal */
export class IeeeClassType extends IeeeValue {}
/** @internal */
export class IeeeFlagType extends IeeeValue {}
/** @internal */
export class IeeeRoundType extends IeeeValue {}
/** @internal */
export class IeeeFeaturesType extends IeeeValue {}

const warned = new Set<string>();

/** A program that relies on what is not imitated is told so, once. */
function warn(what: string): void {
  if (!warned.has(what)) host().writeOutput("stderr", `Warning: ${what}.\n`);
  warned.add(what);
}

const [QUIET_NAN, NEGATIVE_INFINITY, POSITIVE_INFINITY] = [2, 3, 10];

/** @internal */
export function ieeeClass(x: number, kind = 8): IeeeClassType {
  const fromInfinity = Math.abs(x) === Infinity ? 0 : x === 0 ? 3 : isSubnormal(x, kind) ? 2 : 1;
  const value = signBit(x) ? NEGATIVE_INFINITY + fromInfinity : POSITIVE_INFINITY - fromInfinity;
  return new IeeeClassType().with({ value: Number.isNaN(x) ? QUIET_NAN : value });
}

/** @internal A value of a class; the normal and subnormal ones are gfortran's choices. */
export function ieeeValue({ value }: IeeeClassType, kind = 8): number {
  const subnormal = kind === 4 ? 2 ** -127 : 2 ** -1023;
  return [0, NaN, NaN, -Infinity, -42, -subnormal, -0, 0, subnormal, 42, Infinity][value];
}

/** @internal */
export function ieeeIsNegative(x: number): boolean {
  return !Number.isNaN(x) && signBit(x);
}

/** @internal */
export function ieeeIsNormal(x: number, kind = 8): boolean {
  return Number.isFinite(x) && !isSubnormal(x, kind);
}

/** @internal */
export function ieeeUnordered(x: number, y: number): boolean {
  return Number.isNaN(x) || Number.isNaN(y);
}

/** @internal */
export function ieeeLogb(x: number): number {
  if (x === 0) return -Infinity;
  return Number.isFinite(x) ? binaryExponent(x) : Math.abs(x);
}

/** @internal The remainder after the nearest multiple of `y`, or after the even one of two. */
export function ieeeRem(x: number, y: number): number {
  const step = Math.abs(y);
  let rest = Math.abs(x) % (2 * step);
  if (2 * rest > step) {
    rest -= step;
    if (2 * rest >= step) rest -= step;
  }
  return sign(1, x) * rest;
}

/** @internal Rounds to a whole number, by default in the current mode. */
export function ieeeRint(x: number, round?: IeeeRoundType): number {
  const mode = round?.value ?? status.rounding;
  if (mode !== NEAREST) return mode === DOWN ? Math.floor(x) : mode === TO_ZERO ? Math.trunc(x) : Math.ceil(x);
  return Number.isFinite(x) ? sign(x - ieeeRem(x, 1), x) : x;
}

/** @internal The larger by a measure, passing over NaN: `ieee_max_num` and its kin. */
export function ieeeExtreme(x: number, y: number, which: "max" | "min", magnitude = false): number {
  if (ieeeUnordered(x, y)) return Number.isNaN(x) ? y : x;
  if (!magnitude || Math.abs(x) === Math.abs(y)) return Math[which](x, y);
  return Math.abs(x) === Math[which](Math.abs(x), Math.abs(y)) ? x : y;
}

/** @internal */
export function ieeeGetFlag(flag: IeeeFlagType): boolean {
  return (status.flags & flag.value) !== 0;
}

/** @internal */
export function ieeeGetHaltingMode(flag: IeeeFlagType): boolean {
  return (status.halting & flag.value) !== 0;
}

type Flags = IeeeFlagType | FortranArray<IeeeFlagType>;
type Switches = boolean | FortranArray<boolean>;

function switched(bits: number, flags: Flags, switches: Switches): number {
  const list = flags instanceof IeeeFlagType ? [flags] : flags.toArray();
  const on = typeof switches === "boolean" ? list.map(() => switches) : switches.toArray();
  return list.reduce((result, { value }, i) => (on[i] ? result | value : result & ~value), bits);
}

/** @internal */
export function ieeeSetFlag(flags: Flags, raised: Switches): void {
  status.flags = switched(status.flags, flags, raised);
}

/** @internal */
export function ieeeSetHaltingMode(flags: Flags, halting: Switches): void {
  status.halting = switched(status.halting, flags, halting);
  if (status.halting !== 0) warn("ieee_set_halting_mode has no effect; arithmetic never halts");
}

/** @internal */
export function ieeeGetRoundingMode(): IeeeRoundType {
  return new IeeeRoundType().with({ value: status.rounding });
}

/** @internal */
export function ieeeSetRoundingMode({ value }: IeeeRoundType): void {
  status.rounding = value;
}

/** @internal */
export function ieeeGetUnderflowMode(): boolean {
  return status.gradual;
}

/** @internal */
export function ieeeSetUnderflowMode(gradual: boolean): void {
  status.gradual = gradual;
  if (!gradual) warn("ieee_set_underflow_mode has no effect; underflow is always gradual");
}

/** @internal */
export function ieeeGetStatus(into: IeeeStatusType): void {
  into.copyFrom(status);
}

/** @internal */
export function ieeeSetStatus(from: IeeeStatusType): void {
  const { flags } = from instanceof IeeeModesType ? status : from;
  status.copyFrom(from).flags = flags;
}
