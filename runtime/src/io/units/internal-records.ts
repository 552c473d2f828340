import { CharacterArray } from "../../arrays/character-array.js";
import { FortranError } from "../../errors.js";
import { defined, type Ref } from "../../values/ref.js";
import { END_OF_FILE, END_OF_RECORD } from "../status.js";
import { Records } from "./records.js";

/** A string is one record, and an array has one for each element. A plain string can only be read. */
export type InternalFile = string | Ref<string> | CharacterArray;

export class InternalRecords extends Records {
  readonly count: number;
  private index = 0;

  constructor(private readonly file: InternalFile) {
    const isArray = file instanceof CharacterArray;
    super(typeof file === "string" || isArray ? file.length : defined(file.value, "the internal file").length);
    this.count = isArray ? file.size : 1;
  }

  override skipRecord(): void {
    this.load();
    this.reset();
  }

  override put(piece: string): void {
    if (this.index >= this.count) throw END_OF_FILE;
    super.put(piece);
  }

  override pauseWriting(): void {
    this.endRecord();
  }

  /** What was written before the failure stays. */
  override abandonWriting(): void {
    if (this.text !== "") this.store(this.text + this.record().slice(this.text.length));
  }

  protected override overflow(): never {
    throw this.column >= this.capacity && this.index === this.count - 1 && this.capacity > 0
      ? END_OF_FILE
      : END_OF_RECORD;
  }

  protected fetch(): string | undefined {
    if (this.index >= this.count) return undefined;
    const record = this.record();
    this.index++;
    return record;
  }

  protected store(record: string): void {
    const { file } = this;
    if (this.index >= this.count) throw END_OF_FILE;
    if (typeof file === "string") throw new FortranError("an internal file that is written must be a variable");
    if (file instanceof CharacterArray) file.store(file.offset + file.layout.distanceOf(this.index), record);
    else file.value = record.padEnd(this.capacity);
    this.index++;
  }

  private record(): string {
    const { file } = this;
    if (file instanceof CharacterArray) return file.load(file.offset + file.layout.distanceOf(this.index));
    return typeof file === "string" ? file : file.value;
  }
}
