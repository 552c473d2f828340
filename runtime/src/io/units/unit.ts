import { fromUtf8 } from "../../host/bytes.js";
import type { Modes } from "../modes.js";
import type { ByteStream } from "./byte-stream.js";
import type { CarriageControl } from "./carriage-control.js";
import { FixedRecords, LineRecords } from "./file-records.js";

export const DEFAULT_RECORD_LENGTH = 0x7fffffff;

/** What `open` settles for as long as the file is connected. */
export interface Connection {
  /** As the program spelled it; undefined for a scratch file. */
  readonly name: string | undefined;
  /** The host's identity of the file. */
  readonly identity: string | undefined;
  readonly access: "sequential" | "direct" | "stream";
  /** Where `endfile` connected the file, the first transfer settles it. */
  formatted: boolean;
  readonly action: "read" | "write" | "readwrite";
  readonly recordLength: number;
  readonly bigEndian: boolean;
  /** The bytes of each length beside an unformatted sequential record. */
  readonly markerBytes: number;
  readonly carriageControl: CarriageControl;
  /** DEC's `share=`. No lock is taken. */
  readonly share?: string;
  /** DEC's `readonly`, which also keeps `close` from deleting the file. */
  readonly isProtected?: boolean;
  readonly asynchronous: boolean;
}

/** A file that is connected to a unit number. */
export class Unit {
  readonly records: LineRecords | FixedRecords;
  /** A read has met the end of a sequential file, or `endfile` has written it. */
  pastEnd = false;
  /** What `inquire(position=)` answers while the file is where that word left it. */
  placed: "asis" | "rewind" | "append" | undefined = "asis";
  utf8 = false;
  isFormOpen = false;

  constructor(
    readonly number: number,
    readonly stream: ByteStream,
    readonly connection: Connection,
    public modes: Readonly<Modes>,
  ) {
    const { access, recordLength, carriageControl } = connection;
    this.records =
      access === "direct"
        ? new FixedRecords(stream, recordLength)
        : new LineRecords(stream, recordLength, carriageControl);
  }

  /** Counted in bytes from 0. */
  get position(): number {
    return this.records instanceof LineRecords ? this.records.position : this.stream.position;
  }

  seek(position: number): void {
    this.records.reset();
    this.stream.position = position;
    this.pastEnd = false;
    this.placed = undefined;
  }

  /** Brings the stream to the unit's position, for what is not a formatted read. */
  settle(): void {
    if (this.records instanceof LineRecords) this.records.settle();
  }

  /** Ends a line that a non-advancing write left open. */
  finishLine(): void {
    if (this.records instanceof LineRecords && this.records.unfinished) this.records.endRecord();
  }

  /** For messages. */
  describe(): string {
    const { name } = this.connection;
    return `unit ${this.number}${name === undefined ? "" : `, file '${fromUtf8(name)}'`}`;
  }
}
