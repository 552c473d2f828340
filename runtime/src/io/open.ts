import { fromUtf8 } from "../host/bytes.js";
import { host } from "../host/current.js";
import { HostError, type HostFile, type OpenMode } from "../host/host.js";
import { changedModes, choice, DEFAULT_MODES, type ModeSpecifiers } from "./modes.js";
import { type Catches, fail, IOSTAT, type IoStatus, statusOf, SUCCESS } from "./status.js";
import { ByteStream } from "./units/byte-stream.js";
import { CARRIAGE_CONTROLS } from "./units/carriage-control.js";
import { defaultMarkerBytes, isBigEndian } from "./units/defaults.js";
import { type StandardName, StandardStream } from "./units/standard-stream.js";
import { connect, disconnect, findUnit, unitsOfFile, unusedNumber } from "./units/table.js";
import { type Connection, DEFAULT_RECORD_LENGTH, Unit } from "./units/unit.js";

/** @internal */
export interface OpenSpecifiers extends ModeSpecifiers {
  unit?: number;
  /** Chooses a unit number, which the result gives. */
  newunit?: boolean;
  file?: string;
  status?: string;
  access?: string;
  form?: string;
  action?: string;
  position?: string;
  recl?: number;
  encoding?: string;
  convert?: string;
  asynchronous?: string;
  /** DEC's: "list", "fortran" or "none". */
  carriagecontrol?: string;
  /** DEC's: "denyrw" or "denynone". No lock is taken. */
  share?: string;
  /** DEC's: the file is only read, and is never deleted. */
  readonly?: boolean;
  catches?: Catches;
}

/** @internal */
export interface CloseSpecifiers {
  unit: number;
  status?: string;
  catches?: Catches;
}

const DEVICES = new Map<string, StandardName>([
  ["/dev/stdin", "stdin"],
  ["/dev/stdout", "stdout"],
  ["/dev/stderr", "stderr"],
]);
const FORMATTED_ONLY = ["delim", "blank", "pad", "decimal", "encoding", "round", "sign"] as const;
const REFUSALS = ["EACCES", "EPERM", "EROFS"];

/** The specifiers that name a choice, checked. */
class Choices {
  readonly status;
  readonly access;
  readonly form;
  readonly action;
  readonly position;
  readonly encoding;
  readonly convert;
  readonly asynchronous;
  readonly carriageControl;
  readonly share;

  constructor(given: OpenSpecifiers) {
    const access = choice(given.access, ["sequential", "direct", "stream", "append"], "ACCESS", "OPEN");
    const position = choice(given.position, ["asis", "rewind", "append"], "POSITION", "OPEN");
    this.access = access === "append" ? ("sequential" as const) : access;
    this.position = access === "append" ? access : position;
    this.action = choice(
      given.action ?? (given.readonly ? "read" : undefined),
      ["read", "write", "readwrite"],
      "ACTION",
      "OPEN",
    );
    if (given.readonly && this.action !== "read")
      fail(IOSTAT.optionConflict, "ACTION conflicts with READONLY in OPEN statement");
    this.carriageControl = choice(given.carriagecontrol, CARRIAGE_CONTROLS, "CARRIAGECONTROL", "OPEN");
    this.share = choice(given.share, ["denyrw", "denynone"], "SHARE", "OPEN");
    this.status = choice(given.status, ["old", "new", "scratch", "replace", "unknown"], "STATUS", "OPEN");
    this.form = choice(given.form, ["formatted", "unformatted"], "FORM", "OPEN");
    this.encoding = choice(given.encoding, ["default", "utf-8"], "ENCODING", "OPEN");
    this.convert = choice(given.convert, ["native", "swap", "big_endian", "little_endian"], "CONVERT", "OPEN");
    this.asynchronous = choice(given.asynchronous, ["yes", "no"], "ASYNCHRONOUS", "OPEN");
    if (this.position && access === "direct") fail(IOSTAT.badOption, "Cannot use POSITION with direct access files");
  }
}

/** The host's path for the value of a `file=` specifier. */
export function pathOf(name: string): string {
  return fromUtf8(name.trimEnd());
}

function checkForm(given: OpenSpecifiers, formatted: boolean): void {
  const misplaced = formatted ? undefined : FORMATTED_ONLY.find((key) => given[key] !== undefined);
  if (misplaced === undefined) return;
  fail(IOSTAT.optionConflict, `${misplaced.toUpperCase()} parameter conflicts with UNFORMATTED form in OPEN statement`);
}

/** With no `action=`, a file is opened for as much as it permits. */
function openNamed(
  name: string,
  status: OpenMode["status"],
  wanted?: OpenMode["access"],
): [HostFile, OpenMode["access"]] {
  const attempts = wanted ? [wanted] : (["readwrite", "read", "write"] as const);
  for (let attempt = 0; ; attempt++) {
    try {
      return [host().openFile(pathOf(name), { access: attempts[attempt], status }), attempts[attempt]];
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      if (attempt + 1 < attempts.length && REFUSALS.includes(error.code)) continue;
      fail(error.errno, `Cannot open file '${name}': ${error.message}`);
    }
  }
}

function openStream(name: string | undefined, { status, action }: Choices): [ByteStream, Connection["action"]] {
  if (name === undefined || status === "scratch")
    return [new ByteStream(host().openScratchFile()), action ?? "readwrite"];
  const device = DEVICES.get(name);
  if (device) return [new StandardStream(device), action ?? "readwrite"];
  const [file, access] = openNamed(name, status ?? "unknown", action);
  return [new ByteStream(file), access];
}

