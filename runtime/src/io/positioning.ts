import { onUnit, unitForTransfer } from "./open.js";
import { type Catches, fail, IOSTAT, type IoStatus } from "./status.js";
import { NEWLINE } from "./units/byte-stream.js";
import { readMarker } from "./units/markers.js";
import type { Unit } from "./units/unit.js";

/** @internal */
export interface UnitSpecifiers {
  unit: number;
  catches?: Catches;
}

/** @internal The `rewind` statement. */
export function rewind(specifiers: UnitSpecifiers): IoStatus {
  return onUnit(specifiers, (unit) => {
    if (unit === undefined) return;
    if (unit.connection.access === "direct") fail(IOSTAT.badOption, "Cannot REWIND a file opened for DIRECT access");
    unit.finishLine();
    unit.stream.synchronise();
    unit.seek(0);
    unit.placed = "rewind";
  });
}

function previousLine({ stream }: Unit): number {
  for (let at = stream.position - 2; at >= 0; at--) {
    stream.position = at;
    if (stream.readByte() === NEWLINE) return at + 1;
  }
  return 0;
}

function previousRecord(unit: Unit): number {
  const { markerBytes } = unit.connection;
  let at = unit.stream.position;
  for (let continued = true; continued && at > 0;) {
    unit.stream.position = Math.max(0, at - markerBytes);
    const length = readMarker(unit) ?? 0;
    at -= Math.abs(length) + 2 * markerBytes;
    continued = length < 0;
  }
  return Math.max(0, at);
}

/** @internal The `backspace` statement. */
export function backspace(specifiers: UnitSpecifiers): IoStatus {
  return onUnit(specifiers, (unit) => {
    if (unit === undefined) fail(IOSTAT.badUnit, "Unattached unit");
    const { access, formatted } = unit.connection;
    if (access === "direct") fail(IOSTAT.optionConflict, "Cannot BACKSPACE a file opened for DIRECT access");
    if (access === "stream" && !formatted) fail(IOSTAT.optionConflict, "Cannot BACKSPACE an unformatted stream file");
    unit.finishLine();
    unit.seek(unit.pastEnd ? unit.stream.position : formatted ? previousLine(unit) : previousRecord(unit));
  });
}

/** @internal The `endfile` statement. */
export function endfile(specifiers: UnitSpecifiers): IoStatus {
  return onUnit(specifiers, (connected) => {
    const unit = unitForTransfer(specifiers.unit, true);
    unit.isFormOpen ||= connected === undefined;
    const { access } = unit.connection;
    if (access === "direct") fail(IOSTAT.optionConflict, "Cannot perform ENDFILE on a file opened for DIRECT access");
    if (unit.pastEnd) {
      fail(IOSTAT.optionConflict, "Cannot perform ENDFILE on a file already positioned after the EOF marker");
    }
    unit.finishLine();
    unit.seek(unit.stream.position);
    unit.stream.truncate();
    unit.stream.flush();
    unit.pastEnd = access === "sequential";
  });
}

/** @internal The `flush` statement. */
export function flush(specifiers: UnitSpecifiers): IoStatus {
  return onUnit(specifiers, (unit) => {
    if (unit === undefined) fail(-IOSTAT.badUnit, "Specified UNIT in FLUSH is not connected");
    unit.stream.synchronise();
  });
}

/**
 * The `wait` statement. A transfer is always complete when its statement ends, so there is nothing to wait for.
 * @internal
 */
export function wait(specifiers: UnitSpecifiers & { id?: number }): IoStatus {
  return onUnit(specifiers, (unit) => unit?.stream.flush());
}
