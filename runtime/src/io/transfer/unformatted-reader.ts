import type { FortranArray } from "../../arrays/fortran-array.js";
import type { ElementType } from "../../values/element-type.js";
import { type DefinedTransfer, storedType } from "../items.js";
import { END_OF_FILE, fail, IOSTAT } from "../status.js";
import { readMarker } from "../units/markers.js";
import type { Unit } from "../units/unit.js";
import type { Channel } from "./channel.js";
import { callDefined, parentOn } from "./defined.js";
import { bytesInPlace, roomFor, swapBytes } from "./raw-bytes.js";
import { Reader } from "./reader.js";

/** Unformatted input, in gfortran's layout. */
export class UnformattedReader extends Reader {
  private readonly parent: UnformattedReader | undefined;
  private readonly marked: boolean;
  /** The bytes left in the record, or in its current piece, and whether another piece follows. */
  private left: number;
  private more = false;

  constructor(
    channel: Channel,
    private readonly unit: Unit,
  ) {
    super(channel);
    const parent = parentOn(unit.number);
    this.parent = parent instanceof UnformattedReader ? parent : undefined;
    this.marked = unit.connection.access === "sequential";
    this.left = unit.connection.recordLength;
    if (this.marked && !this.parent) this.startPiece();
  }

  value<T>(type: ElementType<T>, current: T): T {
    const stored = storedType(type, current);
    const [bytes, view] = roomFor(stored);
    this.takeBytes(bytes);
    if (this.unit.connection.bigEndian) swapBytes(bytes, stored);
    return stored.decode(view, 0) as T;
  }

  override array(array: FortranArray): void {
    const bytes = this.unit.connection.bigEndian ? undefined : bytesInPlace(array);
    if (bytes) this.takeBytes(bytes);
    else super.array(array);
  }

  defined(procedure: DefinedTransfer): void {
    callDefined(this, procedure, "", []);
  }

  override finish(): void {
    if (this.parent || this.unit.connection.access === "stream") return;
    this.skipPiece();
    while (this.more) {
      this.startPiece();
      this.skipPiece();
    }
  }

  override abandon(): void {
    this.finish();
  }

  private takeBytes(target: Uint8Array): void {
    if (this.parent) return this.parent.takeBytes(target);
    while (target.length > this.left) {
      const count = this.left;
      this.takeFromPiece(target.subarray(0, count));
      if (!this.more) fail(IOSTAT.shortRecord, "I/O past end of record on unformatted file");
      target = target.subarray(count);
      this.skipPiece();
      this.startPiece();
    }
    this.takeFromPiece(target);
  }

  private takeFromPiece(target: Uint8Array): void {
    const count = this.unit.stream.read(target);
    this.left -= count;
    if (count === target.length) return;
    if (this.marked) fail(IOSTAT.corruptFile, "Unformatted file structure has been corrupted");
    throw END_OF_FILE;
  }

  private startPiece(): void {
    this.more = false;
    const length = readMarker(this.unit);
    if (length === undefined) throw END_OF_FILE;
    this.left = Math.abs(length);
    this.more = length < 0;
  }

  private skipPiece(): void {
    this.unit.stream.position += this.left + (this.marked ? this.unit.connection.markerBytes : 0);
    this.left = 0;
  }
}