function identityOf(name: string | undefined): string | undefined {
  return name === undefined ? undefined : host().describeFile(pathOf(name))?.identity;
}

function connectNew(number: number, given: OpenSpecifiers, choices: Choices): Unit {
  const access = choices.access ?? "sequential";
  const formatted = choices.form ? choices.form === "formatted" : access === "sequential";
  const scratch = choices.status === "scratch";
  checkForm(given, formatted);
  if (given.recl === undefined) {
    if (access === "direct") fail(IOSTAT.missingOption, "Missing RECL parameter in OPEN statement");
  } else if (given.recl <= 0) fail(IOSTAT.badOption, "RECL parameter is non-positive in OPEN statement");
  if (scratch && given.file !== undefined)
    fail(IOSTAT.badOption, "FILE parameter must not be present in OPEN statement");
  const modes = changedModes(DEFAULT_MODES, given, "OPEN");
  const name = scratch ? undefined : (given.file?.trimEnd() ?? `fort.${number}`);
  const known = identityOf(name);
  for (const other of known === undefined ? [] : unitsOfFile(known)) other.stream.flush();
  const [stream, action] = openStream(name, choices);
  const connection: Connection = {
    name,
    identity: known ?? identityOf(name),
    access,
    formatted,
    action,
    recordLength: access === "stream" ? Infinity : (given.recl ?? DEFAULT_RECORD_LENGTH),
    bigEndian: isBigEndian(number, choices.convert),
    markerBytes: defaultMarkerBytes(),
    carriageControl: choices.carriageControl ?? (formatted ? "list" : "none"),
    share: choices.share,
    isProtected: given.readonly,
    asynchronous: choices.asynchronous === "yes",
  };
  const unit = new Unit(number, stream, connection, modes);
  connect(unit);
  return unit;
}

/** Opening a file again may only change its modes. */
function reconnect(unit: Unit, given: OpenSpecifiers, choices: Choices): Unit {
  const { connection } = unit;
  const form = connection.formatted ? "formatted" : "unformatted";
  const scratchAgain = choices.status === "scratch" && connection.name === undefined;
  const changes = {
    STATUS: !scratchAgain && ["new", "replace", "scratch"].includes(choices.status ?? ""),
    ACCESS: (choices.access ?? connection.access) !== connection.access,
    FORM: (choices.form ?? form) !== form,
    RECL: (given.recl ?? connection.recordLength) !== connection.recordLength,
    ACTION: (choices.action ?? connection.action) !== connection.action,
  };
  for (const [keyword, changed] of Object.entries(changes)) {
    if (changed) fail(IOSTAT.badOption, `Cannot change ${keyword} parameter in OPEN statement`);
  }
  checkForm(given, connection.formatted);
  unit.modes = changedModes(unit.modes, given, "OPEN");
  return unit;
}

function openUnit(number: number, given: OpenSpecifiers): Unit {
  const choices = new Choices(given);
  let unit = findUnit(number);
  if (unit === undefined && number < 0 && !given.newunit) fail(IOSTAT.badOption, "Bad unit number in OPEN statement");
  if (unit && given.file !== undefined) {
    const identity = identityOf(given.file);
    if (identity === undefined || identity !== unit.connection.identity) {
      disconnect(unit);
      unit = undefined;
    }
  }
  unit = unit ? reconnect(unit, given, choices) : connectNew(number, given, choices);
  if (choices.encoding) unit.utf8 = choices.encoding === "utf-8";
  if (choices.position && choices.position !== "asis") {
    unit.seek(choices.position === "append" ? unit.stream.length : 0);
    unit.placed = choices.position;
  }
  return unit;
}

/** The unit that a statement names, which is connected to the file `fort.N` if to nothing yet. */
export function unitForTransfer(number: number, formatted: boolean): Unit {
  const unit = findUnit(number);
  if (unit) return unit;
  if (number < 0)
    fail(IOSTAT.badOption, "Unit number is negative and unit was not already opened with OPEN(NEWUNIT=...)");
  return openUnit(number, { form: formatted ? "formatted" : "unformatted" });
}

/** @internal The `open` statement. */
export function open(specifiers: OpenSpecifiers): IoStatus & { newunit: number } {
  const number = specifiers.newunit || specifiers.unit === undefined ? unusedNumber() : specifiers.unit;
  try {
    openUnit(number, specifiers);
    return { ...SUCCESS, newunit: number };
  } catch (thrown) {
    return { ...statusOf(thrown, specifiers.catches, specifiers.newunit ? "" : `unit ${number}`), newunit: -1 };
  }
}

/** Runs a statement that acts on one unit, connected or not. */
export function onUnit(given: { unit: number; catches?: Catches }, act: (unit: Unit | undefined) => void): IoStatus {
  const unit = findUnit(given.unit);
  try {
    act(unit);
    return SUCCESS;
  } catch (thrown) {
    return statusOf(thrown, given.catches, unit?.describe() ?? `unit ${given.unit}`);
  }
}

/** @internal The `close` statement. */
export function close(specifiers: CloseSpecifiers): IoStatus {
  return onUnit(specifiers, (unit) => {
    const status = choice(specifiers.status, ["keep", "delete"], "STATUS", "CLOSE");
    if (unit === undefined) return;
    const { name, isProtected } = unit.connection;
    disconnect(unit);
    if (name === undefined) {
      if (status === "keep") fail(IOSTAT.badOption, "Can't KEEP a scratch file on CLOSE");
    } else if (status === "delete" && !isProtected && unit.stream.file.seekable) host().removeFile(pathOf(name));
  });
}
