import type { ElementType } from "../../values/element-type.js";
import { listValue } from "../editing/list-output.js";
import type { DefinedTransfer } from "../items.js";
import { callDefined } from "./defined.js";
import { encoded, Writer } from "./writer.js";

/** List-directed output. */
export class ListWriter extends Writer {
  private afterBareText = false;

  put(type: ElementType<unknown>, value: unknown): void {
    const { channel } = this;
    const isText = type.category === "character";
    const bareText = isText && (channel.modes.delim ?? "none") === "none";
    const text = listValue(type, value, channel.modes);
    if (!(bareText && this.afterBareText)) channel.records.put(" ");
    channel.records.put(isText ? encoded(channel, type, text) : text);
    this.afterBareText = bareText;
  }

  putDefined(procedure: DefinedTransfer): void {
    this.channel.records.put(" ");
    this.afterBareText = false;
    callDefined(this, procedure, "LISTDIRECTED", []);
  }
}
