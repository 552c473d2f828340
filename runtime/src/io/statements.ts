// The statements that transfer data.
import { type OutputItem, putItems } from "./items.js";
import { readNamelist } from "./namelist/input.js";
import { writeNamelist } from "./namelist/output.js";
import { END_OF_FILE, fail, IOSTAT, type IoStatus, statusOf, SUCCESS } from "./status.js";
import { type Channel, openChannel } from "./transfer/channel.js";
import type { Control } from "./transfer/control.js";
import { FormattedReader } from "./transfer/formatted-reader.js";
import { FormattedWriter } from "./transfer/formatted-writer.js";
import { ListReader } from "./transfer/list-reader.js";
import { ListWriter } from "./transfer/list-writer.js";
import type { Input, Reader } from "./transfer/reader.js";
import { UnformattedReader } from "./transfer/unformatted-reader.js";
import { UnformattedWriter } from "./transfer/unformatted-writer.js";
import type { Writer } from "./transfer/writer.js";
import { findUnit, INPUT_UNIT, OUTPUT_UNIT } from "./units/table.js";
import type { Unit } from "./units/unit.js";

const LIST_DIRECTED = "*";

function externalUnit({ unit }: Channel): Unit {
  return unit ?? fail(IOSTAT.optionConflict, "Internal file cannot be accessed by UNFORMATTED data transfer");
}

function writerFor(channel: Channel, { format, namelist, defaultWidths }: Control): Writer {
  if (format === LIST_DIRECTED || namelist) return new ListWriter(channel);
  return format === undefined
    ? new UnformattedWriter(channel, externalUnit(channel))
    : new FormattedWriter(channel, format, defaultWidths);
}

function readerFor(channel: Channel, { format, namelist, defaultWidths }: Control): Reader {
  if (format === LIST_DIRECTED || namelist) return new ListReader(channel);
  return format === undefined
    ? new UnformattedReader(channel, externalUnit(channel))
    : new FormattedReader(channel, format, defaultWidths);
}

function placeOf({ unit }: Control, standardUnit: number): string {
  unit ??= standardUnit;
  return typeof unit === "number" ? (findUnit(unit)?.describe() ?? `unit ${unit}`) : "internal file";
}

function writeItems(control: Control, items: readonly OutputItem[]): IoStatus {
  let writer: Writer | undefined;
  try {
    writer = writerFor(openChannel(control, OUTPUT_UNIT, false), control);
    if (control.namelist) writeNamelist(writer.channel, control.namelist);
    else putItems(writer, items);
    writer.finish();
    return SUCCESS;
  } catch (thrown) {
    writer?.abandon();
    return statusOf(thrown, control.catches, placeOf(control, OUTPUT_UNIT));
  }
}

/** @internal The `write` statement. */
export function write(control: Control, ...items: OutputItem[]): IoStatus {
  return writeItems(control, items);
}

/** @internal The `print` statement. The format "*" is list-directed. */
export function print(format: string, ...items: OutputItem[]): void {
  writeItems({ format }, items);
}

/** @internal The `read` statement. `items` takes the values in turn; the first condition ends it. */
export function read(control: Control, items?: (input: Input) => void): IoStatus {
  let channel: Channel | undefined;
  let reader: Reader | undefined;
  try {
    channel = openChannel(control, INPUT_UNIT, true);
    reader = readerFor(channel, control);
    if (control.namelist) readNamelist(channel, control.namelist);
    else items?.(reader);
    reader.finish();
    // gfortran assigns the values, and then meets the end of the file where it looks for a newline.
    if (control.namelist && !channel.isChild && !channel.records.terminated) throw END_OF_FILE;
    return reader.size === 0 ? SUCCESS : { ...SUCCESS, size: reader.size };
  } catch (thrown) {
    reader?.abandon();
    const unit = channel?.isChild ? undefined : channel?.unit;
    if (thrown === END_OF_FILE && unit?.connection.access === "sequential") unit.pastEnd = true;
    return statusOf(thrown, control.catches, placeOf(control, INPUT_UNIT), reader?.size);
  }
}
