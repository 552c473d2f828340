import { FortranError } from "../errors.js";
import { HostError } from "../host/host.js";

/** The values of `iostat`, which are gfortran's. A failure of the system has its error number. */
export const IOSTAT = {
  endOfRecord: -2,
  endOfFile: -1,
  optionConflict: 5001,
  badOption: 5002,
  missingOption: 5003,
  badUnit: 5005,
  format: 5006,
  badAction: 5007,
  pastEndfile: 5008,
  badMarker: 5009,
  badValue: 5010,
  readOverflow: 5011,
  directOverflow: 5015,
  shortRecord: 5016,
  corruptFile: 5017,
  internalUnit: 5018,
} as const;

/** @internal Which conditions the program handles itself: `err=`, `end=` and `eor=`, or "all" for `iostat=`. */
export type Catches = readonly ("error" | "end" | "eor")[] | "all";

/** @internal How an input or output statement ended. */
export interface IoStatus {
  readonly iostat: number;
  /** Undefined on success. */
  readonly iomsg?: string;
  /** How many characters a formatted read transferred. */
  readonly size: number;
  readonly error: boolean;
  readonly end: boolean;
  readonly eor: boolean;
}

/** A condition of input or output that the statement did not catch. */
export class IoError extends FortranError {
  override name = "IoError";

  constructor(
    message: string,
    readonly iostat: number,
  ) {
    super(message);
  }
}

/** Carries a condition to the end of its statement. Not an Error: the end of a record is too common to pay for a stack. */
export class Condition {
  constructor(
    readonly iostat: number,
    readonly iomsg: string,
  ) {}
}

export const END_OF_FILE = new Condition(IOSTAT.endOfFile, "End of file");
export const END_OF_RECORD = new Condition(IOSTAT.endOfRecord, "End of record");
export const SUCCESS: IoStatus = Object.freeze({ iostat: 0, size: 0, error: false, end: false, eor: false });

/** @internal */
export function isIostatEnd(iostat: number): boolean {
  return iostat === IOSTAT.endOfFile;
}

/** @internal */
export function isIostatEor(iostat: number): boolean {
  return iostat === IOSTAT.endOfRecord;
}

export function fail(iostat: number, iomsg: string): never {
  throw new Condition(iostat, iomsg);
}

/** The status for what a statement threw. Throws where the program does not catch it. */
export function statusOf(thrown: unknown, catches: Catches | undefined, place: string, size = 0): IoStatus {
  const condition = thrown instanceof HostError ? new Condition(thrown.errno, thrown.message) : thrown;
  if (!(condition instanceof Condition)) throw thrown;
  const { iostat, iomsg } = condition;
  const kind = iostat === IOSTAT.endOfFile ? "end" : iostat === IOSTAT.endOfRecord ? "eor" : "error";
  if (catches !== "all" && !catches?.includes(kind)) {
    throw new IoError(iomsg.replace(/$/m, place && ` (${place})`), iostat);
  }
  return { iostat, iomsg, size, error: kind === "error", end: kind === "end", eor: kind === "eor" };
}
