import type { Complex } from "../../values/complex.js";
import type { ElementType } from "../../values/element-type.js";
import { formatBits, formatInteger, formatLogical, formatText, RADIXES } from "../editing/field-output.js";
import { formatReal } from "../editing/real-output.js";
import { type FormatActions, FormatCursor } from "../format/cursor.js";
import { withWidthFor } from "../format/default-widths.js";
import { ABSENT, type DataEdit } from "../format/descriptors.js";
import { parseFormat } from "../format/parse.js";
import { type DefinedTransfer, partType } from "../items.js";
import type { Modes } from "../modes.js";
import type { Records } from "../units/records.js";
import type { Channel } from "./channel.js";
import { callDefined } from "./defined.js";
import { encoded, Writer } from "./writer.js";

/** Output under a format. */
export class FormattedWriter extends Writer implements FormatActions {
  readonly records: Records;
  readonly modes: Modes;
  private readonly cursor: FormatCursor;
  private item = 0;

  constructor(channel: Channel, format: string, defaultWidths = false) {
    super(channel);
    this.records = channel.records;
    this.modes = channel.modes;
    this.cursor = new FormatCursor(parseFormat(format, defaultWidths), this);
  }

  put(type: ElementType<unknown>, value: unknown): void {
    this.item++;
    if (type.category !== "complex") return this.putField(type, value);
    this.putField(partType(type), (value as Complex).re);
    this.putField(partType(type), (value as Complex).im);
  }

  putDefined(procedure: DefinedTransfer): void {
    const edit = this.cursor.nextDefined(++this.item);
    this.records.put("");
    callDefined(this, procedure, edit.iotype, edit.vList);
  }

  literal(text: string): void {
    this.records.put(text);
  }

  nextRecord(): void {
    this.records.endRecord();
  }

  override finish(): void {
    this.cursor.finish();
    if (this.cursor.keepsRecord && !this.channel.isChild) this.records.pauseWriting();
    else super.finish();
  }

  private putField(type: ElementType<unknown>, value: unknown): void {
    const text = this.edited(withWidthFor(type, this.cursor.next()), type, value);
    const { unit } = this.channel;
    if (unit?.connection.access !== "stream" || !text.includes("\n")) return this.records.put(text);
    // In a stream file, a newline in the text ends the record.
    text.split("\n").forEach((line, index) => {
      if (index > 0) this.nextRecord();
      this.records.put(line);
    });
  }

  private edited(edit: DataEdit, type: ElementType<unknown>, value: unknown): string {
    const { code, width } = edit;
    const { category } = type;
    switch (code) {
      case "I":
        if (category !== "integer") this.cursor.mismatch(edit, "INTEGER", this.item, category);
        return formatInteger(value as number | bigint, width, edit.digits, this.modes);
      case "A":
        return encoded(this.channel, type, formatText(type, value, width));
      case "L":
        return formatLogical(value, width === ABSENT ? 1 : width);
      case "B":
      case "O":
      case "Z":
        return formatBits(type, value, edit, RADIXES[code]);
      case "DT":
        return this.cursor.mismatch(edit, "CLASS or DERIVED", this.item, category);
    }
    if (category === "real") return formatReal(value as number, edit, type.kind, this.modes);
    if (code !== "G") this.cursor.mismatch(edit, "REAL", this.item, category);
    if (category === "integer") return formatInteger(value as number | bigint, width, ABSENT, this.modes);
    if (category === "logical") return formatLogical(value, width);
    return encoded(this.channel, type, formatText(type, value, width || ABSENT));
  }
}
