// The start of a transfer: finding the unit, checking the control list against it, and positioning the file.
import { changedModes, choice, DEFAULT_MODES, type Modes } from "../modes.js";
import { unitForTransfer } from "../open.js";
import { fail, IOSTAT } from "../status.js";
import { writesPastEnd } from "../units/defaults.js";
import { LineRecords, missingRecord } from "../units/file-records.js";
import { InternalRecords } from "../units/internal-records.js";
import type { Records } from "../units/records.js";
import type { Unit } from "../units/unit.js";
import type { Control } from "./control.js";
import { parentOn } from "./defined.js";

/** What one statement reads or writes. */
export interface Channel {
  /** Undefined for an internal file. */
  readonly unit: Unit | undefined;
  readonly records: Records;
  readonly modes: Modes;
  readonly advancing: boolean;
  /** The statement is inside a procedure for defined input or output, and goes on with its parent's record. */
  readonly isChild: boolean;
}

const STATEMENT = "data transfer";

function conflict(message: string): never {
  return fail(IOSTAT.optionConflict, message);
}

function checkConnection(unit: Unit, control: Control, formatted: boolean, reading: boolean): void {
  const { action, access } = unit.connection;
  if (reading && action === "write") fail(IOSTAT.badAction, "Cannot read from file opened for WRITE");
  if (!reading && action === "read") fail(IOSTAT.badAction, "Cannot write to file opened for READ");
  if (unit.isFormOpen) [unit.connection.formatted, unit.isFormOpen] = [formatted, false];
  if (formatted !== unit.connection.formatted) {
    conflict(formatted ? "Format present for UNFORMATTED data transfer" : "Missing format for FORMATTED data transfer");
  }
  if (access === "direct") {
    if (control.rec === undefined) fail(IOSTAT.missingOption, "Direct access data transfer requires record number");
    if (control.advance !== undefined) conflict("ADVANCE specification conflicts with sequential access");
  } else if (control.rec !== undefined) conflict(`Record number not allowed for ${access} access data transfer`);
  if (!unit.pastEnd) return;
  // gfortran refuses only the first write.
  unit.pastEnd = reading;
  if (writesPastEnd()) return reading ? fail(IOSTAT.pastEndfile, "Read past ENDFILE record") : undefined;
  conflict("Sequential READ or WRITE not allowed after EOF marker, possibly use REWIND or BACKSPACE");
}

function position(unit: Unit, { rec, pos }: Control, reading: boolean): void {
  const { access, recordLength } = unit.connection;
  if (pos !== undefined) {
    if (access !== "stream") fail(IOSTAT.badOption, "POS=specifier not allowed, Try OPEN with ACCESS='stream'");
    if (pos <= 0) fail(IOSTAT.badOption, "POS=specifier must be positive");
    if (pos - 1 !== unit.position) unit.seek(pos - 1);
  }
  if (rec !== undefined) {
    if (rec <= 0) fail(IOSTAT.badOption, "Record number must be positive");
    unit.seek((rec - 1) * recordLength);
    if (reading && unit.position >= unit.stream.length) missingRecord();
  }
  if (!reading) unit.settle();
  else if (access === "sequential" && unit.stream.file.seekable) unit.finishLine();
  else if (unit.records instanceof LineRecords && access === "stream") unit.records.unfinished = false;
  unit.placed = undefined;
}

export function openChannel(control: Control, standardUnit: number, reading: boolean): Channel {
  const { unit: target = standardUnit } = control;
  const advancing = choice(control.advance, ["yes", "no"], "ADVANCE", STATEMENT) !== "no";
  if (typeof target !== "number") {
    const modes = changedModes(DEFAULT_MODES, control, STATEMENT);
    return { unit: undefined, records: new InternalRecords(target), modes, advancing, isChild: false };
  }
  const parent = parentOn(target)?.channel;
  if (parent) {
    const modes = changedModes(parent.modes, control, STATEMENT);
    return { unit: parent.unit, records: parent.records, modes, advancing, isChild: true };
  }
  const formatted = control.format !== undefined || control.namelist !== undefined;
  const unit = unitForTransfer(target, formatted);
  checkConnection(unit, control, formatted, reading);
  const modes = changedModes(unit.modes, control, STATEMENT);
  position(unit, control, reading);
  const { records } = unit;
  records.leftLimit = records.column;
  return { unit, records, modes, advancing, isChild: false };
}
