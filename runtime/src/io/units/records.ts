import { END_OF_FILE, END_OF_RECORD } from "../status.js";

/** The records of a formatted file, and the place in the current one. */
export abstract class Records {
  /** The record being read, or what has been written of the one being built. */
  text = "";
  /** Counted from 0. It may lie beyond the text. */
  column = 0;
  /** Where tabs count from: the column at which the statement began. */
  leftLimit = 0;
  /** The text is a record that was fetched for reading. */
  loaded = false;
  /** False where the record that is loaded ends with the file, and not with a newline. */
  terminated = true;

  /** `capacity` is the most characters that can be written to the record. */
  constructor(protected capacity: number) {}

  /** The next record to read, or undefined at the end of the file. */
  protected abstract fetch(): string | undefined;
  protected abstract store(record: string): void;

  moveTo(column: number): void {
    this.column = Math.max(this.leftLimit, column);
  }

  /** Makes sure that there is a current record to read; false at the end of the file. */
  load(): boolean {
    if (this.loaded) return true;
    const record = this.fetch();
    this.text = record ?? "";
    return (this.loaded = record !== undefined);
  }

  /** Leaves the record being read. */
  skipRecord(): void {
    const found = this.load();
    this.reset();
    if (!found) throw END_OF_FILE;
  }

  put(piece: string): void {
    const { text, column } = this;
    const end = column + piece.length;
    if (end > this.capacity) this.overflow();
    if (column === text.length) this.text = text + piece;
    else if (column > text.length) this.text = text.padEnd(column) + piece;
    else this.text = text.slice(0, column) + piece + text.slice(end);
    this.column = end;
  }

  /** Completes the record being written. */
  endRecord(): void {
    const { text } = this;
    this.reset();
    this.store(text);
  }

  /** Ends a statement that leaves its record open for the next one. */
  pauseWriting(): void {
    this.put("");
  }

  /** Ends a statement that failed. */
  abandonWriting(): void {
    this.reset();
  }

  reset(): void {
    this.text = "";
    this.column = 0;
    this.leftLimit = 0;
    this.loaded = false;
  }

  protected overflow(): never {
    throw END_OF_RECORD;
  }
}
