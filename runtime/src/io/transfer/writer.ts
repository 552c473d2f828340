import type { FortranArray } from "../../arrays/fortran-array.js";
import type { ElementType } from "../../values/element-type.js";
import { utf8 } from "../../values/strings.js";
import type { DefinedTransfer, ItemSink } from "../items.js";
import type { Channel } from "./channel.js";

/** The output of one statement. */
export abstract class Writer implements ItemSink {
  constructor(readonly channel: Channel) {}

  abstract put(type: ElementType<unknown>, value: unknown): void;
  abstract putDefined(procedure: DefinedTransfer): void;

  putArray(array: FortranArray): void {
    array.forEachIndex((index) => this.put(array.type, array.load(index)));
  }

  /** Ends the statement. */
  finish(): void {
    const { records, advancing, isChild } = this.channel;
    if (isChild) return;
    if (advancing) records.endRecord();
    else records.pauseWriting();
  }

  /** Ends a statement that failed. */
  abandon(): void {
    if (!this.channel.isChild) this.channel.records.abandonWriting();
  }
}

/** The text of a character value as its file stores it. */
export function encoded({ unit }: Channel, type: ElementType<unknown>, text: string): string {
  if (unit === undefined) return text;
  return unit.utf8 && type.kind === 4 ? utf8(text) : type.kind === 4 ? text.replace(/[^\0-\xff]/g, "?") : text;
}
