import type { FortranArray } from "../../arrays/fortran-array.js";
import type { ElementType } from "../../values/element-type.js";
import { type DefinedTransfer, storedType } from "../items.js";
import { fail, IOSTAT } from "../status.js";
import { MOST_PIECE_BYTES, writeMarker } from "../units/markers.js";
import { DEFAULT_RECORD_LENGTH, type Unit } from "../units/unit.js";
import type { Channel } from "./channel.js";
import { callDefined, parentOn } from "./defined.js";
import { bytesInPlace, roomFor, swapBytes } from "./raw-bytes.js";
import { Writer } from "./writer.js";

/** Unformatted output, in gfortran's layout. */
export class UnformattedWriter extends Writer {
  private readonly parent: UnformattedWriter | undefined;
  private readonly marked: boolean;
  private written = 0;
  /** The bytes in the piece of a sequential record that is being written, and whether others came before. */
  private piece = 0;
  private continued = false;

  constructor(
    channel: Channel,
    private readonly unit: Unit,
  ) {
    super(channel);
    const parent = parentOn(unit.number);
    this.parent = parent instanceof UnformattedWriter ? parent : undefined;
    this.marked = unit.connection.access === "sequential";
    if (this.marked && !this.parent) writeMarker(unit, 0);
  }

  put(type: ElementType<unknown>, value: unknown): void {
    const stored = storedType(type, value);
    const [bytes, view] = roomFor(stored);
    stored.encode(view, 0, value);
    this.putBytes(this.unit.connection.bigEndian ? swapBytes(bytes, stored) : bytes);
  }

  override putArray(array: FortranArray): void {
    const bytes = this.unit.connection.bigEndian ? undefined : bytesInPlace(array);
    if (bytes) this.putBytes(bytes);
    else super.putArray(array);
  }

  putDefined(procedure: DefinedTransfer): void {
    callDefined(this, procedure, "", []);
  }

  override finish(): void {
    if (this.parent) return;
    const { stream, connection } = this.unit;
    if (connection.access === "direct") stream.write(new Uint8Array(connection.recordLength - this.written));
    if (!this.marked) return;
    this.endPiece(false);
    stream.truncate();
  }

  override abandon(): void {
    if (this.marked) this.finish();
  }

  private putBytes(bytes: Uint8Array): void {
    if (this.parent) return this.parent.putBytes(bytes);
    const { stream, connection } = this.unit;
    if (this.written + bytes.length > connection.recordLength && connection.recordLength !== DEFAULT_RECORD_LENGTH) {
      if (this.marked) fail(IOSTAT.shortRecord, "I/O past end of record on unformatted file");
      fail(IOSTAT.directOverflow, "Write exceeds length of DIRECT access record");
    }
    this.written += bytes.length;
    while (this.marked && this.piece + bytes.length > MOST_PIECE_BYTES) {
      const room = MOST_PIECE_BYTES - this.piece;
      stream.write(bytes.subarray(0, room));
      bytes = bytes.subarray(room);
      this.piece += room;
      this.endPiece(true);
      writeMarker(this.unit, 0);
    }
    stream.write(bytes);
    this.piece += bytes.length;
  }

  private endPiece(more: boolean): void {
    const { unit, piece } = this;
    const end = unit.stream.position;
    unit.stream.position = end - piece - unit.connection.markerBytes;
    writeMarker(unit, more ? -piece : piece);
    unit.stream.position = end;
    writeMarker(unit, this.continued ? -piece : piece);
    this.piece = 0;
    this.continued = true;
  }
}
