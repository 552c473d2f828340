// How files behave, and how an unformatted one is laid out, where `open` does not say.
import { host } from "../../host/current.js";

/** @internal */
export interface FileDefaults {
  /** What gfortran's `-fconvert=big-endian` asks for. */
  bigEndian?: boolean;
  /** What gfortran's `-frecord-marker` gives. */
  markerBytes?: 4 | 8;
  /** As with gfortran's `-std=legacy`, a write after the end of a file appends to it. */
  writesPastEnd?: boolean;
}

let defaults: FileDefaults = {};

/** @internal Holds for the files that are opened from now until the program ends. */
export function setFileDefaults(given: FileDefaults): void {
  defaults = given;
}

export function defaultMarkerBytes(): number {
  return defaults.markerBytes ?? 4;
}

export function writesPastEnd(): boolean {
  return defaults.writesPastEnd ?? false;
}

const MODE = "native|swap|big_endian|little_endian";
const UNITS = String.raw`\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*`;
/** A mode for all units, a mode for some, or some units that are big-endian. */
const CLAUSE = new RegExp(`^(?:(${MODE})(?::(${UNITS}))?|(${UNITS}))$`);

/** What GFORTRAN_CONVERT_UNIT, such as "big_endian;native:10-20,25", says of a unit. */
function conversionInEnvironment(unit: number): string | undefined {
  const text = host().environment("GFORTRAN_CONVERT_UNIT");
  if (!text) return undefined;
  const clauses = text
    .toLowerCase()
    .split(";")
    .map((clause) => CLAUSE.exec(clause));
  // gfortran passes over the whole of a value that it cannot read.
  if (clauses.includes(null)) return undefined;
  let [forAll, forUnit]: (string | undefined)[] = [];
  for (const [, mode = "big_endian", listed, bare] of clauses as RegExpExecArray[]) {
    const ranges = (listed ?? bare)?.split(",").map((range) => range.split("-").map(Number));
    if (!ranges) forAll = mode;
    else if (ranges.some(([first, last = first]) => first <= unit && unit <= last)) forUnit = mode;
  }
  return forUnit ?? forAll;
}

/** As in gfortran, the environment decides before `convert=`, and that before the flag. */
export function isBigEndian(unit: number, convert: string | undefined): boolean {
  const mode = conversionInEnvironment(unit) ?? convert;
  return mode === undefined ? (defaults.bigEndian ?? false) : mode === "swap" || mode === "big_endian";
}
