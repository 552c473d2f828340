// Calls to the user's procedures for the input and output of derived types.
import { Integer32Array } from "../../arrays/integer-arrays.js";
import { ref } from "../../values/ref.js";
import { blanks } from "../../values/strings.js";
import type { DefinedTransfer } from "../items.js";
import { fail } from "../status.js";
import { unusedNumber } from "../units/table.js";
import type { Channel } from "./channel.js";

const MESSAGE_LENGTH = 256;

/** A statement that is waiting for a user's procedure. */
export interface Parent {
  readonly channel: Channel;
}

const parents: { number: number; parent: Parent }[] = [];

export function parentOn(number: number): Parent | undefined {
  for (let i = parents.length - 1; i >= 0; i--) if (parents[i].number === number) return parents[i].parent;
  return undefined;
}

/** An internal file has a unit number only for as long as the procedure runs. */
export function callDefined(
  parent: Parent,
  procedure: DefinedTransfer,
  iotype: string,
  values: readonly number[],
): void {
  const number = parent.channel.unit?.number ?? unusedNumber();
  const [iostat, iomsg] = [ref(0), ref(blanks(MESSAGE_LENGTH))];
  parents.push({ number, parent });
  try {
    procedure(number, iotype, new Integer32Array([values.length], "v_list").setAll(values), iostat, iomsg);
  } finally {
    parents.pop();
  }
  if (iostat.value !== 0) fail(iostat.value, iomsg.value.trimEnd());
}
