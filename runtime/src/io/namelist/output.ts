import type { ElementType } from "../../values/element-type.js";
import { listValue } from "../editing/list-output.js";
import { separatorOf } from "../modes.js";
import type { Channel } from "../transfer/channel.js";
import { callDefined } from "../transfer/defined.js";
import { encoded } from "../transfer/writer.js";
import { InternalRecords } from "../units/internal-records.js";
import { arrayOf, componentsOf, elementOf, type Namelist, type NamelistMember } from "./group.js";
import { slotOf, subscriptsIn, wholeRanges } from "./group.js";

/** The name counts as one. */
const VALUES_ON_A_LINE = 6;

/** In an internal file of one record, a blank stands for each line break. */
function newLine({ records }: Channel): void {
  if (records instanceof InternalRecords && records.count === 1) records.put(" ");
  else records.endRecord();
}

function spelled(channel: Channel, type: ElementType<unknown>, value: unknown): string {
  const text = listValue(type, value, channel.modes);
  return type.category === "character" ? encoded(channel, type, text) : text;
}

/** Equal neighbours are written once, with a repeat count. */
function writeValues(channel: Channel, type: ElementType<unknown>, values: unknown[]): void {
  const { category } = type;
  const texts = values.map((value) => spelled(channel, type, value));
  const separator = category === "character" && channel.modes.delim === "none" ? "" : separatorOf(channel.modes);
  for (let at = 0, onLine = 1, count: number; at < texts.length; at += count) {
    for (count = 1; texts[at + count] === texts[at];) count++;
    let text = texts[at];
    if (category === "complex") text = text.trimStart();
    else if (category === "integer" || (category === "real" && count > 1)) text = text.trimStart().padEnd(text.length);

    channel.records.put((count > 1 ? ` ${count}*` : "") + text + separator);
    if (++onLine < VALUES_ON_A_LINE) continue;
    onLine = 0;
    if (separator === "") channel.records.put(separatorOf(channel.modes));
    newLine(channel);
    channel.records.put(" ");
  }
}

function writeMember(channel: Channel, member: NamelistMember, prefix: string): void {
  const name = prefix + member[0].toUpperCase();
  const array = arrayOf(member);
  if (array?.type.category === "derived") {
    for (const subscripts of subscriptsIn(wholeRanges(array))) {
      writeMember(channel, elementOf(member, array, subscripts), prefix);
    }
    return;
  }
  const components = componentsOf(member);
  if (components) return components.forEach((component) => writeMember(channel, component, `${name}%`));
  newLine(channel);
  channel.records.put(` ${name}=`);
  if (array) return writeValues(channel, array.type, array.toArray());
  const slot = slotOf(member);
  if ("defined" in slot) callDefined({ channel }, slot.defined, "NAMELIST", []);
  else writeValues(channel, slot.type, [slot.variable.value]);
}

export function writeNamelist(channel: Channel, { name, members }: Namelist): void {
  channel.modes.delim ??= "quote";
  channel.records.put(`&${name.toUpperCase()}`);
  for (const member of members) writeMember(channel, member, "");
  newLine(channel);
  channel.records.put(" /");
}
