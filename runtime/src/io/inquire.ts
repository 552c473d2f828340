import { host } from "../host/current.js";
import type { FileFacts } from "../host/host.js";
import { pathOf } from "./open.js";
import { type Catches, Condition, IOSTAT, type IoStatus, statusOf, SUCCESS } from "./status.js";
import { parentOn } from "./transfer/defined.js";
import { findUnit, unitsOfFile } from "./units/table.js";
import type { Unit } from "./units/unit.js";

/** @internal */
export interface InquireSpecifiers {
  unit?: number;
  file?: string;
  id?: number;
  catches?: Catches;
}

type Word =
  | "access"
  | "action"
  | "asynchronous"
  | "blank"
  | "carriagecontrol"
  | "convert"
  | "decimal"
  | "delim"
  | "direct"
  | "encoding"
  | "form"
  | "formatted"
  | "pad"
  | "position"
  | "read"
  | "readwrite"
  | "round"
  | "sequential"
  | "share"
  | "sign"
  | "stream"
  | "unformatted"
  | "write";

/** @internal The answer to every keyword of `inquire`. `size` is the size of the file. */
export interface Inquiry extends IoStatus, Readonly<Record<Word, string>> {
  readonly exist: boolean;
  readonly opened: boolean;
  readonly named: boolean;
  readonly pending: boolean;
  readonly name?: string;
  readonly number: number;
  readonly recl: number;
  readonly nextrec: number;
  readonly pos: number;
}

const UNDEFINED = "UNDEFINED";
const UNKNOWN = "UNKNOWN";
const STREAM_RECORD_LENGTH = -2;
/** The numbers that gfortran reserves for internal files. */
const INTERNAL_UNITS = [-1, -2];

const yesOrNo = (answer: boolean | undefined): string => (answer ? "YES" : "NO");

function aboutUnconnected(name: string | undefined, facts: FileFacts | undefined): Inquiry {
  return {
    ...SUCCESS,
    ...{ exist: facts !== undefined, opened: false, named: name !== undefined, pending: false, name },
    ...{ number: -1, recl: -1, nextrec: 0, pos: 0, size: facts?.size ?? -1 },
    ...{ access: UNDEFINED, action: UNDEFINED, asynchronous: UNDEFINED, blank: UNDEFINED, convert: UNKNOWN },
    ...{ decimal: UNDEFINED, delim: UNDEFINED, encoding: UNDEFINED, form: UNDEFINED, pad: UNDEFINED },
    ...{ position: UNDEFINED, round: UNDEFINED, sign: UNDEFINED, carriagecontrol: UNKNOWN, share: UNKNOWN },
    ...{ direct: UNKNOWN, formatted: UNKNOWN, sequential: UNKNOWN, stream: UNKNOWN, unformatted: UNKNOWN },
    read: yesOrNo(facts?.readable),
    write: yesOrNo(facts?.writable),
    readwrite: yesOrNo(facts?.readable && facts.writable),
  };
}

function positionOf(unit: Unit): string {
  if (unit.connection.access === "direct") return UNDEFINED;
  if (unit.placed) return unit.placed.toUpperCase();
  return unit.position === 0 ? "REWIND" : unit.position >= unit.stream.length ? "APPEND" : "UNSPECIFIED";
}

function aboutConnected(unit: Unit): Inquiry {
  const { name, access, formatted, action, recordLength, bigEndian, asynchronous } = unit.connection;
  const { modes } = unit;
  const mode = (value: string): string => (formatted ? value.toUpperCase() : UNDEFINED);
  return {
    ...SUCCESS,
    ...{ exist: true, opened: true, named: name !== undefined, pending: false, name, number: unit.number },
    recl: access === "stream" ? STREAM_RECORD_LENGTH : recordLength,
    nextrec: access === "direct" ? Math.ceil(unit.position / recordLength) + 1 : 0,
    pos: unit.position + (access === "stream" ? 1 : 0),
    size: unit.stream.length,
    access: access.toUpperCase(),
    sequential: yesOrNo(access === "sequential"),
    direct: yesOrNo(access === "direct"),
    stream: yesOrNo(access === "stream"),
    form: formatted ? "FORMATTED" : "UNFORMATTED",
    formatted: yesOrNo(formatted),
    unformatted: yesOrNo(!formatted),
    action: action.toUpperCase(),
    read: yesOrNo(action !== "write"),
    write: yesOrNo(action !== "read"),
    readwrite: yesOrNo(action === "readwrite"),
    asynchronous: yesOrNo(asynchronous),
    convert: bigEndian ? "BIG_ENDIAN" : "LITTLE_ENDIAN",
    carriagecontrol: unit.connection.carriageControl.toUpperCase(),
    share: unit.connection.share?.toUpperCase() ?? "NODENY",
    position: positionOf(unit),
    blank: mode(modes.blank),
    decimal: mode(modes.decimal),
    delim: mode(modes.delim ?? "none"),
    pad: mode(modes.pad),
    encoding: mode(unit.utf8 ? "utf-8" : UNKNOWN),
    round: modes.round.toUpperCase(),
    sign: modes.sign.toUpperCase(),
  };
}

/** The `inquire` statement, by unit or by file. */
export function inquire({ unit: number = -1, file, catches }: InquireSpecifiers): Inquiry {
  if (file !== undefined) {
    const facts = host().describeFile(pathOf(file));
    const [unit] = facts ? unitsOfFile(facts.identity) : [];
    return unit ? aboutConnected(unit) : aboutUnconnected(file.trimEnd(), facts);
  }
  const unit = findUnit(number);
  if (unit) return aboutConnected(unit);
  const answers = { ...aboutUnconnected(undefined, undefined), exist: number >= 0 };
  if (!INTERNAL_UNITS.includes(number) && !parentOn(number)) return answers;
  const condition = new Condition(IOSTAT.internalUnit, "Inquire statement identifies an internal file");
  return { ...answers, ...statusOf(condition, catches, "", -1) };
}
