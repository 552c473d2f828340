import { bytesOfString, fromUtf8 } from "../../host/bytes.js";
import type { ElementType } from "../../values/element-type.js";
import { scanBits, scanInteger, scanLogical, scanReal } from "../editing/field-input.js";
import { RADIXES } from "../editing/field-output.js";
import { type FormatActions, FormatCursor } from "../format/cursor.js";
import { withWidthFor } from "../format/default-widths.js";
import { ABSENT, type DataEdit } from "../format/descriptors.js";
import { parseFormat } from "../format/parse.js";
import { complexOfKind, type DefinedTransfer, partType, valueOfBytes } from "../items.js";
import { type Modes, separatorOf } from "../modes.js";
import { END_OF_FILE, END_OF_RECORD, fail, IOSTAT } from "../status.js";
import type { Records } from "../units/records.js";
import type { Channel } from "./channel.js";
import { callDefined } from "./defined.js";
import { Reader } from "./reader.js";

const DEFAULT_LOGICAL_WIDTH = 2;

/** Input under a format. */
export class FormattedReader extends Reader implements FormatActions {
  readonly records: Records;
  readonly modes: Modes;
  private readonly cursor: FormatCursor;
  private item = 0;
  /** A non-advancing read ran past the record. The item gets its padded value before the statement ends. */
  private recordEnded = false;

  constructor(channel: Channel, format: string, defaultWidths = false) {
    super(channel);
    this.records = channel.records;
    this.modes = channel.modes;
    this.cursor = new FormatCursor(parseFormat(format, defaultWidths), this);
  }

  value<T>(type: ElementType<T>, current: T): T {
    this.item++;
    if (type.category !== "complex") return this.scalar(type, current) as T;
    const part = partType(type);
    return complexOfKind(type.kind, this.scalar(part, 0) as number, this.scalar(part, 0) as number) as T;
  }

  defined(procedure: DefinedTransfer): void {
    const edit = this.cursor.nextDefined(++this.item);
    callDefined(this, procedure, edit.iotype, edit.vList);
  }

  literal(): void {
    fail(IOSTAT.format, "Constant string in input format");
  }

  nextRecord(): void {
    if (!this.records.load()) throw END_OF_FILE;
    this.records.skipRecord();
  }

  override finish(): void {
    if (this.recordEnded) throw END_OF_RECORD;
    this.cursor.finish();
    if (!this.cursor.keepsRecord) super.finish();
  }

  private scalar(type: ElementType<unknown>, current: unknown): unknown {
    if (this.recordEnded) throw END_OF_RECORD;
    const edit = withWidthFor(type, this.cursor.next());
    const { code, width } = edit;
    const { category, kind } = type;
    if (code === "A" || (code === "G" && category === "character")) return this.characters(edit, type, current);
    if (code === "B" || code === "O" || code === "Z")
      return scanBits(this.field(width), type, RADIXES[code], this.modes);
    if (code === "DT") this.cursor.mismatch(edit, "CLASS or DERIVED", this.item, category);
    const expected = code === "G" ? category : code === "I" ? "integer" : code === "L" ? "logical" : "real";
    if (category !== expected) this.cursor.mismatch(edit, expected.toUpperCase(), this.item, category);
    if (width === 0) this.cursor.fault(edit, "Positive width required in format");
    if (category === "logical") return scanLogical(this.field(width === ABSENT ? DEFAULT_LOGICAL_WIDTH : width));
    if (category === "integer") return scanInteger(this.field(width), kind, this.modes);
    return scanReal(this.field(width), kind, edit.digits, this.modes);
  }

  /** Any type may be read with A: old code keeps text in numbers. */
  private characters({ width }: DataEdit, type: ElementType<unknown>, current: unknown): unknown {
    const length = typeof current === "string" ? current.length : type.bytes;
    const count = width === ABSENT ? length : width;
    const isUtf8 = type.kind === 4 && typeof current === "string" && this.channel.unit?.utf8;
    const found = isUtf8 ? fromUtf8(this.take(this.bytesOfCharacters(count))) : this.take(count);
    const text = found.slice(Math.max(0, found.length - length)).padEnd(length);
    return typeof current === "string" ? text : valueOfBytes(type, bytesOfString(text));
  }

  private bytesOfCharacters(count: number): number {
    this.records.load();
    const { text, column } = this.records;
    let end = column;
    for (let left = count; left > 0; left--) {
      do end++;
      while ((text.charCodeAt(end) & 0xc0) === 0x80);
    }
    return end - column;
  }

  /** In an external file, a comma ends a field early. */
  private field(width: number): string {
    const { records } = this;
    if (this.channel.unit === undefined || !records.load()) return this.take(width);
    const comma = records.text.slice(records.column, records.column + width).indexOf(separatorOf(this.modes));
    if (comma < 0) return this.take(width);
    const text = this.take(comma);
    records.column++;
    return text;
  }

  /** The next characters, which are fewer at the end of the record. */
  private take(width: number): string {
    const { records, channel } = this;
    if (!records.load()) throw END_OF_FILE;
    const text = records.text.slice(records.column, records.column + width);
    records.column += width;
    this.size += text.length;
    if (text.length === width) return text;
    const padded = this.modes.pad === "yes";
    if (text === "" && !records.terminated && !(padded && channel.advancing)) throw END_OF_FILE;
    if (!padded) throw END_OF_RECORD;
    this.recordEnded = !channel.advancing;
    return text;
  }
}
