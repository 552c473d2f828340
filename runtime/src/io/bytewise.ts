// What the GNU procedures flush, fgetc, fputc, fseek and ftell do to a unit.
import { findUnit, flushAllUnits } from "./units/table.js";
import type { Unit } from "./units/unit.js";

const FAILED = -1;

function settled(number: number): Unit | undefined {
  const unit = findUnit(number);
  unit?.settle();
  return unit;
}

/** @internal Flushes one unit, or all of them. */
export function flushUnit(number?: number): void {
  if (number === undefined) flushAllUnits();
  else findUnit(number)?.stream.flush();
}

/** The next byte, or -1 at the end. */
export function readByte(number: number): number {
  return settled(number)?.stream.readByte() ?? FAILED;
}

/** @internal Returns 0, or -1 for a unit that is not connected. */
export function writeByte(number: number, code: number): number {
  const unit = settled(number);
  unit?.stream.writeText(String.fromCharCode(code));
  return unit ? 0 : FAILED;
}

/** @internal `whence` is 0 for the start, 1 for the position and 2 for the end. Returns 0, or -1 where it cannot. */
export function seekUnit(number: number, offset: number, whence: number): number {
  const unit = findUnit(number);
  const position = unit?.stream.file.seekable ? offset + [0, unit.position, unit.stream.length][whence] : FAILED;
  if (!(position >= 0)) return FAILED;
  unit?.seek(position);
  return 0;
}

/** @internal The position in bytes from 0, or -1 for a unit that is not connected. */
export function tellUnit(number: number): number {
  return findUnit(number)?.position ?? FAILED;
}
