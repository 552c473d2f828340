import { stringOfBytes } from "../../host/bytes.js";
import { fail, IOSTAT } from "../status.js";
import { type ByteStream, NEWLINE, RETURN } from "./byte-stream.js";
import { type CarriageControl, framed } from "./carriage-control.js";
import { Records } from "./records.js";

/** The lines of a sequential or stream file. */
export class LineRecords extends Records {
  /** A non-advancing write has left a line without its end. */
  unfinished = false;
  private lineStart = 0;
  /** The record that is loaded ends at a carriage return with no newline after it. */
  private endsAtReturn = false;
  /** Of the record being written. */
  private firstCharacter = "";

  constructor(
    private readonly stream: ByteStream,
    private readonly recordLength: number,
    private readonly carriageControl: CarriageControl,
  ) {
    super(recordLength);
  }

  /** The position in the file, which is behind the stream's while a line is partly read. */
  get position(): number {
    return this.loaded ? this.lineStart + Math.min(this.column, this.text.length) : this.stream.position;
  }

  /** Gives the unread part of the line back to the stream. */
  settle(): void {
    if (!this.loaded) return;
    this.stream.position = this.position;
    this.reset();
  }

  override pauseWriting(): void {
    super.pauseWriting();
    const { text, column } = this;
    this.reset();
    this.text = text.slice(column);
    this.capacity -= column;
    this.send(text.slice(0, column), false);
  }

  override abandonWriting(): void {
    // gfortran shows what a statement wrote before it failed.
    this.column = this.text.length;
    if (this.text !== "") this.pauseWriting();
  }

  /** As in gfortran, a bare carriage return ends a record only for an edit descriptor that has run into it. */
  override skipRecord(): void {
    if (this.load() && this.column <= this.text.length) {
      while (this.endsAtReturn) if (this.fetch() === undefined) this.terminated = false;
    }
    super.skipRecord();
  }

  protected fetch(): string | undefined {
    const { stream } = this;
    this.lineStart = stream.position;
    const line = stream.readLine();
    this.endsAtReturn = stream.lineEnd === RETURN && !stream.accept(NEWLINE);
    if (line !== undefined) this.terminated = stream.lineEnd >= 0;
    return line;
  }

  protected store(record: string): void {
    this.capacity = this.recordLength;
    this.send(record, true);
    this.stream.truncate();
  }

  private send(piece: string, ends: boolean): void {
    const starts = !this.unfinished;
    if (starts) this.firstCharacter = piece.charAt(0);
    this.unfinished = !ends;
    this.stream.writeText(framed(this.carriageControl, piece, this.firstCharacter, starts, ends));
  }
}

export function missingRecord(): never {
  return fail(IOSTAT.badOption, "Non-existing record number");
}

/** The records of a direct-access file, which have one length and nothing between them. */
export class FixedRecords extends Records {
  constructor(
    private readonly stream: ByteStream,
    recordLength: number,
  ) {
    super(recordLength);
  }

  protected fetch(): string {
    const bytes = new Uint8Array(this.capacity);
    const count = this.stream.read(bytes);
    return count === 0 ? missingRecord() : stringOfBytes(bytes, 0, count);
  }

  protected store(record: string): void {
    this.stream.writeText(record.padEnd(this.capacity));
  }
}
