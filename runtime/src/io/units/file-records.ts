import { stringOfBytes } from "../../host/bytes.js";
import { fail, IOSTAT } from "../status.js";
import type { ByteStream } from "./byte-stream.js";
import { Records } from "./records.js";

/** The lines of a sequential or stream file. */
export class LineRecords extends Records {
  /** A non-advancing write has left a line without its end. */
  unfinished = false;
  private lineStart = 0;

  constructor(
    private readonly stream: ByteStream,
    private readonly recordLength: number,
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
    this.unfinished = true;
    this.stream.writeText(text.slice(0, column));
  }

  override abandonWriting(): void {
    // gfortran shows what a statement wrote before it failed.
    this.column = this.text.length;
    if (this.text !== "") this.pauseWriting();
  }

  protected fetch(): string | undefined {
    this.lineStart = this.stream.position;
    const line = this.stream.readLine();
    if (line === undefined) return undefined;
    this.terminated = this.stream.position > this.lineStart + line.length;
    return line.endsWith("\r") ? line.slice(0, -1) : line;
  }

  protected store(record: string): void {
    this.capacity = this.recordLength;
    this.unfinished = false;
    this.stream.writeText(`${record}\n`);
    this.stream.truncate();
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
